//! The significance of one query's scores.

use libm::log;

use super::alignment::Significance;
use super::query::Query;
use crate::stats::{self, Statistics};

pub(super) struct Chance<'a> {
    pub statistics: &'a Statistics,
    m: f64,
}

impl<'a> Chance<'a> {
    pub fn new(query: &'a Query) -> Option<Self> {
        Some(Self { statistics: query.setup.statistics.as_ref().ok()?, m: query.len() as f64 })
    }

    /// No subject of `n` residues or more gets to `ln_p` with a lower score.
    pub fn least_score(&self, ln_p: f64, n: f64) -> i32 {
        if ln_p >= -1.0 { 1 } else { self.statistics.tail.least_score(ln_p + 0.5, self.m, n) }
    }

    pub fn of(&self, score: f64, n: usize) -> Significance {
        let ln_expected = self.statistics.ln_expected(score, self.m, n as f64);
        let bits = (log(self.m * n as f64) - ln_expected) / std::f64::consts::LN_2;
        Significance { bits, ln_evalue: stats::ln_p(ln_expected) }
    }
}
