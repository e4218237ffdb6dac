//! What composition does to chance scores.
//!
//! With `lambda` the matrix's ungapped scale, the mean of `exp(lambda * score)` over random pairs
//! of ordinary residues is one. Where two sequences share a bias it is higher, and each pair that
//! an alignment holds is that much less of a surprise.

use libm::{exp, log, pow};

use super::{Unfit, bisect, knob};
use crate::scoring::{Matrix, Profile};
use crate::sequence::{CODES, Code, Composition};

/// The matrix's statistics without gaps, on ordinary sequences.
#[derive(Clone, Debug)]
pub(crate) struct Ungapped {
    pub lambda: f64,
    /// The mean score of a pair inside a chance alignment.
    pub score_per_pair: f64,
    /// `exp(lambda * score)`, at `score as u8`.
    odds: [f32; 256],
}

impl Ungapped {
    pub fn new(matrix: &Matrix, query: &Composition, subject: &Composition) -> Result<Self, Unfit> {
        let mut shares = [0.0; 256];
        for (a, p) in query.iter() {
            subject.iter().for_each(|(b, q)| shares[usize::from(matrix.score(a, b) as u8)] += p * q);
        }
        let terms = (0..=255u8).map(|s| (f64::from(s as i8), shares[usize::from(s)]));
        let terms: Vec<_> = terms.filter(|term| term.1 > 0.0).collect();
        let mean = |f: &dyn Fn(f64) -> f64| terms.iter().map(|&(score, share)| share * f(score)).sum::<f64>();
        if terms.iter().all(|term| term.0 <= 0.0) {
            return Err(Unfit::NoPositiveScore);
        }
        if mean(&|score| score) > -1e-4 {
            return Err(Unfit::PositiveExpectation);
        }
        let lambda = bisect(0.0, 5.0, |lambda| mean(&|score| exp(lambda * score) - 1.0));
        let score_per_pair = mean(&|score| score * exp(lambda * score));
        let odds = std::array::from_fn(|score| exp((lambda * f64::from(score as i8)).min(30.0)) as f32);
        Ok(Self { lambda, score_per_pair, odds })
    }

    #[inline]
    fn odds(&self, score: i8) -> f32 {
        self.odds[usize::from(score as u8)]
    }
}

/// How a pair's compositions differ from ordinary ones.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bias {
    /// ln of the mean odds of a pair of residues.
    pub gain: f64,
    /// How many times longer than usual a chance alignment of a given score is.
    pub stretch: f64,
}

impl Bias {
    pub const NONE: Self = Self { gain: 0.0, stretch: 1.0 };
}

/// A query's mean odds, and odds times score, against each subject residue.
pub(crate) struct QueryOdds {
    odds: [f32; CODES],
    scores: [f32; CODES],
}

impl QueryOdds {
    /// Positions that hold `unknown` are left out.
    pub fn new(query: &Profile, unknown: Code, ungapped: &Ungapped) -> Self {
        let mut uses = vec![0u32; query.rows.len()];
        let known = query.row_of.iter().zip(&query.codes).filter(|&(_, &code)| code != unknown);
        known.for_each(|(&row, _)| uses[row as usize] += 1);
        let total = uses.iter().sum::<u32>().max(1) as f32;
        let (mut odds, mut scores) = ([0.0; CODES], [0.0; CODES]);
        for (row, uses) in query.rows.iter().zip(uses) {
            for (code, &score) in row.iter().enumerate() {
                let weight = uses as f32 / total * ungapped.odds(score);
                odds[code] += weight;
                scores[code] += weight * f32::from(score);
            }
        }
        Self { odds, scores }
    }

    pub fn against(&self, subject: &Composition, ungapped: &Ungapped) -> Bias {
        let mean = |of: &[f32; CODES]| f64::from(of.iter().zip(subject.0).map(|(a, b)| a * b).sum::<f32>());
        let odds = mean(&self.odds);
        if odds <= 0.0 {
            return Bias::NONE;
        }
        let ratio = (mean(&self.scores) / odds / ungapped.score_per_pair).clamp(0.5, 2.0);
        Bias { gain: knob("GAIN", 1.0) * log(odds).max(knob("GMIN", -0.05)), stretch: pow(ratio, -knob("STRETCH", 0.0)) }
    }
}

/// How many nats of an alignment's score the composition of its own residues explains.
///
/// The aligned `pairs` are cut into stretches. In each, every query residue is set against every
/// subject residue but its partner: homology does not raise those odds, and a shared bias does.
pub(crate) fn explained(query: &Profile, pairs: &[(usize, Code)], ungapped: &Ungapped, stretch: usize) -> f64 {
    let stretches = pairs.len().div_ceil(stretch).max(1);
    let explained = pairs.chunks(pairs.len().div_ceil(stretches).max(1)).map(|pairs| {
        let mut counts = [0.0; CODES];
        pairs.iter().for_each(|&(_, code)| counts[usize::from(code)] += 1.0);
        let crossed = pairs.iter().map(|&(i, partner)| {
            let row = query.row(i);
            let all: f32 = row.iter().zip(counts).map(|(&score, count)| count * ungapped.odds(score)).sum();
            f64::from(all - ungapped.odds(row[usize::from(partner)]))
        });
        // One ordinary pair among them keeps the mean of a very short stretch finite.
        let len = pairs.len() as f64;
        len * log((crossed.sum::<f64>().max(0.0) + 1.0) / (len * (len - 1.0) + 1.0))
    });
    explained.sum()
}
