//! The commands that are built on a search, or on its parts.

mod compare;
mod explain;
mod pairwise;
mod shards;

pub(crate) use compare::Comparison;
pub use compare::compare;
pub(crate) use explain::Explanation;
pub use explain::explain;
pub(crate) use pairwise::{Aligned, PrintedTable};
pub use pairwise::{Pairwise, Wanted};
pub use shards::{PartWriter, merge};
