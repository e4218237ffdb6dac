//! The background compositions of translated and untranslated sequences.

use crate::sequence::{Alphabet, Composition};

/// How many of the two sequences are translations of DNA.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Translated(pub usize);

impl Translated {
    /// The background composition of each of the two sequences.
    pub(super) fn backgrounds(self, alphabet: Alphabet) -> [Composition; 2] {
        [0, 1].map(|side| {
            if side < self.0 {
                Composition::of_random_codons()
            } else {
                Composition::background(alphabet)
            }
        })
    }
}
