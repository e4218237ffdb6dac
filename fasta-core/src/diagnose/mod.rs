//! `explain` and `compare`, which take pairs through the stages after a search has aligned them.

mod axis;
mod compare;
mod details;
mod dots;
mod explain;
mod focus;
mod matched;

pub(crate) use axis::Axis;
pub use compare::{Comparison, compare};
pub(crate) use details::{Details, Stretch};
pub(crate) use dots::Dots;
pub use explain::{Explanation, explain};
pub use focus::{DotRule, Focus};
