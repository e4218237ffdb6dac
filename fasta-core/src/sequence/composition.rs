//! How often each residue occurs.

use super::{Alphabet, CODES, Code, code};

/// Frequencies by code, summing to one. Ambiguous residues are left out.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Composition(pub [f32; CODES]);

/// Parts per 10,000 in 20,000 UniProt proteins, in the order of [`Alphabet::standard`].
const AMINO_ACIDS: [u16; 20] = [
    748, 536, 433, 539, 161, 402, 684, 655, 227, 582, 957, 605, 234, 392, 494, 745, 542, 110, 299,
    653,
];

impl Composition {
    /// What an ordinary sequence is made of.
    pub fn background(alphabet: Alphabet) -> Self {
        let mut counts = [0; CODES];
        for (rank, &letter) in alphabet.standard().iter().enumerate() {
            counts[usize::from(code(letter))] = match alphabet {
                Alphabet::Protein => u32::from(AMINO_ACIDS[rank]),
                Alphabet::Dna => 1,
            };
        }
        Self::from_counts(&counts)
    }

    /// What random DNA translates into, stops included.
    pub fn of_random_codons() -> Self {
        let mut counts = [0; CODES];
        super::translate::GeneticCode::standard()
            .amino_acids
            .iter()
            .for_each(|&letter| counts[usize::from(code(letter))] += 1);
        Self::from_counts(&counts)
    }

    pub fn from_counts(counts: &[u32; CODES]) -> Self {
        let total = counts.iter().sum::<u32>().max(1) as f32;
        Self(counts.map(|count| count as f32 / total))
    }

    /// The codes that occur, with their frequencies.
    pub fn iter(&self) -> impl Iterator<Item = (Code, f64)> + '_ {
        (0..).zip(self.0).filter(|(_, share)| *share > 0.0).map(|(c, share)| (c, f64::from(share)))
    }
}
