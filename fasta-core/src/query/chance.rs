//! The significance of one query's scores.
//!
//! A protein subject is one draw: its rank is the chance that any of its tables reaches the score.
//! A windowed subject counts by its bases: its rank is the number of such alignments in one base.

use std::f64::consts::LN_2;

use libm::log;

use super::prepared::Query;
use crate::align::Mode;
use crate::results::Significance;
use crate::stats::bias::Ungapped;
use crate::stats::{Statistics, least_score, ln_p};

/// The correction for composition takes more off a translated query's chance alignments than off
/// others, as they lie where it has few stops. This share of them is left, for shuffled genes.
const SHARE_OF_QUERY_FRAMES: f64 = 0.55;

/// A match is clearly significant if chance gives it to one pair in 100,000.
pub(crate) const LN_P_OF_CLEAR_MATCH: f64 = -11.5;

impl Query {
    /// Those of its profile, or else of the matrix.
    pub fn local_statistics(&self) -> Option<&Statistics> {
        self.own_statistics.as_ref().or(self.plan.local_statistics())
    }

    /// What the correction for composition needs, unless it is off.
    pub fn ungapped(&self) -> Option<&Ungapped> {
        let of_matrix = self.plan.ungapped()?;
        Some(self.own_statistics.as_ref().map_or(of_matrix, |own| &own.ungapped))
    }

    /// Where its E-values come from, or why there are none.
    pub fn describe_statistics(&self) -> String {
        let own =
            self.own_statistics.as_ref().map(|own| own.describe() + "; fitted to the profile");
        own.unwrap_or_else(|| self.plan.describe_statistics())
    }

    /// The residues that are compared of a subject of `len`.
    fn compared(&self, len: usize) -> usize {
        if self.plan.kind.translates()[1] { (len / 3).max(1) } else { len }
    }

    /// What turns the chance alignments of one table into a subject's rank.
    fn ln_scale(&self, len: usize) -> f64 {
        let factor = if self.plan.kind.translates()[0] { SHARE_OF_QUERY_FRAMES } else { 1.0 };
        log(self.plan.tables() * factor / if self.plan.is_windowed { len as f64 } else { 1.0 })
    }

    /// No subject of `len` residues or more gets to `rank` with a lower score.
    pub fn least_score(&self, rank: f64, len: usize) -> i32 {
        match self.local_statistics() {
            Some(statistics) if rank < -1.0 => statistics.least_score(
                rank + 0.5 - self.ln_scale(len),
                self.len() as f64,
                self.compared(len) as f64,
            ),
            _ if self.plan.mode != Mode::Local => i32::MIN,
            _ => 1,
        }
    }

    /// The least score that gets to `rank` against a subject of `len` residues.
    pub fn score_to_reach(&self, rank: f64, len: usize) -> i32 {
        let is_local = self.plan.mode == Mode::Local;
        let lowest = if is_local { 0 } else { -self.plan.gaps.cost(self.len()) as i32 - 1 };
        match rank {
            f64::INFINITY => lowest + 1,
            f64::NEG_INFINITY => i32::MAX,
            _ => lowest + least_score(|above| self.rank(lowest + above, len) <= rank),
        }
    }

    /// ln of the number of chance alignments with `score` or more in one table.
    fn ln_expected(&self, score: f64, len: usize) -> Option<f64> {
        let n = self.compared(len);
        if self.decoys.is_empty() {
            let statistics = self.local_statistics()?;
            return Some(statistics.ln_expected(score, self.len() as f64, n as f64));
        }
        let of_views = self.decoys.iter().zip(&self.views);
        let of_views =
            of_views.map(|(decoys, view)| decoys.ln_expected(&view.masked.aligner, score, n));
        let ln_sum = of_views.reduce(|a, b| a.max(b) + libm::log1p(libm::exp(-(a - b).abs())))?;
        Some(ln_sum - log(self.decoys.len() as f64))
    }

    /// ln of the chance that one run of a kernel over `len` residues gives `score` or more.
    pub fn ln_p(&self, score: f64, len: usize) -> Option<f64> {
        let tables = if self.plan.kind.has_frameshifts() { 3.0 } else { 1.0 };
        Some(ln_p(self.ln_expected(score, len)? + log(tables)))
    }

    /// The significance of `score` against a subject of `len` residues.
    pub fn significance(&self, score: f64, len: usize) -> Option<Significance> {
        let ln_expected = self.ln_expected(score, len)?;
        let bits = match (self.local_statistics(), self.plan.lambda()) {
            (Some(statistics), _) => statistics.bits(score),
            (None, Some(lambda)) if self.plan.mode == Mode::Local => lambda * score / LN_2,
            // Such scores have no scale of their own, so the P-value must stand in for one.
            _ => (log(self.len() as f64 * len as f64) - ln_expected) / LN_2,
        };
        Some(Significance { bits, ln_evalue: self.rank_of_expected(ln_expected, len) })
    }

    /// The same for a score under the matrix, whether the query has a profile or not.
    pub fn significance_by_matrix(&self, score: f64, len: usize) -> Option<Significance> {
        let statistics = self.plan.local_statistics()?;
        let ln_expected =
            statistics.ln_expected(score, self.len() as f64, self.compared(len) as f64);
        let ln_evalue = self.rank_of_expected(ln_expected, len);
        Some(Significance { bits: statistics.bits(score), ln_evalue })
    }

    fn rank_of_expected(&self, ln_expected: f64, len: usize) -> f64 {
        let rank = ln_expected + self.ln_scale(len);
        if self.plan.is_windowed { rank } else { ln_p(rank) }
    }

    /// Whether an uncorrected `score` is significant for this pair alone, in a library of any size.
    pub fn is_clear(&self, score: i32, len: usize) -> bool {
        self.plan.ln_p_of_pair(self.rank(score, len), len) <= LN_P_OF_CLEAR_MATCH
    }

    /// Where an uncorrected `score` ranks. Lower is better.
    pub fn rank(&self, score: i32, len: usize) -> f64 {
        self.significance(score.into(), len)
            .map_or(-f64::from(score), |significance| significance.ln_evalue)
    }
}
