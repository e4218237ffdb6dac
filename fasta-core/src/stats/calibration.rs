//! Gives each profile statistics of its own.
//!
//! A profile's ungapped statistics follow from its scores. What gaps add to chance scores does not,
//! and nor does what unrelated proteins have in common with it, such as the pattern of a helix. So it
//! is aligned with decoys, and one number is fitted to their scores: see [`Family`].

use libm::{exp, log};

use super::bias::Ungapped;
use super::decoys::decoy;
use super::solve::bisect;
use super::{Statistics, Tail, Translated};
use crate::align::Aligner;
use crate::align::lane_set::LaneSet;
use crate::random::Random;
use crate::sequence::{Alphabet, Code, Composition, encode};
use crate::simd::Backend;

/// Made-up proteins of one length, with the local patterns of real ones. `just train` makes them.
const PROTEIN_DECOYS: &str = include_str!("decoys.txt");

/// Among the systems of `tails.tsv`, K falls about as this power of the gapped lambda's share of
/// the ungapped one.
const POWER_OF_K: f64 = 4.5;

/// Below this, chance scores grow with length and not with its logarithm.
const LEAST_RATIO: f64 = 0.5;

/// The decoys for one kind of library.
pub(crate) struct Calibration {
    composition: Composition,
    decoys: Vec<Vec<Code>>,
    lanes: LaneSet,
}

impl Calibration {
    /// The decoys of a translated library are what random DNA translates into.
    pub fn new(translated: Translated, backend: Backend) -> Self {
        let [composition, _] = translated.backgrounds(Alphabet::Protein);
        let mut random = Random::new(0);
        let of_line = |line: &str| match translated.0 {
            0 => encode(line.as_bytes()),
            _ => decoy(&mut random, &composition, line.len()),
        };
        let decoys: Vec<_> = PROTEIN_DECOYS.lines().map(of_line).collect();
        let lanes = LaneSet::all(backend, &decoys.iter().map(Vec::as_slice).collect::<Vec<_>>());
        Self { composition, decoys, lanes }
    }

    /// Those of the profile of `aligner`. `of_matrix` are for the same gap costs.
    pub fn statistics(&self, aligner: &Aligner, of_matrix: &Statistics) -> Statistics {
        // A profile with no scale of its own is judged by its decoys alone.
        let ungapped = Ungapped::of_profile(&aligner.profile, &self.composition)
            .unwrap_or_else(|_| of_matrix.ungapped.clone());
        let decoys: Vec<_> = self.decoys.iter().map(Vec::as_slice).collect();
        let peaks = aligner.peaks(&decoys, &self.lanes, None);
        let mut scores: Vec<_> = peaks.iter().filter_map(|peak| peak.score()).collect();
        scores.sort_unstable();
        let family = Family { of_matrix, ungapped: &ungapped };
        let tail = family.fit(&scores, aligner.profile.len() as f64, decoys[0].len() as f64);
        Statistics { ungapped: ungapped.allow_for(&tail), tail }
    }
}

/// The tails that a profile may have. Each is the matrix's, moved to the profile's ungapped scale
/// and information, and then with its lambda multiplied by a *ratio*. A lower ratio means that gaps
/// and shared patterns do more, so chance alignments are also longer and K is lower.
struct Family<'a> {
    of_matrix: &'a Statistics,
    ungapped: &'a Ungapped,
}

impl Family<'_> {
    fn tail(&self, ratio: f64) -> Tail {
        let Statistics { ungapped: of_matrix, tail } = self.of_matrix;
        let scale = self.ungapped.lambda / of_matrix.lambda;
        let gain = self.ungapped.score_per_pair / of_matrix.score_per_pair;
        let longer = 1.0 / (gain * ratio);
        Tail {
            lambda: tail.lambda * scale * ratio,
            // Without gaps, K is about in proportion to the information in a pair.
            ln_k: tail.ln_k + log(scale * gain) + POWER_OF_K * log(ratio),
            length_per_score: tail.length_per_score * longer,
            length_offset: tail.length_offset * longer / (scale * ratio),
            variance_per_score: tail.variance_per_score * longer * longer / (scale * ratio),
        }
    }

    /// The tail that expects the upper half of `scores`, which rise, between `m` and `n` residues.
    ///
    /// The number of chance alignments that are expected at a pair's best score is exponentially
    /// distributed with a mean of one. Each score of the lower half counts only as far as the median.
    fn fit(&self, scores: &[i32], m: f64, n: f64) -> Tail {
        let edge = scores[scores.len() / 2] + 1;
        let (lower, upper) = scores.split_at(scores.partition_point(|&score| score < edge));
        let surplus = |ratio| {
            let tail = self.tail(ratio);
            let expected =
                |count: usize, score: f64| count as f64 * exp(tail.ln_expected(score, m, n));
            let equals = upper.chunk_by(|a, b| a == b);
            let of_upper: f64 =
                equals.map(|same| expected(same.len(), f64::from(same[0]) + 0.5)).sum();
            upper.len() as f64 - of_upper - expected(lower.len(), edge.into())
        };
        // Gaps cannot make lambda higher than it is without them.
        let highest = self.of_matrix.ungapped.lambda / self.of_matrix.tail.lambda;
        self.tail(bisect(LEAST_RATIO, highest, surplus))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scoring::{Matrix, Profile};
    use crate::simd::Simd;

    /// Random codons stand in for the subjects, since any number of them can be drawn.
    #[test]
    fn profiles_of_any_scale_meet_about_the_promised_chance_scores() {
        let backend = Backend::new(Simd::Auto).unwrap();
        let matrix = Matrix::builtin("BLOSUM62").unwrap();
        let of_matrix = Statistics::new(&matrix, matrix.gaps, Translated(1), backend).unwrap();
        let calibration = Calibration::new(Translated(1), backend);
        let mut random = Random::new(7);
        let subjects: Vec<_> =
            (0..10_000).map(|_| decoy(&mut random, &calibration.composition, 300)).collect();
        let subjects: Vec<_> = subjects.iter().map(Vec::as_slice).collect();
        let lanes = LaneSet::all(backend, &subjects);
        let query = decoy(&mut random, &Composition::background(Alphabet::Protein), 250);
        for name in ["BLOSUM50", "BLOSUM80", "PAM120", "VT160"] {
            let profile = Profile::new(&Matrix::builtin(name).unwrap(), &query);
            let aligner = Aligner::new(profile, matrix.gaps, backend);
            let own = calibration.statistics(&aligner, &of_matrix);
            let score = own.least_score(log(0.005), 250.0, 300.0);
            let promised = 10_000.0 * exp(own.ln_expected(score.into(), 250.0, 300.0));
            let peaks = aligner.peaks(&subjects, &lanes, None);
            let seen = peaks.iter().filter(|peak| peak.score() >= Some(score)).count() as f64;
            assert!((0.5..2.0).contains(&(seen / promised)), "{name}: {seen} of {promised}");
        }
    }
}
