//! Dynamic programming: scalar references, vector kernels and traceback.
//!
//! For Smith-Waterman, [`reference`] is scalar, [`across`] scores many subjects side by side,
//! [`striped`] and [`floating`] take one pair, and [`Aligner`] chooses among them.
//!
//! The query runs down the rows (`i`) and the subject along the columns (`j`). Diagonal `d` holds
//! the cells with `j - i == d`. All ranges are 0-based and half-open.

pub(crate) mod across;
mod aligner;
pub(crate) mod band;
mod carry;
mod ceiling;
pub(crate) mod chained;
mod coverage;
mod depths;
mod diagonals;
mod end;
mod estimate;
mod floating;
pub(crate) mod frameshift;
mod global;
mod kept;
pub(crate) mod lane_set;
pub(crate) mod linear;
mod mode;
mod path;
mod peak;
pub(crate) mod reference;
mod scored;
pub(crate) mod separate;
pub(crate) mod sites;
mod striped;
pub(crate) mod table;
#[cfg(test)]
mod tests;
mod traceback;
pub(crate) mod trim;

pub(crate) use aligner::{ANY_SCORE, Aligner};
pub(crate) use coverage::{Block, Coverage, Novelty};
pub(crate) use diagonals::Band;
pub(crate) use end::End;
use end::NEVER;
pub(crate) use kept::{MAX_KEPT, ROWS_OF_PADDING};
pub use mode::Mode;
pub(crate) use path::{Path, Step};
pub(crate) use peak::Peak;
pub(crate) use scored::{Column, ScoredPath};
