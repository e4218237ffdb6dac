//! Genetic codes, strands and reading frames.

use std::ops::Range;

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

/// [`bases`] by a letter's last five bits.
const BASES: [u8; 32] = {
    let mut table = [0; 32];
    let mut code = 0;
    while code < 32 {
        table[code] = bases(code as u8 | 64);
        code += 1;
    }
    table
};

/// The other strand of `text`, read in its own direction. Case and gaps are kept.
pub(crate) fn reverse_complement(text: &[u8]) -> Vec<u8> {
    let complement = |&letter: &u8| {
        if letter.is_ascii_alphabetic() {
            b"@TVGHEFCDIJMLKNOPQYSAABWXRZ[[[[["[usize::from(letter & 31)] | letter & 32
        } else {
            letter
        }
    };
    text.iter().rev().map(complement).collect()
}

/// The number of bases by which two codons differ, given their numbers.
pub(crate) fn changes(a: usize, b: usize) -> usize {
    [3, 12, 48].iter().filter(|&&base| (a ^ b) & base != 0).count()
}

/// A way to read a sequence: as it is, or on the other strand, and perhaps in codons.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Reading {
    pub is_reverse: bool,
    /// For a translation, the bases before its first codon: 0, 1 or 2.
    pub frame: Option<u8>,
}

impl Reading {
    /// The three translations of a strand.
    pub fn frames(is_reverse: bool) -> [Self; 3] {
        [0, 1, 2].map(|frame| Self { is_reverse, frame: Some(frame) })
    }

    /// The strand itself.
    pub fn strand(self) -> Self {
        Self { frame: None, ..self }
    }

    pub fn of(self, text: &[u8], code: &GeneticCode) -> Vec<u8> {
        let strand = if self.is_reverse { reverse_complement(text) } else { text.to_vec() };
        match self.frame {
            None => strand,
            Some(frame) => strand[strand.len().min(frame.into())..]
                .chunks_exact(3)
                .map(|codon| code.translate(codon))
                .collect(),
        }
    }

    /// Where a range of what is read lies in the `len` residues that it was read from.
    pub fn place(self, range: Range<usize>, len: usize) -> Range<usize> {
        let [start, end] = [range.start, range.end]
            .map(|place| self.frame.map_or(place, |frame| len.min(3 * place + usize::from(frame))));
        if self.is_reverse { len - end..len - start } else { start..end }
    }
}

/// One of NCBI's genetic codes.
#[derive(Clone, Debug)]
pub(crate) struct GeneticCode {
    /// The amino acid of each codon, in the order AAA, AAC, AAG, AAT, ACA and so on.
    pub amino_acids: &'static [u8],
    /// The same for codons of any three sets of [`bases`]: X where they disagree.
    by_bases: Vec<u8>,
}

impl GeneticCode {
    pub fn new(number: u8) -> Result<Self> {
        let rows = || TABLES.lines().skip(1).filter_map(|line| line.split_once('\t'));
        let Some((_, row)) = rows().find(|row| row.0.parse() == Ok(number)) else {
            let known: Vec<_> = rows().map(|row| row.0).collect();
            return Err(Error::usage(format_args!("there is no genetic code {number}"))
                .help(format_args!("NCBI's codes are {}", known.join(", "))));
        };
        let amino_acids = &row.as_bytes()[..64];
        let mut by_bases = vec![0; 1 << 12];
        let with = |base: usize| (1..16).filter(move |set| set >> (base % 4) & 1 == 1);
        for (codon, &amino_acid) in amino_acids.iter().enumerate() {
            for sets in with(codon >> 4).flat_map(|a| {
                with(codon >> 2).flat_map(move |b| with(codon).map(move |c| a << 8 | b << 4 | c))
            }) {
                let known: &mut u8 = &mut by_bases[sets];
                *known = if *known == 0 || *known == amino_acid { amino_acid } else { b'X' };
            }
        }
        Ok(Self { amino_acids, by_bases })
    }

    pub fn standard() -> Self {
        Self::new(1).expect("the standard code is in the table")
    }

    /// The amino acid of three letters.
    #[inline]
    pub fn translate(&self, codon: &[u8]) -> u8 {
        let set = |letter: u8| usize::from(BASES[usize::from(letter & 31)]);
        self.by_bases[set(codon[0]) << 8 | set(codon[1]) << 4 | set(codon[2])]
    }

    /// The numbers, from 0 to 63, of the codons for `amino_acid`.
    pub fn codons(&self, amino_acid: u8) -> impl Iterator<Item = usize> + '_ {
        (0..64).filter(move |&codon| self.amino_acids[codon] == amino_acid)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn frames_read_codons_on_either_strand() {
        let read = |number, is_reverse, frame| {
            Reading { is_reverse, frame }.of(b"AUGTGAGCNTTRaNt", &GeneticCode::new(number).unwrap())
        };
        assert_eq!(
            [read(1, false, Some(0)), read(2, false, Some(0)), read(1, true, Some(1))],
            [&b"M*ALX"[..], b"MWALX", b"XXAH"]
        );
        assert_eq!(read(1, true, None), b"aNtYAANGCTCACAT");
        assert_eq!(Reading { is_reverse: true, frame: Some(1) }.place(2..4, 15), 2..8);
    }
}
