//! Protein or DNA.

use serde::{Deserialize, Serialize};

use super::{CODES, Code, code};

/// The kind of residues in a sequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Alphabet {
    /// Amino acids.
    Protein,
    /// Nucleotides: DNA or RNA, with IUPAC ambiguity codes.
    Dna,
}

const NUCLEOTIDES: &[u8] = b"ACGTURYMWSKDHVBNX";

impl Alphabet {
    /// The letters that are not ambiguous.
    pub(crate) const fn standard(self) -> &'static [u8] {
        match self {
            Self::Protein => b"ARNDCQEGHILKMFPSTWYV",
            Self::Dna => b"ACGT",
        }
    }

    /// The letter for "any residue".
    pub(crate) const fn unknown(self) -> u8 {
        match self {
            Self::Protein => b'X',
            Self::Dna => b'N',
        }
    }

    /// The code that `residue` is scored as.
    pub(crate) fn canonical(self, residue: Code) -> Code {
        match (self, super::letter(residue)) {
            (Self::Protein, b'U') => code(b'C'),
            (Self::Protein, b'O') => code(b'K'),
            (Self::Dna, b'U') => code(b'T'),
            (Self::Dna, b'X') => code(b'N'),
            _ => residue,
        }
    }

    /// For each code its rank among the letters that can make up a word, and their number.
    pub(crate) fn word_letters(self) -> ([Option<u8>; CODES], usize) {
        let letters: &[u8] = match self {
            Self::Protein => b"ARNDCQEGHILKMFPSTWYVBZJ*",
            Self::Dna => b"ACGT",
        };
        let rank = |c: usize| letters.iter().position(|&l| code(l) == self.canonical(c as Code));
        (std::array::from_fn(|c| rank(c).map(|rank| rank as u8)), letters.len())
    }

    /// The unit of length: "aa" or "nt".
    pub(crate) const fn unit(self) -> &'static str {
        match self {
            Self::Protein => "aa",
            Self::Dna => "nt",
        }
    }

    /// DNA if every letter is a nucleotide code and most are plain bases or N.
    pub(crate) fn guess(text: &[u8]) -> Self {
        let is_plain = |letter: &&u8| b"ACGTUN".contains(&letter.to_ascii_uppercase());
        let plain = text.iter().filter(is_plain).count();
        let all_codes = text.iter().all(|&letter| Self::is_nucleotide(letter));
        let is_dna = plain * 100 >= text.len() * if all_codes { 70 } else { 95 };
        if is_dna { Self::Dna } else { Self::Protein }
    }

    /// Whether `letter` is a nucleotide or an IUPAC code for several.
    pub(crate) fn is_nucleotide(letter: u8) -> bool {
        NUCLEOTIDES.contains(&letter.to_ascii_uppercase())
    }
}
