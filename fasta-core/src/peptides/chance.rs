//! How often chance gives a placement's score, and a sum of such evidence.
//!
//! A score is a sum over a peptide's residues, so its tail follows from their cumulants by the
//! saddle-point method (Daniels 1954). That is smooth where the true tail has steps, and so neither
//! favours nor penalises short peptides, whose scores take few values.

use libm::{erfc, exp, log, sqrt};

use crate::scoring::Row;
use crate::sequence::Composition;

const TILTS: usize = 32;

/// The tilts at which the cumulants are known. They span the scales of all usual matrices.
fn tilts() -> &'static [f64; TILTS] {
    static ALL: std::sync::LazyLock<[f64; TILTS]> =
        std::sync::LazyLock::new(|| std::array::from_fn(|step| 0.015 * exp(0.18 * step as f64)));
    &ALL
}

/// Of a shortfall from the highest score: at each tilt t, ln of the mean of `exp(-t shortfall)`, and
/// the variance under that tilt.
#[derive(Clone, Copy, Default)]
pub(super) struct Cumulants {
    ln_means: [f32; TILTS],
    variances: [f32; TILTS],
}

impl Cumulants {
    /// Of one residue with these scores, whose highest is given.
    pub fn new(scores: &Row, highest: i32, background: &Composition) -> Self {
        let mut cumulants = Self::default();
        for (step, tilt) in tilts().iter().enumerate() {
            let mut moments = [f64::MIN_POSITIVE, 0.0, 0.0];
            for (code, share) in background.iter() {
                let shortfall = f64::from(highest - i32::from(scores[usize::from(code)]));
                let weight = share * exp(-tilt * shortfall);
                moments = [
                    moments[0] + weight,
                    moments[1] + weight * shortfall,
                    moments[2] + weight * shortfall * shortfall,
                ];
            }
            let mean = moments[1] / moments[0];
            cumulants.ln_means[step] = log(moments[0]) as f32;
            cumulants.variances[step] = (moments[2] / moments[0] - mean * mean).max(0.0) as f32;
        }
        cumulants
    }

    pub fn add(&mut self, other: &Self) {
        for step in 0..TILTS {
            self.ln_means[step] += other.ln_means[step];
            self.variances[step] += other.variances[step];
        }
    }

    /// ln of the chance that one position has at most this shortfall.
    pub fn ln_tail(&self, shortfall: u8) -> f64 {
        let exponents = tilts()
            .iter()
            .zip(self.ln_means)
            .map(|(tilt, ln_mean)| f64::from(ln_mean) + tilt * f64::from(shortfall));
        let (step, exponent) = exponents
            .enumerate()
            .fold((0, f64::INFINITY), |best, next| if next.1 < best.1 { next } else { best });
        let width = (tilts()[step] * sqrt(self.variances[step].into())).min(20.0);
        (exponent + width * width / 2.0 + log(erfc(width / std::f64::consts::SQRT_2) / 2.0))
            .min(0.0)
    }
}

/// ln of the chance that the sum of `count` standard exponential variables reaches `sum`.
pub(super) fn ln_gamma_tail(count: usize, sum: f64) -> f64 {
    let mut ln_term = 0.0;
    let mut ln_total = 0.0;
    for order in 1..count {
        ln_term += log(sum.max(1e-9) / order as f64);
        ln_total = ln_sum(ln_total, ln_term);
    }
    (ln_total - sum).min(0.0)
}

/// ln of the sum of two numbers that are given by their logarithms.
pub(super) fn ln_sum(a: f64, b: f64) -> f64 {
    a.max(b) + libm::log1p(exp(-(a - b).abs()))
}
