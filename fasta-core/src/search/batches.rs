//! Reads the queries in batches. Each batch takes one pass over the library, or one for each round.

use super::hooks::Hooks;
use super::library::LibraryInput;
use super::passes::Passes;
use super::rounds;
use crate::error::{Error, Result};
use crate::input::{Reader, Source};
use crate::options::Options;
use crate::query::Query;
use crate::results::{DiscountNote, QueryResult};
use crate::sequence::Record;
use crate::threads;

/// A batch ends at this many queries, or this many of their residues.
struct BatchSize {
    queries: usize,
    residues: usize,
}

const USUAL_BATCH: BatchSize = BatchSize { queries: 2048, residues: 300_000 };

/// A pass over a table of words costs much the same for any batch, so this one holds the proteome
/// of a bacterium.
const FAST_BATCH: BatchSize = BatchSize { queries: 16_384, residues: 2_000_000 };

/// The whole search. `options` have been checked.
pub(super) fn search_in_batches(
    options: &Options,
    hooks: &Hooks,
    queries: &Source,
    library: LibraryInput,
    on_result: &mut dyn FnMut(Option<&Query>, QueryResult) -> Result<()>,
) -> Result<()> {
    let of_rounds = rounds::options_of_rounds(options);
    let mut passes = Passes::new(&of_rounds, hooks, queries.name(), library);
    let mut discounts = DiscountNote::default();
    let mut report = |query: Option<&Query>, result: QueryResult| {
        discounts.add(&result);
        on_result(query, result)
    };

    let (mut done, mut notes) = (0.0, Vec::new());
    for batch in batches(queries, if options.fast { FAST_BATCH } else { USUAL_BATCH }) {
        let Batch { records, share, last_notes } = batch?;
        if options.habits.takes_one_query && (records.len() > 1 || last_notes.is_none()) {
            return Err(Error::several_queries());
        }
        let has_given_size = options.library_size.or(options.habits.library_residues).is_some();
        if last_notes.is_none() || has_given_size || options.iterations > 1 {
            passes.library.make_rereadable()?;
        }
        let span = share.map(|after| [done, after]);
        if options.iterations > 1 {
            let results = rounds::iterate(&mut passes, options, records, span)?;
            results.into_iter().try_for_each(|result| report(None, result))?;
        } else {
            let batch = records.into_iter().map(|record| (record, None)).collect();
            passes.search(batch, span, &mut |query, result| report(Some(query), result))?;
        }
        done = share.unwrap_or(done);
        notes.extend(last_notes.into_iter().flatten());
    }
    discounts
        .text()
        .iter()
        .filter(|_| options.shard.is_none())
        .for_each(|note| (hooks.on_note)(note));
    notes.iter().chain(passes.library_notes()).for_each(|note| (hooks.on_note)(note));
    Ok(())
}

struct Batch {
    records: Vec<Record>,
    /// The share of the queries up to its end, if that is known.
    share: Option<f64>,
    /// In the last batch, what the user should know about the file.
    last_notes: Option<Vec<String>>,
}

/// Reads batches, up to the first error.
struct BatchReader {
    /// None after the last batch.
    reader: Option<Reader>,
    /// The first query of the next batch, if it has been read.
    next: Option<Record>,
    size: BatchSize,
}

impl BatchReader {
    fn read(&mut self, mut reader: Reader) -> Result<Option<Batch>> {
        let mut next = self.next.take().map_or_else(|| reader.query(), |next| Ok(Some(next)))?;
        let (mut records, mut residues) = (Vec::new(), 0);
        while let Some(record) =
            next.take_if(|_| records.len() < self.size.queries && residues < self.size.residues)
        {
            residues += record.text.len();
            records.push(record);
            next = reader.query()?;
        }
        if next.is_none() {
            let last = Batch { records, share: Some(1.0), last_notes: Some(reader.notes()) };
            return Ok(Some(last).filter(|last| !last.records.is_empty()));
        }
        let share = reader.share();
        (self.reader, self.next) = (Some(reader), next);
        Ok(Some(Batch { records, share, last_notes: None }))
    }
}

impl Iterator for BatchReader {
    type Item = Result<Batch>;

    fn next(&mut self) -> Option<Self::Item> {
        let reader = self.reader.take()?;
        self.read(reader).transpose()
    }
}

/// The batches of `queries`. Those after the first are read while the one before is searched.
fn batches(queries: &Source, size: BatchSize) -> Box<dyn Iterator<Item = Result<Batch>>> {
    let mut reader = BatchReader { reader: Some(Reader::new(queries)), next: None, size };
    let first = reader.next().into_iter();
    match reader.reader {
        Some(_) => Box::new(first.chain(threads::in_advance(reader))),
        None => Box::new(first),
    }
}
