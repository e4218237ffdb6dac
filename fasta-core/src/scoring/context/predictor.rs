//! The one form that every context model has, and its prediction.
//!
//! A model is one or more *mixtures* of *states*. The residues in a window around a position give
//! each state a weight, and each state has its own shares of the amino acids. A mixture predicts the
//! weighted mean of these, and the model the product of what its mixtures predict.
//!
//! Weights are summed as integers, and all else is added and multiplied in a fixed order, so the
//! bits are the same on every CPU.

use std::sync::LazyLock;

use crate::sequence::Alphabet;

/// A share for each amino acid, in the standard order.
pub(super) type Shares = [f32; 20];

/// The logarithms of the states' weights are whole numbers of these units.
pub(super) const UNITS_IN_A_NAT: f64 = 256.0;

/// A state that lies so far below its mixture's best is left out. That is eight nats.
const NEGLIGIBLE: usize = 2048;

/// The weight of a state that lies this many units below the best.
static WEIGHTS: LazyLock<Vec<f32>> = LazyLock::new(|| {
    (0..NEGLIGIBLE).map(|units| libm::exp(-(units as f64) / UNITS_IN_A_NAT) as f32).collect()
});

pub(crate) struct Predictor {
    /// What reports call it.
    pub name: String,
    /// Of the bytes that it was read from.
    pub checksum: u32,
    /// The residues in a window: an odd number.
    pub(super) width: usize,
    pub(super) states_in_a_mixture: usize,
    /// For each state of each mixture, the logarithm of its weight before any residue is seen.
    pub(super) biases: Vec<i16>,
    /// What is added to those, by position in the window, amino acid there, and state.
    pub(super) weights: Vec<i16>,
    /// The shares of each state: one table for all middle residues, or one for each.
    pub(super) emissions: Vec<Vec<Shares>>,
    /// The shares that a prediction is set against, to give odds.
    pub(super) background: Shares,
}

impl Predictor {
    /// The odds of each amino acid, at each position of `query` that has one of the twenty. They are
    /// the mean for the query and its `relatives`, which have a residue for each of its positions.
    pub fn odds(&self, query: &[u8], relatives: &[Vec<u8>]) -> Vec<Option<[f64; 20]>> {
        let mut sums = self.predict(query);
        for relative in relatives {
            for (sum, shares) in sums.iter_mut().zip(self.predict(relative)) {
                if let (Some(sum), Some(shares)) = (sum, shares) {
                    sum.iter_mut().zip(shares).for_each(|(sum, share)| *sum += share);
                }
            }
        }
        let odds = |sum: Shares| {
            let shares = normalised(sum);
            std::array::from_fn(|rank| f64::from(shares[rank] / self.background[rank]))
        };
        sums.into_iter().map(|sum| sum.map(odds)).collect()
    }

    /// The prediction for each position of `text` that has one of the twenty amino acids.
    pub(super) fn predict(&self, text: &[u8]) -> Vec<Option<Shares>> {
        let letters = Alphabet::Protein.standard();
        let rank = |residue: &u8| letters.iter().position(|&x| x == residue.to_ascii_uppercase());
        let ranks: Vec<_> = text.iter().map(rank).collect();
        let mut logarithms = self.biases.clone();
        let at = |position: usize| {
            let middle = ranks[position]?;
            self.weigh_states(&ranks, position, &mut logarithms);
            Some(self.multiply_mixtures(middle, &logarithms))
        };
        (0..text.len()).map(at).collect()
    }

    /// An unknown residue, and a place beyond the ends, adds nothing.
    fn weigh_states(&self, ranks: &[Option<usize>], position: usize, logarithms: &mut [i16]) {
        let states = self.biases.len();
        logarithms.copy_from_slice(&self.biases);
        for place in 0..self.width {
            let neighbour = (position + place).checked_sub(self.width / 2);
            if let Some(&Some(rank)) = neighbour.and_then(|neighbour| ranks.get(neighbour)) {
                let weights = &self.weights[(20 * place + rank) * states..][..states];
                for (sum, &weight) in logarithms.iter_mut().zip(weights) {
                    *sum = sum.saturating_add(weight);
                }
            }
        }
    }

    fn multiply_mixtures(&self, middle: usize, logarithms: &[i16]) -> Shares {
        let weights = &WEIGHTS[..];
        let emissions = &self.emissions[middle % self.emissions.len()];
        let size = self.states_in_a_mixture;
        let mut product = [1.0; 20];
        for (logarithms, emissions) in logarithms.chunks(size).zip(emissions.chunks(size)) {
            let best = logarithms.iter().fold(i16::MIN, |best, &other| best.max(other));
            let mut mixed = [0.0; 20];
            for (&logarithm, shares) in logarithms.iter().zip(emissions) {
                if let Some(&weight) = weights.get(usize::from(best.abs_diff(logarithm))) {
                    mixed.iter_mut().zip(shares).for_each(|(sum, share)| *sum += weight * share);
                }
            }
            product = normalised(std::array::from_fn(|rank| product[rank] * mixed[rank]));
        }
        product
    }
}

/// Scaled to a sum of one.
pub(super) fn normalised(shares: Shares) -> Shares {
    let sum: f32 = shares.iter().sum();
    shares.map(|share| share / sum)
}
