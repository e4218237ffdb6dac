//! Residues as the small numbers that kernels take.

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
