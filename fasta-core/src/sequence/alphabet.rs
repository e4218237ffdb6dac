//! Protein or DNA.

use serde::{Deserialize, Serialize};

use super::{CODES, Code, Label, code};
use crate::error::{Error, Result};

/// The kind of residues in a sequence.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Alphabet {
    /// Amino acids.
    #[default]
    Protein,
    /// Nucleotides: DNA or RNA, with IUPAC ambiguity codes.
    Dna,
}

/// A bit for the code of each nucleotide letter.
const NUCLEOTIDES: u32 = {
    let (mut letters, mut bits): (&[u8], _) = (b"ACGTURYMWSKDHVBNX", 0);
    while let [letter, rest @ ..] = letters {
        (letters, bits) = (rest, bits | 1 << code(*letter));
    }
    bits
};

impl std::fmt::Display for Alphabet {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(if *self == Self::Dna { "DNA" } else { "protein" })
    }
}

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

    /// What a query is made of, and whether that is in doubt. Where the letters allow both, it is
    /// taken to be like the `library`, unless it is plainly DNA.
    pub(crate) fn of_query(text: &[u8], library: Self) -> (Self, bool) {
        let count = |letters: &[u8]| {
            text.iter().filter(|letter| letters.contains(&letter.to_ascii_uppercase())).count()
        };
        let (len, plain) = (text.len(), count(b"ACGTUN"));
        let kinds = [&b"A"[..], b"C", b"G", b"TU"].iter().filter(|&&base| count(base) > 0).count();
        match library {
            _ if !text.iter().all(|&letter| Self::is_nucleotide(letter)) => {
                (Self::guess(text), false)
            }
            _ if plain * 10 >= len * 9 && len >= 12 && kinds >= 3 => (Self::Dna, false),
            Self::Dna if plain * 2 >= len => (Self::Dna, plain * 10 < len * 7),
            Self::Dna => (Self::Protein, true),
            Self::Protein => (Self::Protein, plain * 10 >= len * 8),
        }
    }

    /// Refuses a sequence of `file` that has a letter outside this alphabet.
    pub(crate) fn check(self, file: &str, text: &[u8], label: impl Fn() -> Label) -> Result<()> {
        // No early exit, so that the test is vectorised.
        let has_stray = self == Self::Dna
            && text.iter().fold(false, |any, &letter| any | !Self::is_nucleotide(letter));
        let stray = has_stray
            .then(|| text.iter().position(|&letter| !Self::is_nucleotide(letter)))
            .flatten();
        stray.map_or(Ok(()), |place| {
            let cause =
                format!("{:?} at position {} is not a nucleotide", text[place] as char, place + 1);
            Err(Error::input(file, cause)
                .in_record(label().id())
                .help("proteins seem to be mixed with DNA"))
        })
    }

    /// Whether `letter` is a nucleotide or an IUPAC code for several.
    pub(crate) fn is_nucleotide(letter: u8) -> bool {
        NUCLEOTIDES >> code(letter) & 1 == 1
    }
}
