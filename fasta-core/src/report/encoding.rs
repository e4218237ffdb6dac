//! An alignment in one word: CIGAR and BTOP.

use std::fmt::Write;

use crate::results::{Alignment, mark};

/// Runs of equal `symbols`, with their lengths.
pub(super) fn runs(symbols: impl Iterator<Item = char>) -> Vec<(usize, char)> {
    let mut runs: Vec<(usize, char)> = Vec::new();
    for symbol in symbols {
        match runs.last_mut() {
            Some((len, last)) if *last == symbol => *len += 1,
            _ => runs.push((1, symbol)),
        }
    }
    runs
}

/// Each column as SAM has it: `I` is a query residue that the subject lacks, `D` the reverse.
/// `F` and `R` are the frameshifts `/` and `\`.
pub(super) fn operations(alignment: &Alignment) -> impl Iterator<Item = char> + '_ {
    alignment.columns().map(|column| match column {
        (b'/', _, _) | (_, b'/', _) => 'F',
        (b'\\', _, _) | (_, b'\\', _) => 'R',
        (b'-', _, _) => 'D',
        (_, b'-', _) => 'I',
        _ => 'M',
    })
}

/// Runs as their length and then their symbol.
pub(super) fn cigar_of(symbols: impl Iterator<Item = char>) -> String {
    runs(symbols).iter().map(|(len, symbol)| format!("{len}{symbol}")).collect()
}

pub(crate) fn cigar(alignment: &Alignment) -> String {
    cigar_of(operations(alignment))
}

pub(super) fn gap_openings(alignment: &Alignment) -> usize {
    runs(operations(alignment)).iter().filter(|run| matches!(run.1, 'I' | 'D')).count()
}

/// BLAST's traceback operations: counts of identities, and both letters of every other column.
pub(super) fn btop(alignment: &Alignment) -> String {
    let mut text = String::new();
    let mut identical = 0;
    for (query, subject, mark) in alignment.columns() {
        if mark == mark::IDENTICAL {
            identical += 1;
            continue;
        }
        if identical > 0 {
            _ = write!(text, "{}", std::mem::take(&mut identical));
        }
        text.extend([query, subject].map(|letter| letter.to_ascii_uppercase() as char));
    }
    if identical > 0 {
        _ = write!(text, "{identical}");
    }
    text
}

/// fasta36's encodings, in which `I` and `D` are the other way round.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Code {
    Short,
    Cigar,
    ShortWithMismatches,
    CigarWithMismatches,
    Btop,
}

impl Code {
    pub fn of(self, alignment: &Alignment) -> String {
        let (symbols, is_short) = match self {
            Self::Btop => return btop(alignment),
            Self::Short => (b"==-+/\\", true),
            Self::ShortWithMismatches => (b"=x-+/\\", true),
            Self::Cigar => (b"MMDIFR", false),
            Self::CigarWithMismatches => (b"MXDIFR", false),
        };
        let symbols =
            operations(alignment).zip(alignment.marks.bytes()).map(|(operation, mark)| {
                let kind = "IDFR"
                    .find(operation)
                    .map_or(usize::from(mark != mark::IDENTICAL), |gap| 2 + gap);
                char::from(symbols[kind])
            });
        if is_short {
            runs(symbols).iter().map(|(len, symbol)| format!("{symbol}{len}")).collect()
        } else {
            cigar_of(symbols)
        }
    }
}

/// `:` for identical residues, `.` for similar ones.
pub(super) fn match_symbol(mark: u8) -> char {
    match mark {
        mark::IDENTICAL => ':',
        mark::POSITIVE | mark::ZERO => '.',
        _ => ' ',
    }
}
