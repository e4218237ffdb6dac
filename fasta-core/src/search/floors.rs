//! The scores that a pair must reach to pass each gate.
//!
//! Each floor is a level of chance, turned into a score for the pair's two lengths. So it drops
//! for short sequences, fits any matrix, and depends on nothing but the pair and the options.

use libm::log;

use super::query::Query;
use crate::heuristic::ktup::WordCode;
use crate::heuristic::scan::PADDING;
use crate::scoring::Gaps;
use crate::sequence::Alphabet;
use crate::stats::Statistics;

/// The level at which a run of hot spots becomes a seed.
pub(super) fn run_floor(code: &WordCode) -> u16 {
    let floor = match (code.alphabet, code.ktup) {
        (Alphabet::Protein, 2) => 40,
        (Alphabet::Protein, _) => 1,
        (Alphabet::Dna, _) => 40,
    };
    floor.min(PADDING as u16)
}

/// Gap costs for the band's byte lanes. Costs that are cut down only let more pairs through.
pub(super) fn band_gaps(gaps: Gaps) -> Gaps {
    Gaps { open: gaps.open.min(100), extend: gaps.extend.min(27) }
}

/// `len` rounded down to its four leading bits.
pub(super) fn rounded_length(len: usize) -> usize {
    let shift = len.max(8).ilog2() - 3;
    len >> shift << shift
}

/// A score for each length, worked out when first asked for. Lengths are rounded.
pub(super) struct Ladder<F> {
    scores: [Option<i32>; 256],
    score_for: F,
}

impl<F: Fn(f64) -> i32> Ladder<F> {
    pub fn new(score_for: F) -> Self {
        Self { scores: [None; 256], score_for }
    }

    #[inline]
    pub fn at(&mut self, len: usize) -> i32 {
        let shift = len.max(8).ilog2() as usize - 3;

        *self.scores[8 * shift + (len >> shift)]
            .get_or_insert_with(|| (self.score_for)(rounded_length(len).max(1) as f64))
    }
}

/// One query's floors, by the subject's length. None is above 255, which byte lanes can reach.
pub(super) struct Floors<'a> {
    statistics: &'a Statistics,
    m: f64,
    is_dense: bool,
    /// Nats by which the floors are lowered: for a cut-off above the usual one, and less for a pair
    /// with several tables, each of which has its chance to pass.
    slack: f64,
}

impl<'a> Floors<'a> {
    pub fn new(query: &'a Query) -> Option<Self> {
        let statistics = query.setup.local_statistics()?;
        let slack = log(query.setup.cutoffs.max_evalue / 10.0).max(0.0)
            - log(query.setup.tables())
            - if query.setup.kind.has_frameshifts() { 0.3 } else { 0.0 };
        Some(Self { statistics, m: query.len() as f64, is_dense: query.ktup == 1, slack })
    }

    /// For the best ungapped segment.
    pub fn ungapped(&self, n: f64) -> i32 {
        let ungapped = &self.statistics.ungapped;
        // A segment cannot start within its own length of either end.
        let len = log(0.1 * self.m * n).max(0.0) / ungapped.lambda / ungapped.score_per_pair;
        let starts = (self.m - len).max(self.m / 8.0) * (n - len).max(n / 8.0);
        let margin = if self.is_dense { 0.5 } else { -1.3 };
        (((log(starts) + margin - self.slack) / ungapped.lambda) as i32).clamp(1, 255)
    }

    /// For the band.
    pub fn banded(&self, n: f64) -> i32 {
        let ln_expected = log(0.07) + self.slack;
        self.statistics.tail.least_score(ln_expected, self.m, n).min(255)
    }
}
