//! From a score to its significance. `docs/statistics.md` explains the method.
//!
//! Nothing here looks at the library: a pair's P-value comes from the scoring system, the two
//! lengths and the aligned residues. All arithmetic goes through `libm`, so that it rounds alike on
//! every machine.

pub(crate) mod bias;
mod decoys;
mod fit;
pub(crate) mod shuffles;
mod table;
mod tail;

use bias::Ungapped;
pub(crate) use tail::Tail;

use crate::scoring::{Gaps, Matrix};
use crate::sequence::{Alphabet, Composition};
use crate::simd::Backend;

/// A score is strong if long sequences would reach it `exp(-STRONG_NATS)` times by chance. That is
/// a little beyond what the decoys show.
const STRONG_NATS: f64 = 16.0;

/// Over so many more nats, the correction for finite lengths fades out.
const FADING_NATS: f64 = 60.0;

/// Why a scoring system follows no extreme-value law.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unfit {
    NoPositiveScore,
    PositiveExpectation,
    CheapGaps,
}

impl Unfit {
    pub fn reason(self) -> &'static str {
        match self {
            Self::NoPositiveScore => "no pair of residues scores above zero",
            Self::PositiveExpectation => {
                "the matrix's expected score is not negative, so chance scores grow with length"
            }
            Self::CheapGaps => "gaps are so cheap that chance scores grow with length",
        }
    }
}

/// How many of the two sequences are translations of DNA.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Translated(pub usize);

impl Translated {
    /// What the two are made of, by chance.
    fn backgrounds(self, alphabet: Alphabet) -> [Composition; 2] {
        [0, 1].map(|side| {
            if side < self.0 {
                Composition::of_random_codons()
            } else {
                Composition::background(alphabet)
            }
        })
    }
}

/// What chance does under one scoring system.
pub(crate) struct Statistics {
    pub ungapped: Ungapped,
    pub tail: Tail,
}

impl Statistics {
    pub fn new(
        matrix: &Matrix,
        gaps: Gaps,
        translated: Translated,
        backend: Backend,
    ) -> Result<Self, Unfit> {
        let ungapped = Ungapped::new(matrix, translated)?;
        let tail = match table::find(matrix, gaps, translated) {
            Some(tail) => tail,
            None => fit::tail(&decoys::sample(matrix, gaps, translated, backend, 1)?, &ungapped),
        };
        Ok(Self { ungapped: ungapped.allow_for(&tail), tail })
    }

    pub fn describe(&self) -> String {
        format!(
            "Lambda= {:.4};  K={:.4}; corrected for finite lengths",
            self.tail.lambda,
            libm::exp(self.tail.ln_k)
        )
    }

    /// The bit score, which depends on nothing but the score and the scoring system.
    pub fn bits(&self, score: f64) -> f64 {
        (self.tail.lambda * score.max(0.0) - self.tail.ln_k) / std::f64::consts::LN_2
    }

    /// ln of the number of chance alignments of at least `score` between `m` and `n` residues.
    ///
    /// The fitted correction for finite lengths is trusted only for scores near those of the decoys.
    /// Beyond them it fades out, so that a strong hit's number is `m n` times `2^-bits`.
    pub fn ln_expected(&self, score: f64, m: f64, n: f64) -> f64 {
        let Tail { lambda, ln_k, .. } = self.tail;
        let ln_scale = ln_k + libm::log(m * n);
        let strong = (ln_scale + STRONG_NATS).max(lambda) / lambda;
        // For short sequences, the fitted tail would fall faster than the ungapped one.
        let near = score.min(strong);
        let ungapped = libm::log(0.01 * m * n) - self.ungapped.lambda * near;
        let fitted = self.tail.ln_expected(near, m, n).max(ungapped);
        if score <= strong {
            return fitted;
        }
        let correction = fitted - (ln_scale - lambda * strong);
        let faded = lambda * (score - strong) / FADING_NATS.max(-2.0 * correction);
        ln_scale - lambda * score + correction * (1.0 - faded).max(0.0)
    }

    /// The least score at which no more than `exp(ln_expected)` alignments are expected.
    pub fn least_score(&self, ln_expected: f64, m: f64, n: f64) -> i32 {
        least_score(|score| self.ln_expected(score.into(), m, n) <= ln_expected)
    }
}

/// The least positive score that `is_enough`, where all higher ones are too.
pub(crate) fn least_score(is_enough: impl Fn(i32) -> bool) -> i32 {
    let (mut low, mut high) = (0, 64);
    while !is_enough(high) && high < 1 << 29 {
        (low, high) = (high, 2 * high);
    }
    while high - low > 1 {
        let middle = (low + high) / 2;
        if is_enough(middle) { high = middle } else { low = middle }
    }
    high
}

/// ln P of at least one event, where `ln_expected` is ln of their expected number.
pub(crate) fn ln_p(ln_expected: f64) -> f64 {
    if ln_expected < -20.0 { ln_expected } else { libm::log(-libm::expm1(-libm::exp(ln_expected))) }
}

/// The inverse of [`ln_p`].
fn ln_expected_of_p(ln_p: f64) -> f64 {
    if ln_p < -20.0 { ln_p } else { libm::log(-libm::log1p(-libm::exp(ln_p).min(1.0 - 1e-12))) }
}

/// The root of `f`, which rises through zero between `low` and `high`.
fn bisect(mut low: f64, mut high: f64, f: impl Fn(f64) -> f64) -> f64 {
    for _ in 0..40 {
        let middle = (low + high) / 2.0;
        if f(middle) < 0.0 { low = middle } else { high = middle }
    }
    high
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simd::Simd;

    fn builtin(name: &str) -> Statistics {
        let matrix = Matrix::builtin(name).unwrap();
        Statistics::new(&matrix, matrix.gaps, Translated(0), Backend::new(Simd::Auto).unwrap())
            .unwrap()
    }

    #[test]
    fn a_higher_score_is_never_expected_more_often() {
        for statistics in Matrix::builtin_names().map(builtin) {
            for (m, n) in [(1.0, 1.0), (8.0, 300.0), (40.0, 40.0), (200.0, 200.0), (900.0, 5e6)] {
                let of = |score: i32| statistics.ln_expected(score.into(), m, n);
                assert!((20..2000).all(|score| of(score + 1) < of(score)), "{m} {n}");
            }
        }
    }

    #[test]
    fn a_strong_score_is_expected_in_proportion_to_both_lengths() {
        let statistics = builtin("BLOSUM50");
        let short = statistics.ln_expected(700.0, 100.0, 100.0);
        let long = statistics.ln_expected(700.0, 1000.0, 5000.0);
        assert!((long - short - libm::log(500.0)).abs() < 1e-6);
    }
}
