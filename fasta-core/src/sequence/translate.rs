//! Genetic codes.

use crate::error::{Error, Result};

const TABLES: &str = include_str!("genetic_codes.tsv");

/// The bases that an IUPAC letter stands for, as bits: A 1, C 2, G 4, T 8. Others stand for all.
pub(crate) const fn bases(letter: u8) -> u8 {
    match letter.to_ascii_uppercase() {
        b'A' => 1,
        b'C' => 2,
        b'M' => 3,
        b'G' => 4,
        b'R' => 5,
        b'S' => 6,
        b'V' => 7,
        b'T' | b'U' => 8,
        b'W' => 9,
        b'Y' => 10,
        b'H' => 11,
        b'K' => 12,
        b'D' => 13,
        b'B' => 14,
        _ => 15,
    }
}

/// One of NCBI's genetic codes.
#[derive(Clone, Debug)]
pub(crate) struct GeneticCode {
    /// The amino acid of each codon, in the order AAA, AAC, AAG, AAT, ACA and so on.
    pub amino_acids: &'static [u8],
}

impl GeneticCode {
    pub fn new(number: u8) -> Result<Self> {
        let rows = || TABLES.lines().skip(1).filter_map(|line| line.split_once('\t'));
        let Some((_, row)) = rows().find(|row| row.0.parse() == Ok(number)) else {
            let known: Vec<_> = rows().map(|row| row.0).collect();
            return Err(Error::usage(format_args!("there is no genetic code {number}"))
                .help(format_args!("NCBI's codes are {}", known.join(", "))));
        };
        Ok(Self { amino_acids: &row.as_bytes()[..64] })
    }

    pub fn standard() -> Self {
        Self::new(1).expect("the standard code is in the table")
    }

    /// The numbers, from 0 to 63, of the codons for `amino_acid`.
    pub fn codons(&self, amino_acid: u8) -> impl Iterator<Item = usize> + '_ {
        (0..64).filter(move |&codon| self.amino_acids[codon] == amino_acid)
    }
}
