//! What a search is asked to do, and which requests make sense.

mod focus;
mod habits;
mod kind;
mod settings;
mod start;
mod validate;

pub use focus::{DotRule, Focus};
pub(crate) use focus::{is_wanted, not_found};
pub use habits::Habits;
pub(crate) use kind::Kind;
pub use settings::{FurtherAlignments, Method, Options, Strands};
pub(crate) use start::Origin;
pub use start::StartProfile;
pub(crate) use validate::{idle_options, refuse_misfits};
