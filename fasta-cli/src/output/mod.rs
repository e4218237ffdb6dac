//! Where results go. A file appears under its name only when it is complete.

mod partial;
mod target;
#[cfg(unix)]
mod unix;
mod writer;

pub use writer::{Output, unless_closed_pipe};
