//! What a search found, as reports take it.

mod alignment;
mod counts;
mod covered;
mod cutoffs;
mod evidence;
mod parameters;
mod result;
mod side;

pub use alignment::Alignment;
pub(crate) use alignment::{FoundBefore, Key, Rank, Significance, mark, pair_mark};
pub(crate) use counts::{Counts, Gate};
pub(crate) use covered::Covered;
pub(crate) use cutoffs::Cutoffs;
pub(crate) use evidence::{Audit, Axis, Dots, GateScore, Insight, ShownRun, Stretch};
pub(crate) use parameters::Parameters;
pub(crate) use result::{Bar, Discount};
pub use result::{Hit, QueryResult};
pub use side::Side;
