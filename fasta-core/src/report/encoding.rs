//! An alignment in one word: CIGAR and BTOP.

use std::fmt::Write;

use crate::results::{Alignment, cigar_of, mark, runs};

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
            alignment.operations().zip(alignment.marks.bytes()).map(|(operation, mark)| {
                let kind = "IDFR"
                    .find(if operation == 'N' { 'D' } else { operation })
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
