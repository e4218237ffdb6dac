//! The reports of the linked names, such as `ssearch36`.
//!
//! Parsers count lines, so these have the lines of the FASTA package's reports in the same places.
//! Where the original prints a number that this program does not have, they say `NA`.

mod blast;
mod frame;
mod gaps;
mod histogram;
mod hits;
mod keyed;
mod page;
mod pair;
mod readable;
mod summary;
mod writer;

pub(in crate::report) use writer::{end, query};
