//! The significance of one query's scores.

use libm::log;

use super::alignment::Significance;
use super::query::Query;
use crate::align::Path;
use crate::sequence::{Alphabet, Code, Composition};
use crate::stats::bias::{self, Bias, QueryOdds};
use crate::stats::{self, Statistics, knob};

pub(super) struct Chance<'a> {
    query: &'a Query,
    statistics: &'a Statistics,
    odds: &'a QueryOdds,
}

impl<'a> Chance<'a> {
    pub fn new(query: &'a Query) -> Option<Self> {
        Some(Self { query, statistics: query.setup.statistics.as_ref().ok()?, odds: query.view.odds.as_ref()? })
    }

    /// No subject of `n` residues or more gets to `ln_p` with a lower score, whatever it is made of.
    pub fn least_score(&self, ln_p: f64, n: f64) -> i32 {
        if ln_p >= -1.0 {
            return 1;
        }
        let most_helpful = Bias { gain: -0.05, stretch: 1.3 };
        self.statistics.tail.least_score(ln_p + 0.5, self.query.len() as f64, n, most_helpful)
    }

    /// The significance of `score`. With its `path` it is final, and without it no worse than that.
    pub fn of(&self, score: i32, subject: &[Code], path: Option<&Path>) -> Significance {
        let Statistics { tail, ungapped } = self.statistics;
        let (m, n) = (self.query.len() as f64, subject.len() as f64);
        let bias = self.odds.against(&Composition::of(Alphabet::Protein, subject), ungapped);
        let plain = tail.ln_expected(score.into(), m, n, Bias::NONE);
        let mut correction = tail.ln_expected(score.into(), m, n, bias) - plain;
        if let Some(path) = path {
            let pairs: Vec<_> = path.pairs().map(|(i, j)| (i, subject[j])).collect();
            let explained = bias::explained(&self.query.view.aligner.profile, &pairs, ungapped, knob("SPAN", 64.0) as usize);
            if knob("DUMP", 0.0) > 0.0 {
                let e = |s| bias::explained(&self.query.view.aligner.profile, &pairs, ungapped, s);
                eprintln!("{}\t{n}\t{score}\t{m}\t{}\t{}\t{}\t{}\t{}\t{}", self.query.record.label.id(), bias.gain, bias.stretch, pairs.len(), e(24), e(64), e(1000));
            }
            correction += knob("LOCAL", 1.0) * (explained - bias.gain * pairs.len() as f64 - knob("ALLOW", 2.0)).max(0.0);
        }
        let ln_expected = plain + correction.signum() * (correction.abs() - 0.1 * (-plain - 40.0).max(0.0)).max(0.0);
        Significance { bits: ((log(m * n) - ln_expected) / std::f64::consts::LN_2).max(0.0), ln_evalue: stats::ln_p(ln_expected) }
    }
}
