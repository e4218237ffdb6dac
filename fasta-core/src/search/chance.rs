//! The significance of one query's scores.

use super::alignment::Significance;
use super::query::Query;

impl Query {
    /// No subject of `n` residues or more gets to `ln_p` with a lower score.
    pub fn least_score(&self, ln_p: f64, n: f64) -> i32 {
        match self.setup.local_statistics() {
            Some(statistics) if ln_p < -1.0 => {
                statistics.tail.least_score(ln_p + 0.5, self.len() as f64, n)
            }
            _ if self.setup.mode != crate::align::Mode::Local => i32::MIN,
            _ => 1,
        }
    }

    /// ln of the chance that a subject of `n` residues scores `score` or more.
    pub fn ln_p(&self, score: f64, n: usize) -> Option<f64> {
        self.significance(score, n).map(|significance| significance.ln_evalue)
    }

    /// The significance of `score` against a subject of `n` residues.
    pub fn significance(&self, score: f64, n: usize) -> Option<Significance> {
        if let Some(decoys) = &self.decoys {
            let ln_p = decoys.ln_p(&self.view.aligner, score, n);
            return Some(Significance {
                ln_evalue: ln_p,
                ..Significance::of_pair(ln_p, self.len(), n)
            });
        }
        let ln_expected =
            self.setup.local_statistics()?.ln_expected(score, self.len() as f64, n as f64);
        Some(Significance::of_pair(ln_expected, self.len(), n))
    }
}
