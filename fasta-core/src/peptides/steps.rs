//! How often chance gives a sum of evidence over the steps of a mixture.
//!
//! By itself, each step's evidence (minus ln of its P-value) is exponential. But a step cannot score
//! higher than the step before it, which had the same residues to choose from and more. So its
//! evidence exceeds that step's by at most a *lead*, and large sums are rarer than Fisher's method says.

use libm::{exp, log};

use super::chance::ln_gamma_tail;

/// Evidence is counted in bins of this many nats.
const BIN: f64 = 0.25;
const BINS: usize = 192;

/// Sums in the last bins are too near the end of the table for their tails to be right.
const TRUSTED_BINS: usize = 160;

pub(super) struct Steps {
    count: usize,
    /// By the bin of a sum, ln of its tail divided by the tail for independent steps.
    ln_ratios: Vec<f64>,
}

impl Steps {
    /// With a lead for each step but the first.
    pub fn new(leads: &[f64]) -> Self {
        let [bound, free] = [tails(leads), tails(&vec![f64::INFINITY; leads.len()])];
        let ln_ratios = (0..TRUSTED_BINS).map(|bin| log(bound[bin] / free[bin])).collect();
        Self { count: leads.len() + 1, ln_ratios }
    }

    /// ln of the P-value of a sum of evidence.
    pub fn ln_tail(&self, sum: f64) -> f64 {
        let place = (sum / BIN).min((TRUSTED_BINS - 1) as f64);
        let bin = (place as usize).min(TRUSTED_BINS - 2);
        let (below, above) = (self.ln_ratios[bin], self.ln_ratios[bin + 1]);
        ln_gamma_tail(self.count, sum) + below + (above - below) * (place - bin as f64)
    }
}

/// For each bin, the chance that the sum of the steps' bins reaches it.
fn tails(leads: &[f64]) -> Vec<f64> {
    let beyond: Vec<_> = (0..=BINS).map(|bin| exp(-BIN * bin as f64)).collect();
    // By the sum so far, and then by the last step's bin.
    let mut chances = vec![[0.0; BINS]; BINS];
    (0..BINS).for_each(|bin| chances[bin][bin] = beyond[bin] - beyond[bin + 1]);
    for lead in leads {
        let lead = ((lead / BIN + 0.5) as usize).min(BINS);
        let mut next = vec![[0.0; BINS]; BINS];
        for (sum, by_last) in chances.iter().enumerate() {
            // The chance of a last step that allows `bin`, each divided by the share that it allows.
            let mut allowing = 0.0;
            for bin in (0..BINS + lead).rev() {
                if let Some(last) = bin.checked_sub(lead) {
                    allowing += by_last[last] / (1.0 - beyond[(bin + 1).min(BINS)]);
                }
                if sum + bin < BINS {
                    next[sum + bin][bin] = allowing * (beyond[bin] - beyond[bin + 1]);
                }
            }
        }
        chances = next;
    }
    let mut tails: Vec<f64> = chances.iter().map(|by_last| by_last.iter().sum()).collect();
    (0..BINS - 1).rev().for_each(|bin| tails[bin] += tails[bin + 1]);
    tails
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tail_is_fisher_s_for_free_steps_and_nears_a_half_of_it_for_two_in_order() {
        let free = Steps::new(&[f64::INFINITY; 3]);
        assert_eq!(free.ln_tail(17.0), ln_gamma_tail(4, 17.0));
        let ratio = exp(Steps::new(&[0.0]).ln_tail(30.0) - ln_gamma_tail(2, 30.0));
        assert!((0.48..0.54).contains(&ratio), "{ratio}");
    }
}
