//! Where results go. A file appears under its name only when it is complete.

mod names;
mod partial;
mod target;
#[cfg(unix)]
mod unix;
mod writer;

pub use names::FileNames;
pub use writer::{Output, unless_closed_pipe};
