//! Searches.
//!
//! - What is asked: [`options`], [`extras`], [`kind`], [`setup`], [`query`].
//! - The driver: [`run`], [`rounds`], [`workers`], [`part`].
//! - Each worker's task: [`pipeline`], which calls [`gates`] and then [`pair`].
//! - What is found: [`best`], [`cutoffs`], [`result`], [`alignment`].
//! - Commands built on a search: [`compare`], [`explain`], [`shards`]; and [`pairwise`].

pub(crate) mod alignment;
pub(crate) mod audit;
mod best;
mod blast;
mod chance;
pub(crate) mod compare;
pub(crate) mod cutoffs;
pub(crate) mod dots;
pub(crate) mod explain;
mod extras;
mod floors;
mod gates;
pub(crate) mod histogram;
pub(crate) mod insight;
pub(crate) mod kind;
mod layout;
mod misfits;
mod options;
mod pair;
pub(crate) mod pairwise;
mod part;
mod pipeline;
pub(crate) mod profiles;
mod query;
mod regions;
pub(crate) mod result;
mod rounds;
mod run;
mod setup;
pub(crate) mod shards;
mod side;
mod spill;
#[cfg(test)]
mod stage_bench;
mod trace;
mod workers;

pub use alignment::Alignment;
pub use cutoffs::Repeats;
pub use options::{Method, Options, Strands};
pub use result::{Hit, QueryResult};
use run::Run;
pub use side::Side;

use crate::error::{Error, Result};
use crate::input::Source;

const MAX_THREADS: usize = 4096;

/// A search, ready to run.
pub struct Search<'a> {
    options: Options,
    /// What a heuristic found, when this is the exact search that it is compared with.
    found_before: Option<compare::Found>,
    on_progress: Box<dyn Fn(Option<f64>) + Sync + 'a>,
    on_note: Box<dyn Fn(&str) + Sync + 'a>,
}

impl<'a> Search<'a> {
    /// A search with these options.
    pub fn new(options: Options) -> Self {
        Self {
            options,
            found_before: None,
            on_progress: Box::new(|_| ()),
            on_note: Box::new(|_| ()),
        }
    }

    /// Has `callback` told, from any thread, the share of the work that is done: from 0 to 1, or
    /// `None` while a pipe hides how much there is.
    pub fn on_progress(mut self, callback: impl Fn(Option<f64>) + Sync + 'a) -> Self {
        self.on_progress = Box::new(callback);
        self
    }

    /// Has `callback` told what the user should know, such as that empty records were skipped.
    pub fn on_note(mut self, callback: impl Fn(&str) + Sync + 'a) -> Self {
        self.on_note = Box::new(callback);
        self
    }

    /// Searches `library` with each of `queries`, and hands `on_result` their results in order.
    pub fn run(
        &self,
        queries: &Source,
        library: &Source,
        mut on_result: impl FnMut(QueryResult) -> Result<()>,
    ) -> Result<()> {
        Run::new(self, &rounds::widened(&self.options)?, self.threads()?, queries, library)
            .all(&mut on_result)
    }

    fn threads(&self) -> Result<usize> {
        match self.options.threads {
            None => Ok(std::thread::available_parallelism().map_or(1, usize::from)),
            Some(threads @ 1..=MAX_THREADS) => Ok(threads),
            Some(threads) => {
                Err(Error::usage(format_args!("{threads} threads: use 1 to {MAX_THREADS}")))
            }
        }
    }
}
