//! `explain` and `compare`, which take pairs through the stages after a search has aligned them.

mod compare;
mod explain;

pub use compare::{Comparison, compare};
pub use explain::{Explanation, explain};
