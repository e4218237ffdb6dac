//! From a score to its significance. `docs/statistics.md` explains the method.
//!
//! Nothing here looks at the library: a pair's P-value comes from the scoring system, the two
//! lengths and the aligned residues. All arithmetic goes through `libm`, so that it rounds alike on
//! every machine.

pub(crate) mod bias;
mod decoys;
mod fit;
pub(crate) mod global;
mod table;
mod tail;

use bias::Ungapped;
pub(crate) use tail::Tail;

use crate::scoring::{Gaps, Matrix};
use crate::sequence::{Alphabet, Composition};
use crate::simd::Backend;

/// Why a scoring system has no E-values.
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

    /// ln of the number of chance alignments of at least `score` between `m` and `n` residues.
    pub fn ln_expected(&self, score: f64, m: f64, n: f64) -> f64 {
        // Far beyond what decoys reach, the fitted tail would fall faster than the ungapped one.
        let ungapped = libm::log(0.01 * m * n) - self.ungapped.lambda * score;
        self.tail.ln_expected(score, m, n).max(ungapped)
    }
}

/// ln P of at least one event, where `ln_expected` is ln of their expected number.
pub(crate) fn ln_p(ln_expected: f64) -> f64 {
    if ln_expected < -20.0 { ln_expected } else { libm::log(-libm::expm1(-libm::exp(ln_expected))) }
}

/// The root of `f`, which rises through zero between `low` and `high`.
fn bisect(mut low: f64, mut high: f64, f: impl Fn(f64) -> f64) -> f64 {
    for _ in 0..40 {
        let middle = (low + high) / 2.0;
        if f(middle) < 0.0 { low = middle } else { high = middle }
    }
    high
}
