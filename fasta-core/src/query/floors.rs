//! The scores that a pair must reach to pass each gate.
//!
//! Each floor is a level of chance, turned into a score for the pair's two lengths. So it drops
//! for short sequences, fits any matrix, and depends on nothing but the pair and the options.

use libm::log;

use super::Query;
use super::ladder::Ladder;
use crate::options::Kind;
use crate::scoring::Gaps;
use crate::stats::Statistics;

/// Gap costs for the band's byte lanes. Costs that are cut down only let more pairs through.
pub(crate) fn band_gaps(gaps: Gaps) -> Gaps {
    Gaps { open: gaps.open.min(100), extend: gaps.extend.min(27) }
}

/// One query's floors, by the subject's length. None is above 255, which byte lanes can reach.
pub(crate) struct Floors<'a> {
    statistics: &'a Statistics,
    /// The two floors, as far as they are known.
    ladders: &'a [Ladder; 2],
    m: f64,
    /// Whether a segment that reaches the floor goes straight to Smith-Waterman.
    is_last_gate: bool,
    is_blast: bool,
    /// Nats by which the floors are lowered: for a cut-off above the usual one, and less for a pair
    /// with several tables, each of which has its chance to pass.
    slack: f64,
}

impl<'a> Floors<'a> {
    pub fn new(query: &'a Query) -> Option<Self> {
        let statistics = query.setup.local_statistics()?;
        let setup = &query.setup;
        // Frameshifts make a candidate dear. DNA's chance alignments have many gaps, which gates do not see.
        let of_kind = match setup.kind {
            Kind::Dna => 2.5,
            kind if kind.has_frameshifts() => -0.3,
            _ => 0.0,
        };
        let slack = log(setup.cutoffs.max_evalue / 10.0).max(0.0) - log(setup.tables()) + of_kind;
        Some(Self {
            statistics,
            ladders: &query.floors,
            m: query.len() as f64,
            is_last_gate: query.is_dense() || setup.blast.is_some(),
            is_blast: setup.blast.is_some(),
            slack,
        })
    }

    /// For the best ungapped segment.
    #[inline]
    pub fn ungapped(&self, len: usize) -> i32 {
        self.ladders[0].at(len, |n| self.of_segment(n as f64))
    }

    /// For the window around a seed. An extension goes on beyond it, so BLAST's asks for less.
    pub fn window(&self, len: usize) -> i32 {
        if self.is_blast { (self.ungapped(len) * 7 / 8).max(1) } else { self.ungapped(len) }
    }

    fn of_segment(&self, n: f64) -> i32 {
        let ungapped = &self.statistics.ungapped;
        // A segment cannot start within its own length of either end.
        let len = log(0.1 * self.m * n).max(0.0) / ungapped.lambda / ungapped.score_per_pair;
        let starts = (self.m - len).max(self.m / 8.0) * (n - len).max(n / 8.0);
        let margin = if self.is_last_gate { 1.0 } else { -0.7 };
        (((log(starts) + margin - self.slack) / ungapped.lambda) as i32).clamp(1, 255)
    }

    /// For the band.
    pub fn banded(&self, len: usize) -> i32 {
        self.ladders[1].at(len, |n| {
            self.statistics.tail.least_score(log(0.025) + self.slack, self.m, n as f64).min(255)
        })
    }
}
