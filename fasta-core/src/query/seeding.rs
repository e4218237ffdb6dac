//! What makes a seed, for each method, alphabet and ktup.

use super::blast::Blast;
use crate::method::ktup::WordCode;
use crate::prefilter::neighbours::Rule;
use crate::sequence::Alphabet;

#[derive(Clone, Copy)]
pub(crate) enum Seeding {
    /// A hot spot among so many identities.
    Identities(usize),
    /// A run of hot spots that reaches this level.
    Run(u16),
    /// Words that score well, one or two on a diagonal.
    Neighbours(Rule),
}

impl Seeding {
    pub fn new(code: &WordCode, query_len: usize, blast: Option<&Blast>) -> Self {
        if let Some(blast) = blast {
            return if code.alphabet == Alphabet::Dna {
                Self::Run(1)
            } else {
                Self::Neighbours(blast.rule)
            };
        }
        match (code.alphabet, code.ktup) {
            (Alphabet::Protein, 2) => Self::Identities(match query_len {
                ..40 => 5,
                40..70 => 6,
                70..250 => 7,
                _ => 8,
            }),
            (Alphabet::Protein, _) => Self::Run(1),
            (Alphabet::Dna, _) => Self::Run(40),
        }
    }
}
