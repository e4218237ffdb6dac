//! What a search is asked to do.

mod extras;
mod focus;
mod kind;
mod misfits;
mod options;
mod start;

pub use extras::Repeats;
pub use focus::{DotRule, Focus};
pub(crate) use focus::{is_wanted, not_found};
pub(crate) use kind::Kind;
pub(crate) use misfits::{idle_options, refuse_misfits};
pub use options::{Method, Options, Strands};
pub use start::Start;
