//! The public way to run a search.

use super::batches::search_in_batches;
use super::hooks::{Cancel, Hooks};
use super::library::{Library, LibraryInput};
use super::passes::Passes;
use crate::error::Result;
use crate::input::Source;
use crate::options::{self, Options};
use crate::query::Query;
use crate::results::QueryResult;
use crate::sequence::Record;

/// A search, ready to run.
pub struct Search<'a> {
    pub(crate) options: Options,
    pub(crate) hooks: Hooks<'a>,
}

impl<'a> Search<'a> {
    /// A search with these options.
    pub fn new(options: Options) -> Self {
        Self { options, hooks: Hooks::default() }
    }

    /// Has `callback` told, from any thread, the share of the work that is done: from 0 to 1, or
    /// `None` while a pipe hides how much there is.
    pub fn on_progress(mut self, callback: impl Fn(Option<f64>) + Sync + 'a) -> Self {
        self.hooks.on_progress = Box::new(callback);
        self
    }

    /// Has `callback` told what the user should know, such as that empty records were skipped.
    pub fn on_note(mut self, callback: impl Fn(&str) + Sync + 'a) -> Self {
        self.hooks.on_note = Box::new(callback);
        self
    }

    /// Lets `cancel` stop the search.
    pub fn cancel_with(mut self, cancel: &Cancel) -> Self {
        self.hooks.cancel = cancel.clone();
        self
    }

    /// Searches `library` with each of `queries`, and hands `on_result` their results in order.
    /// The library is streamed, so it may be larger than memory.
    pub fn run(
        &self,
        queries: &Source,
        library: &Source,
        mut on_result: impl FnMut(QueryResult) -> Result<()>,
    ) -> Result<()> {
        self.start(queries, LibraryInput::Streamed(library.clone()), &mut |_, result| {
            on_result(result)
        })
    }

    /// The same as [`Self::run`], with a library that is already in memory.
    pub fn run_on(
        &self,
        queries: &Source,
        library: &Library,
        mut on_result: impl FnMut(QueryResult) -> Result<()>,
    ) -> Result<()> {
        self.run_with_queries(queries, library, &mut |_, result| on_result(result))
    }

    /// Hands over each result with its prepared query, unless the search is iterated.
    pub(crate) fn run_with_queries(
        &self,
        queries: &Source,
        library: &Library,
        on_result: &mut dyn FnMut(Option<&Query>, QueryResult) -> Result<()>,
    ) -> Result<()> {
        self.start(queries, LibraryInput::Loaded(library), on_result)
    }

    /// Searches with one query that has been read already.
    pub(crate) fn run_with_record(
        &self,
        record: Record,
        query_file: &str,
        library: &Library,
        on_result: &mut dyn FnMut(&Query, QueryResult) -> Result<()>,
    ) -> Result<()> {
        options::check(&self.options)?;
        let mut passes =
            Passes::new(&self.options, &self.hooks, query_file, LibraryInput::Loaded(library));
        passes.search(vec![(record, None)], Some([0.0, 1.0]), on_result)
    }

    fn start(
        &self,
        queries: &Source,
        library: LibraryInput,
        on_result: &mut dyn FnMut(Option<&Query>, QueryResult) -> Result<()>,
    ) -> Result<()> {
        options::check(&self.options)?;
        search_in_batches(&self.options, &self.hooks, queries, library, on_result)
    }
}
