//! What a DNA query's composition does to its gates.
//!
//! Two AT-rich sequences share A and T by chance more often than ordinary ones do. So the gates score
//! such bases lower, and the rare ones higher, until chance passes them as often as at 50% GC.
//! This takes the subject to be like the query, which is the dearest case and the usual one.

use std::borrow::Cow;

use libm::exp;

use crate::options::Kind;
use crate::query::Query;
use crate::scoring::Matrix;
use crate::sequence::{Code, code, residue_codes};

/// A short query says little about its genome, so it counts as having this many more even bases.
const EVEN_BASES: f64 = 100.0;

/// The identities that a seed needs rise by this many for each that chance adds to its 64 pairs.
const IDENTITIES_FOR_EACH: f64 = 1.2;

/// Words are thinned out until chance finds none over this many times as often as an ordinary one.
const TIMES_AS_OFTEN: f64 = 2.0;

/// Even so, an exact match of 40 bases keeps several words.
const LONGEST_STRIDE: f64 = 6.0;

/// The frequencies of A, C, G and T on both strands.
fn frequencies(query: &Query) -> [f64; 4] {
    let count = |bases: [u8; 2]| {
        let [one, other] = bases.map(code);
        // Sums that fit a byte are vectorised.
        let in_part = |codes: &[Code]| -> u8 {
            codes.iter().map(|&own| u8::from((own == one) | (own == other))).sum()
        };
        let parts = query.views[0].codes.chunks(128);
        parts.map(|codes| f64::from(in_part(codes))).sum::<f64>() + EVEN_BASES / 2.0
    };
    let [weak, strong] = [count(*b"AT"), count(*b"CG")];
    [weak, strong, strong, weak].map(|count| count / (weak + strong) / 2.0)
}

/// The scores that the query's gates use. The query's plan must have local statistics.
pub(super) fn gate_matrix(query: &Query) -> Cow<'_, Matrix> {
    let mut matrix = Cow::Borrowed(&query.plan.matrix);
    let Some(lambda) = query.plan.lambda().filter(|_| query.plan.kind == Kind::Dna) else {
        return matrix;
    };
    let frequencies = frequencies(query);
    for own in b"ACGTU".map(code) {
        let row = matrix.rows[usize::from(own)];
        // Each step takes a point off the row's gains or its losses, in turn.
        let lowered = |score: i8, steps: i32| {
            (i32::from(score) - (steps + i32::from(score < 0)).div_euclid(2)).clamp(-127, 127) as i8
        };
        let odds = |steps, frequencies: [f64; 4]| -> f64 {
            let odds = b"ACGT"
                .map(|base| exp(lambda * f64::from(lowered(row[usize::from(code(base))], steps))));
            odds.iter().zip(frequencies).map(|(odds, frequency)| odds * frequency).sum()
        };
        let error = |&steps: &i32| (odds(steps, frequencies) - odds(0, [0.25; 4])).abs();
        let steps = (-4..=8).min_by(|a, b| error(a).total_cmp(&error(b))).unwrap_or(0);
        for other in residue_codes().map(usize::from).filter(|_| steps != 0) {
            // An unknown base must not come to score.
            let highest = if row[other] > 0 { i8::MAX } else { -1 };
            matrix.to_mut().rows[usize::from(own)][other] = lowered(row[other], steps).min(highest);
        }
    }
    matrix
}

/// How many more identities in 64 pairs the query's seeds need than those of an ordinary one.
pub(super) fn extra_identities(query: &Query) -> u8 {
    if query.plan.kind != Kind::Dna {
        return 0;
    }
    let chance: f64 = frequencies(query).iter().map(|frequency| frequency * frequency).sum();
    (IDENTITIES_FOR_EACH * 64.0 * (chance - 0.25)) as u8
}

/// By the number of C and G in a word of this weight: only one in this many such words of the query
/// is used. Those that chance finds most often tell least, and cost most.
pub(super) fn word_strides(query: &Query, weight: u32) -> [u8; 17] {
    let [weak, strong, ..] =
        if query.plan.kind == Kind::Dna { frequencies(query) } else { [0.25; 4] };
    let mut times_as_often = (0..weight).fold(1.0, |product, _| product * 4.0 * weak);
    std::array::from_fn(|_| {
        let stride = (times_as_often / TIMES_AS_OFTEN).round().clamp(1.0, LONGEST_STRIDE);
        times_as_often *= strong / weak;
        stride as u8
    })
}
