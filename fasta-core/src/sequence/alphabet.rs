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

/// A bit for the code of each nucleotide letter: IUPAC's, X, and I for inosine.
const NUCLEOTIDES: u32 = {
    let mut letters: &[u8] = b"ACGTURYMWSKDHVBNXI";
    let mut bits = 0;
    while let [letter, rest @ ..] = letters {
        bits |= 1 << code(*letter);
        letters = rest;
    }
    bits
};

/// A shorter sequence is never plainly DNA, since a peptide may have the same letters by chance.
const MIN_PLAIN_DNA: usize = 12;

/// How often each letter occurs in a sequence, in either case.
struct LetterCounts {
    by_code: [u64; CODES],
    len: u64,
}

impl LetterCounts {
    fn new(text: &[u8]) -> Self {
        let mut by_code = [0; CODES];
        text.iter().for_each(|&letter| by_code[usize::from(code(letter))] += 1);
        Self { by_code, len: text.len() as u64 }
    }

    fn of(&self, letters: &[u8]) -> u64 {
        letters.iter().map(|&letter| self.by_code[usize::from(code(letter))]).sum()
    }

    /// The percentage of the sequence that is one of `letters`, rounded down.
    fn percent(&self, letters: &[u8]) -> u64 {
        (self.of(letters) * 100).checked_div(self.len).unwrap_or(100)
    }

    /// How many of the four bases occur.
    fn bases(&self) -> usize {
        [&b"A"[..], b"C", b"G", b"TU"].iter().filter(|base| self.of(base) > 0).count()
    }

    fn are_nucleotides(&self) -> bool {
        (0..CODES).all(|code| self.by_code[code] == 0 || NUCLEOTIDES >> code & 1 == 1)
    }

    /// I is far more often isoleucine than inosine, so a sequence that has it must also be composed
    /// like a degenerate primer: of bases, and of the commonest codes for several.
    fn could_be_dna(&self) -> bool {
        let is_like_primer = self.len >= MIN_PLAIN_DNA as u64
            && self.bases() >= 3
            && self.percent(b"ACGTU") >= 50
            && self.percent(b"ACGTUNIRY") >= 80;
        self.are_nucleotides() && (self.of(b"I") == 0 || is_like_primer)
    }
}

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
    pub(crate) const fn canonical(self, residue: Code) -> Code {
        match (self, super::letter(residue)) {
            (Self::Protein, b'U') => code(b'C'),
            (Self::Protein, b'O') => code(b'K'),
            (Self::Dna, b'U') => code(b'T'),
            (Self::Dna, b'X' | b'I') => code(b'N'),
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
        let letters = LetterCounts::new(text);
        let is_dna = if letters.could_be_dna() && (letters.of(b"I") == 0 || letters.bases() == 4) {
            letters.percent(b"ACGTUNI") >= 70
        } else {
            letters.percent(b"ACGTUN") >= 95
        };
        if is_dna { Self::Dna } else { Self::Protein }
    }

    /// What a query is made of, and whether that is in doubt. Where the letters allow both, it is
    /// taken to be like the `library`, unless it is plainly DNA.
    pub(crate) fn of_query(text: &[u8], library: Self) -> (Self, bool) {
        let letters = LetterCounts::new(text);
        let plain = letters.percent(b"ACGTUN");
        if !letters.could_be_dna() {
            let guess = Self::guess(text);
            let could_be_primer = library == Self::Dna && letters.are_nucleotides() && plain >= 50;
            return (guess, guess == Self::Protein && could_be_primer);
        }
        match library {
            _ if plain >= 90 && text.len() >= MIN_PLAIN_DNA && letters.bases() >= 3 => {
                (Self::Dna, false)
            }
            Self::Dna if plain >= 50 => {
                (Self::Dna, plain < 70 || (letters.of(b"I") > 0 && letters.bases() < 4))
            }
            Self::Dna => (Self::Protein, true),
            Self::Protein => (Self::Protein, plain >= 80),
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

    /// Whether `letter` is a nucleotide, inosine, or an IUPAC code for several nucleotides.
    pub(crate) fn is_nucleotide(letter: u8) -> bool {
        NUCLEOTIDES >> code(letter) & 1 == 1
    }
}
