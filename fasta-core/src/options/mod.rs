//! What a search is asked to do, and which requests make sense.

mod habits;
mod kind;
mod settings;
mod start;
mod validate;

pub use habits::Habits;
pub(crate) use kind::Kind;
pub(crate) use settings::Origin;
pub use settings::{FurtherAlignments, Method, Options, RankBy, StartProfile, Strands};
pub(crate) use validate::{check, check_for_kind, ignored_options};
