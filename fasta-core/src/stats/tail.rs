//! How many chance local alignments reach a score.
//!
//! Between very long sequences it is `K m n exp(-lambda S)` (Karlin and Altschul 1990). But an
//! alignment of score `S` has a length `L`, close to normal with mean and variance linear in `S`,
//! and can start only in `(m - L)(n - L)` cells. Under the default scoring `L` is often as long as
//! a protein, so this matters more than `K` does.

use libm::{erfc, exp, log, sqrt};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Tail {
    pub lambda: f64,
    pub ln_k: f64,
    /// The mean of `L` is `length_per_score * S + length_offset`.
    pub length_per_score: f64,
    pub length_offset: f64,
    /// The variance of `L` is `variance_per_score * S`.
    pub variance_per_score: f64,
}

impl Tail {
    /// ln of the number of chance alignments of at least `score` between `m` and `n` residues.
    pub fn ln_expected(&self, score: f64, m: f64, n: f64) -> f64 {
        let score = score.max(1.0);
        let mean = self.length_per_score * score + self.length_offset;
        let starts = ln_starts(m.min(n), m.max(n), mean, sqrt(self.variance_per_score * score));
        self.ln_k - self.lambda * score + starts
    }

    /// The least score at which no more than `exp(ln_expected)` alignments are expected.
    pub fn least_score(&self, ln_expected: f64, m: f64, n: f64) -> i32 {
        super::least_score(|score| self.ln_expected(score.into(), m, n) <= ln_expected)
    }
}

/// ln of the mean of `(short - L)(long - L)`, taken as zero where `L > short`, for a normal `L`.
fn ln_starts(short: f64, long: f64, mean: f64, deviation: f64) -> f64 {
    let z = (short - mean) / deviation;
    let ln_density = -z * z / 2.0 - 0.918_938_533_204_672_7;
    // The first and second partial moments of the standard normal, and a factor of both.
    let (first, second, ln_factor) = if z > -8.0 {
        let below = erfc(-z / std::f64::consts::SQRT_2) / 2.0;
        let density = exp(ln_density);
        (z * below + density, (z * z + 1.0) * below + z * density, 0.0)
    } else {
        (1.0 / (z * z + 3.0), -2.0 / (z * (z * z + 6.0)), ln_density)
    };
    ln_factor + log(deviation * (deviation * second + (long - short) * first))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn starts_equal_the_sum_over_lengths() {
        for mean in [5.0, 90.0, 120.0, 179.0, 181.0, 300.0] {
            let weight =
                |l: f64| exp(-(l - mean) * (l - mean) / 200.0) / sqrt(200.0 * std::f64::consts::PI);
            let lengths = (-10_000..10_000).map(|step| f64::from(step) / 100.0);
            let sum: f64 = lengths.map(|l| weight(l) * (100.0 - l) * (250.0 - l) / 100.0).sum();
            assert!((ln_starts(100.0, 250.0, mean, 10.0) - log(sum)).abs() < 0.01, "{mean}");
        }
    }
}
