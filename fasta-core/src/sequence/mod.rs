//! Alphabets and encoded residues.
//!
//! *Text* is residues as the file had them: ASCII letters in either case, and `*`.
//! A [`Code`] is a residue as the kernels take it.

mod accession;
mod alphabet;
mod block;
mod codes;
mod composition;
mod covered;
pub(crate) mod mask;
pub(crate) mod translate;
mod windows;

pub(crate) use accession::Accession;
pub use alphabet::Alphabet;
pub use block::Label;
pub(crate) use block::{Block, Record, Stored, TITLE_SEPARATOR, checksum};
pub(crate) use codes::{CODES, Code, PAD, code, encode, letter, residue_codes};
pub(crate) use composition::Composition;
pub(crate) use covered::Covered;
pub(crate) use windows::windows;
