//! A search: queries in batches, each batch in one pass over the library.

pub(crate) mod alignment;
pub(crate) mod audit;
mod best;
mod chance;
pub(crate) mod compare;
pub(crate) mod cutoffs;
pub(crate) mod dots;
pub(crate) mod explain;
mod floors;
mod gates;
pub(crate) mod histogram;
pub(crate) mod insight;
pub(crate) mod kind;
mod layout;
mod options;
mod pair;
pub(crate) mod pairwise;
mod part;
mod pipeline;
mod query;
mod regions;
pub(crate) mod result;
mod setup;
pub(crate) mod shards;
mod side;
mod spill;
mod trace;
mod workers;

use std::sync::Mutex;

pub use alignment::Alignment;
use best::BestHits;
pub use cutoffs::Repeats;
use kind::Kind;
pub use options::{Method, Options, Strands};
use query::Query;
pub use result::{Hit, QueryResult};
use setup::Setups;
pub use side::Side;
use spill::Spill;
use workers::Pass;

use crate::error::{Error, Result};
use crate::input::{Limits, Reader, Rereadable, Source};
use crate::library::Library;
use crate::sequence::{Alphabet, Record};

/// A batch ends at so many queries, or so many of their residues.
const BATCH_QUERIES: usize = 2048;
const BATCH_RESIDUES: usize = 300_000;

/// So many queries get a note that their type is in doubt.
const MAX_DOUBTS: usize = 3;

/// The largest file whose sequences are counted before it is searched.
const MAX_MEASURED: u64 = 32 << 20;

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
        let (options, threads) = (&self.options, self.threads()?);
        let mut setups = Setups::default();
        let mut reader = Reader::new(queries, Limits::Query);
        let (mut next, mut source, mut before) = (reader.record()?, library.clone(), 0.0);
        let (mut notes, mut alphabet, mut whole_size, mut doubts) = (None, None, None, 0);
        if let Some(focus) = &options.extras.focus {
            while next
                .as_ref()
                .is_some_and(|record| !explain::is_wanted(focus.query.as_ref(), &record.label))
            {
                next = reader.record()?;
            }
            next.as_ref().ok_or_else(|| explain::not_found(queries, focus.query.as_ref()))?;
        }
        while next.is_some() {
            let records = if options.extras.focus.is_some() {
                Vec::from_iter(next.take())
            } else {
                batch(&mut reader, &mut next)?
            };
            let after = if next.is_some() { reader.share() } else { Some(1.0) };
            if next.is_some() || options.library_size.is_some() {
                source = Rereadable::new(&source)?.0;
            }
            let open = || Library::open(&source, options.subject_lengths.clone());
            let mut library = open()?;
            library.alphabet =
                *alphabet.get_or_insert_with(|| self.library_alphabet(&library, &records[0]));
            if whole_size.is_none() && options.subject_lengths.is_none() {
                whole_size = source
                    .packed_totals()?
                    .map(|[sequences, residues]| crate::library::Size { sequences, residues });
            }
            // So many sequences of DNA are as many bases as this library's would be. And until the size is
            // known, hits are traced that will not be reported: in a small library, counting is cheaper.
            let is_needed = options.library_size.is_some() && library.alphabet == Alphabet::Dna;
            let work: usize = records.iter().map(|record| record.text.len()).sum();
            if whole_size.is_none()
                && (is_needed
                    || source.stored_size().is_some_and(|size| size < MAX_MEASURED && work > 2000))
            {
                let alphabet = library.alphabet;
                whole_size = Some(library.measure()?);
                library = open()?;
                library.alphabet = alphabet;
            }
            library.shard = options.extras.shard;
            let prepare = |record: Record| {
                let mut doubt = |text: String| {
                    if doubts < MAX_DOUBTS {
                        doubts += 1;
                        (self.on_note)(&text)
                    }
                };
                let kind =
                    Kind::of(&record, queries.name(), library.alphabet, options, &mut doubt)?;
                let setup = setups.get(options, kind, record.text.len(), &self.on_note)?;
                Query::new(record, setup, options, library.is_small, &self.on_note)
            };
            let batch = records.into_iter().map(prepare).collect::<Result<Vec<_>>>()?;
            // An audit cannot be written out.
            let spill = Spill::new(if self.found_before.is_some() {
                usize::MAX
            } else {
                options.extras.hit_memory.unwrap_or(spill::BUDGET)
            });
            let size = Mutex::new(library.size());
            let best: Vec<_> =
                batch.iter().map(|query| BestHits::new(query, &size, &spill)).collect();
            let progress = |share: Option<f64>| {
                (self.on_progress)(
                    share.zip(after).map(|(share, after)| before + share * (after - before)),
                );
            };
            Pass {
                options,
                found_before: self.found_before.as_ref(),
                threads,
                queries: &batch,
                best: &best,
                size: &size,
                whole_size,
                expected_residues: source.stored_size().unwrap_or(0),
                progress: &progress,
            }
            .run(&mut library)?;
            for (query, best) in batch.iter().zip(best) {
                on_result(QueryResult {
                    digests: [crc32fast::hash(&query.record.text), library.digest()],
                    query_file: queries.name().into(),
                    library_file: source.name().into(),
                    parameters: query.parameters(options),
                    ..best.finish()?
                })?;
            }
            whole_size = Some(library.size());
            notes.get_or_insert(library.notes());
            before = after.unwrap_or(before);
        }
        reader.notes().iter().chain(notes.iter().flatten()).for_each(|note| (self.on_note)(note));
        Ok(())
    }

    /// A query that looks like DNA and is called a protein shows that letters mislead here, in the
    /// library too.
    fn library_alphabet(&self, library: &Library, first_query: &Record) -> Alphabet {
        let is_overruled = self.options.query_alphabet == Some(Alphabet::Protein)
            && Alphabet::guess(&first_query.text) == Alphabet::Dna
            && library.size().residues < 100_000;
        self.options.library_alphabet.unwrap_or(if is_overruled {
            Alphabet::Protein
        } else {
            library.alphabet
        })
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

/// The queries of one batch, from `next` on. Leaves in `next` the first of the following batch.
fn batch(reader: &mut Reader, next: &mut Option<Record>) -> Result<Vec<Record>> {
    let (mut records, mut residues) = (Vec::new(), 0);
    while let Some(record) =
        next.take_if(|_| records.len() < BATCH_QUERIES && residues < BATCH_RESIDUES)
    {
        residues += record.text.len();
        records.push(record);
        *next = reader.record()?;
    }
    Ok(records)
}
