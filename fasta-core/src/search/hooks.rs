//! How a caller follows a search, and stops it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::error::{Error, Result};

/// Stops searches from another thread. Clones are the same switch.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// A switch that has not been thrown.
    pub fn new() -> Self {
        Self::default()
    }

    /// Has each search that was given this switch end with [`ErrorKind::Cancelled`], as soon as its
    /// workers have finished the pairs that they are aligning.
    ///
    /// [`ErrorKind::Cancelled`]: crate::ErrorKind::Cancelled
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub(super) fn check(&self) -> Result<()> {
        if self.0.load(Ordering::Relaxed) { Err(Error::cancelled()) } else { Ok(()) }
    }
}

pub(crate) struct Hooks<'a> {
    pub on_progress: Box<dyn Fn(Option<f64>) + Sync + 'a>,
    pub on_note: Box<dyn Fn(&str) + Sync + 'a>,
    pub cancel: Cancel,
}

impl Default for Hooks<'_> {
    fn default() -> Self {
        Self { on_progress: Box::new(|_| ()), on_note: Box::new(|_| ()), cancel: Cancel::new() }
    }
}
