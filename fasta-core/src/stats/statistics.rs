//! Bit scores and expected counts for local alignments.

use super::bias::Ungapped;
use super::{Tail, Translated, Unfit, decoys, fit, least_score, table};
use crate::scoring::{Gaps, Matrix};
use crate::simd::Backend;

/// A score is strong if long sequences would reach it `exp(-STRONG_NATS)` times by chance. That is
/// a little beyond what the decoys show.
const STRONG_NATS: f64 = 16.0;

/// Over this many more nats, the correction for finite lengths fades out.
const FADING_NATS: f64 = 60.0;

/// The distribution of chance scores under one scoring system.
#[derive(Clone)]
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
