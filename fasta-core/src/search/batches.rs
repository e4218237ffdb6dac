//! Reads the queries in batches. Each batch takes one pass over the library, or one for each round.

use super::hooks::Hooks;
use super::library::LibraryInput;
use super::passes::Passes;
use super::rounds;
use crate::error::Result;
use crate::input::{Reader, Source};
use crate::options::Options;
use crate::query::Query;
use crate::results::{DiscountNote, QueryResult};
use crate::sequence::Record;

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

    let mut reader = Reader::new(queries);
    let mut next = reader.query()?;
    let mut done = 0.0;
    while next.is_some() {
        let batch = read_batch(
            &mut reader,
            &mut next,
            if options.fast { FAST_BATCH } else { USUAL_BATCH },
        )?;
        if next.is_some() || options.library_size.is_some() || options.iterations > 1 {
            passes.library.make_rereadable()?;
        }
        let done_after = if next.is_some() { reader.share() } else { Some(1.0) };
        let span = done_after.map(|after| [done, after]);
        if options.iterations > 1 {
            let results = rounds::iterate(&mut passes, options, batch, span)?;
            results.into_iter().try_for_each(|result| report(None, result))?;
        } else {
            let batch = batch.into_iter().map(|record| (record, None)).collect();
            passes.search(batch, span, &mut |query, result| report(Some(query), result))?;
        }
        done = done_after.unwrap_or(done);
    }
    discounts
        .text()
        .iter()
        .filter(|_| options.shard.is_none())
        .for_each(|note| (hooks.on_note)(note));
    reader.notes().iter().chain(passes.library_notes()).for_each(|note| (hooks.on_note)(note));
    Ok(())
}

/// The queries of one batch, from `next` on. Leaves in `next` the first of the following batch.
fn read_batch(
    reader: &mut Reader,
    next: &mut Option<Record>,
    size: BatchSize,
) -> Result<Vec<Record>> {
    let mut records = Vec::new();
    let mut residues = 0;
    while let Some(record) =
        next.take_if(|_| records.len() < size.queries && residues < size.residues)
    {
        residues += record.text.len();
        records.push(record);
        *next = reader.query()?;
    }
    Ok(records)
}
