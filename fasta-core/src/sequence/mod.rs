//! Alphabets and encoded residues.
//!
//! *Text* is residues as the file had them: ASCII letters in either case, and `*`.
//! A [`Code`] is a residue as the kernels take it.

mod alphabet;
mod block;
mod composition;
pub(crate) mod mask;
pub(crate) mod translate;

pub use alphabet::Alphabet;
pub use block::Label;
pub(crate) use block::{Block, Record, Stored, checksum};
pub(crate) use composition::Composition;

/// A residue as a number below [`CODES`]: `A` to `Z` are 1 to 26 and `*` is 27, in any alphabet.
pub(crate) type Code = u8;

/// Size of a table indexed by [`Code`].
pub(crate) const CODES: usize = 32;

/// Fills the space around sequences. No alignment gains by crossing it.
pub(crate) const PAD: Code = 0;

/// The code of a letter or `*`.
#[inline(always)]
pub(crate) const fn code(letter: u8) -> Code {
    if letter == b'*' { 27 } else { letter & 31 }
}

/// The upper-case letter of a code.
pub(crate) const fn letter(code: Code) -> u8 {
    if code == 27 { b'*' } else { code | 64 }
}

/// Every code that stands for a residue.
pub(crate) fn residue_codes() -> impl Iterator<Item = Code> + Clone {
    1..=27
}

pub(crate) fn encode(text: &[u8]) -> Vec<Code> {
    text.iter().map(|&letter| code(letter)).collect()
}

/// Ranges of `step + overlap` that start every `step` and together cover `0..len`.
pub(crate) fn windows(
    len: usize,
    step: usize,
    overlap: usize,
) -> impl Iterator<Item = std::ops::Range<usize>> {
    let starts = (0..len.saturating_sub(overlap).max(1)).step_by(step);
    starts.map(move |start| start..len.min(start + step + overlap))
}
