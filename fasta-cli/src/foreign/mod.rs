//! Command lines that were written for BLAST or DIAMOND.
//!
//! [`flags`] says what each flag means here, and [`translation`] makes a `fasta search` of them.
//! Under one of BLAST's names that is run ([`stand_in`]), and otherwise it is printed ([`hint`]).

mod flags;
mod hint;
mod scoring;
mod stand_in;
mod translation;

pub use hint::refuse;
pub use stand_in::stand_in;
