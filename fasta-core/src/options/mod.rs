//! What a search is asked to do, and which requests make sense.

mod choices;
mod declare;
mod habits;
mod kind;
mod settings;
mod spelling;
mod start;
mod validate;

pub(crate) use choices::Origin;
pub use choices::{FurtherAlignments, Method, RankBy, StartProfile, Strands};
pub use declare::Declared;
pub use habits::Habits;
pub(crate) use kind::Kind;
pub use settings::Options;
pub use spelling::{flag_of, with_flags};
pub(crate) use validate::{check, check_for_kind, ignored_options};
