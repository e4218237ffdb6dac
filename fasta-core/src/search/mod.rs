//! Searches. Each folder imports only from those above it:
//!
//! | folder | job |
//! | --- | --- |
//! | [`request`] | what is asked |
//! | [`found`] | what is found |
//! | [`query`] | a query, prepared for every stage |
//! | [`part`] | a share of the library, prepared likewise |
//! | [`gather`] | one query's best hits, from all workers |
//! | [`pipeline`] | one query against one part |
//! | [`run`] | batches, rounds and workers |
//! | [`commands`] | compare, explain, merge and align |

mod pipeline;
mod run;
mod top_hits;

use crate::options::Options;
use crate::results::{FoundBefore, QueryResult};
use run::{Run, widened};

use crate::error::{Error, Result};
use crate::input::Source;

const MAX_THREADS: usize = 4096;

/// A search, ready to run.
pub struct Search<'a> {
    pub(crate) options: Options,
    /// What a heuristic found, when this is the exact search that it is compared with.
    pub(crate) found_before: Option<FoundBefore>,
    on_progress: Box<dyn Fn(Option<f64>) + Sync + 'a>,
    pub(crate) on_note: Box<dyn Fn(&str) + Sync + 'a>,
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
        self.options.check_evalues()?;
        Run::new(self, &widened(&self.options)?, self.threads()?, queries, library)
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
