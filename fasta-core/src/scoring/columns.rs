//! What the columns of a multiple alignment show, once its sequences are weighted.

use crate::random::Random;
use crate::sequence::{Alphabet, CODES, Code, PAD, encode};

/// Columns on each side over which the variety of residues is averaged.
const SMOOTHING: usize = 20;

/// This many made-up sequences stand for an alignment when its profile is predicted.
const DRAWS: usize = 8;

/// The twenty, in the standard order.
pub(super) fn amino_acids() -> [Code; 20] {
    encode(Alphabet::Protein.standard()).try_into().expect("twenty")
}

pub(crate) struct Columns {
    /// The weighted share of each amino acid.
    pub(super) seen: Vec<[f64; 20]>,
    /// How many sequences have an amino acid in each column, and how many different ones those are.
    sequences: Vec<f64>,
    kinds: Vec<f64>,
}

impl Columns {
    /// Each of `others` has a residue or [`PAD`] for every position of `query`.
    pub fn new(query: &[Code], others: &[Vec<Code>]) -> Self {
        let letters = amino_acids();
        let ranks: [_; CODES] = std::array::from_fn(|code| {
            let code = code as Code;
            letters
                .iter()
                .position(|&letter| letter == Alphabet::Protein.canonical(code) && code != PAD)
        });
        let sequences: Vec<&[Code]> =
            [query].into_iter().chain(others.iter().map(Vec::as_slice)).collect();
        let tally = |weights: &[f64]| {
            let mut columns = vec![[0.0; 20]; query.len()];
            for (sequence, weight) in sequences.iter().zip(weights) {
                for (&code, column) in sequence.iter().zip(&mut columns) {
                    ranks[usize::from(code)].into_iter().for_each(|rank| column[rank] += weight);
                }
            }
            columns
        };
        let counts = tally(&vec![1.0; sequences.len()]);
        let kinds: Vec<_> = counts
            .iter()
            .map(|column| column.iter().filter(|&&count| count > 0.0).count().max(1) as f64)
            .collect();
        // Henikoff and Henikoff 1994: a column gives each kind of residue the same share.
        let weight = |sequence: &&[Code]| {
            let shares = sequence.iter().enumerate().filter_map(|(i, &code)| {
                Some(1.0 / (kinds[i] * counts[i][ranks[usize::from(code)]?]))
            });
            let (sum, len) = shares.fold((0.0, 0.0), |(sum, len), share| (sum + share, len + 1.0));
            sum / f64::max(len, 1.0)
        };
        let seen = tally(&sequences.iter().map(weight).collect::<Vec<_>>())
            .iter()
            .map(|column| column.map(|weight| weight / column.iter().sum::<f64>().max(1e-12)))
            .collect();
        Self { seen, sequences: counts.iter().map(|column| column.iter().sum()).collect(), kinds }
    }

    /// Whether column `i` has no more than one amino acid in it.
    pub fn is_lone(&self, i: usize) -> bool {
        self.sequences[i] <= 1.0
    }

    /// Sequences whose residues are drawn from the columns, evenly over each one's shares. There are
    /// none if the query is alone.
    pub fn draws(&self) -> Vec<Vec<u8>> {
        const STEPS: usize = 1 << 16;
        if (0..self.seen.len()).all(|i| self.is_lone(i)) {
            return Vec::new();
        }
        let mut random = Random::new(0);
        let offsets: Vec<_> = self.seen.iter().map(|_| random.below(STEPS)).collect();
        let residue = |shares: &[f64; 20], step: usize| {
            let mut left = ((step % STEPS) as f64 + 0.5) / STEPS as f64;
            let rank = shares.iter().position(|share| {
                left -= share;
                left < 0.0
            });
            rank.map_or(b'X', |rank| Alphabet::Protein.standard()[rank])
        };
        let sequence = |draw: usize| {
            let columns = self.seen.iter().zip(&offsets);
            columns.map(|(shares, offset)| residue(shares, offset + draw * STEPS / DRAWS)).collect()
        };
        (0..DRAWS).map(sequence).collect()
    }

    /// About how many independent observations column `i` has after its first.
    pub fn observations(&self, i: usize) -> f64 {
        let near =
            &self.kinds[i.saturating_sub(SMOOTHING)..self.kinds.len().min(i + SMOOTHING + 1)];
        let variety = near.iter().sum::<f64>() / near.len() as f64;
        (variety.min(self.sequences[i]) - 1.0).max(0.0)
    }
}
