//! Scores of seeded, shuffled sequences under a scoring system.

use super::{Translated, Unfit};
use crate::align::Aligner;
use crate::align::lane_set::LaneSet;
use crate::random::Random;
use crate::scoring::{Gaps, Matrix, Profile};
use crate::sequence::{Code, Composition};
use crate::simd::Backend;

/// Query length, subject length, and the number of queries, each of which meets 64 subjects.
const SHAPES: [(usize, usize, usize); 9] = [
    (10, 256, 128),
    (24, 256, 128),
    (64, 64, 128),
    (64, 512, 64),
    (128, 128, 128),
    (256, 256, 64),
    (128, 1024, 32),
    (512, 512, 24),
    (1024, 1024, 10),
];

/// The best scores of pairs of one shape, in rising order.
pub(super) struct Sample {
    pub m: usize,
    pub n: usize,
    pub scores: Vec<i32>,
}

/// A sequence in random order whose composition is as near to `composition` as its length allows.
pub(super) fn decoy(random: &mut Random, composition: &Composition, len: usize) -> Vec<Code> {
    let mut codes = Vec::with_capacity(len + 1);
    let mut filled = random.below(1000) as f64 / 1000.0;
    for (code, share) in composition.iter() {
        filled += share * len as f64;
        codes.resize(filled as usize, code);
    }
    codes.resize(len, composition.iter().next().map_or(1, |first| first.0));
    for last in (1..len).rev() {
        codes.swap(last, random.below(last + 1));
    }
    codes
}

/// A random sequence whose composition strays from `composition` about as a real protein's does.
pub(super) fn varied_decoy(
    random: &mut Random,
    composition: &Composition,
    len: usize,
) -> Vec<Code> {
    // Polya's urn: each residue drawn is put back with another like it.
    const URN: usize = 300;
    let mut urn = decoy(random, composition, URN);
    for _ in 0..len {
        urn.push(urn[random.below(urn.len())]);
    }
    urn.split_off(URN)
}

/// Samples of each shape, `effort` times the usual size.
pub(super) fn sample(
    matrix: &Matrix,
    gaps: Gaps,
    translated: Translated,
    backend: Backend,
    effort: usize,
) -> Result<Vec<Sample>, Unfit> {
    let [of_query, of_subject] = translated.backgrounds(matrix.alphabet);
    let mut random = Random::new(0);
    let mut draw = |m, n, queries: usize| {
        let mut scores = Vec::new();
        // Fresh subjects for every eighth query.
        for round in (0..queries).step_by(8) {
            let subjects: Vec<_> = (0..64).map(|_| decoy(&mut random, &of_subject, n)).collect();
            let subjects: Vec<_> = subjects.iter().map(Vec::as_slice).collect();
            let set = LaneSet::all(backend, &subjects);
            for _ in round..queries.min(round + 8) {
                let query = Profile::new(matrix, &decoy(&mut random, &of_query, m));
                let aligner = Aligner::new(query, gaps, backend);
                scores.extend(
                    aligner.peaks(&subjects, &set, None).iter().filter_map(|peak| peak.score()),
                );
            }
        }
        scores.sort_unstable();
        Sample { m, n, scores }
    };
    // Where scores grow with the logarithm of length, sequences eight times as long score about
    // 1.7 times as much; where they grow with length itself, eight times.
    let mut total =
        |len| draw(len, len, 1).scores.iter().map(|&score| i64::from(score)).sum::<i64>();
    if total(1024) > 3 * total(128) {
        return Err(Unfit::CheapGaps);
    }
    Ok(SHAPES.iter().map(|&(m, n, queries)| draw(m, n, queries * effort)).collect())
}
