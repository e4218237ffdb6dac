//! Searches the library once with a batch of queries, and remembers what that taught about it.

use std::sync::Mutex;

use super::hooks::Hooks;
use super::library::LibraryInput;
use super::parameters::parameters;
use super::preparation::{Planned, prepare_all};
use super::top_hits::{BestHits, Spill};
use super::workers::Workers;
use crate::chunk::Cutter;
use crate::error::Result;
use crate::library::{LibraryReader, Size};
use crate::options::{Kind, Options};
use crate::plan::{Plan, Plans};
use crate::prefilter::Prefilter;
use crate::query::{Query, profile_of_rows};
use crate::results::{QueryResult, Scorer};
use crate::scoring::Columns;
use crate::sequence::{Alphabet, Record};
use crate::threads::{self, lock};

/// This many queries get a note that their type is in doubt.
const MAX_DOUBTS: usize = 3;

/// Until the library's size is known, hits are traced that will not be reported. So a file of fewer
/// bytes than this is measured first, unless the batch has very few residues.
const BYTES_WORTH_MEASURING: u64 = 32 << 20;
const RESIDUES_WORTH_MEASURING_FOR: usize = 2000;

/// The results of this many queries are put in order side by side.
const QUERIES_FINISHED_AT_ONCE: usize = 512;

/// How a search with these options cuts the library for this plan.
pub(crate) fn cutter(options: &Options, plan: &Plan) -> Cutter {
    Cutter {
        is_windowed: plan.is_windowed,
        masks_lower_case: options.mask_lower_case,
        spares_all_lower_case: options.habits.spares_lower_case_dna
            && plan.kind.library() == Alphabet::Dna,
    }
}

pub(super) struct Passes<'a> {
    options: &'a Options,
    hooks: &'a Hooks<'a>,
    query_file: &'a str,
    pub library: LibraryInput<'a>,
    plans: Plans,
    /// These three are of the library, once they are known.
    alphabet: Option<Alphabet>,
    size: Option<Size>,
    notes: Option<Vec<String>>,
    doubts: usize,
}

impl<'a> Passes<'a> {
    pub fn new(
        options: &'a Options,
        hooks: &'a Hooks,
        query_file: &'a str,
        library: LibraryInput<'a>,
    ) -> Self {
        let plans = Plans::default();
        Self {
            options,
            hooks,
            query_file,
            library,
            plans,
            alphabet: None,
            size: None,
            notes: None,
            doubts: 0,
        }
    }

    pub fn library_notes(&self) -> &[String] {
        self.notes.as_deref().unwrap_or_default()
    }

    /// One pass with `batch`, each a query and what its last round found. `span` is the share
    /// of the whole search at which the pass starts and ends.
    pub fn search(
        &mut self,
        batch: Vec<(Record, Option<Columns>)>,
        span: Option<[f64; 2]>,
        on_result: &mut dyn FnMut(&Query, QueryResult) -> Result<()>,
    ) -> Result<()> {
        let Self { options, hooks, .. } = *self;
        let mut reader = self.open(&batch)?;
        let threads = options.worker_threads();
        let planned =
            batch.into_iter().map(|(record, columns)| self.plan(record, columns, &reader));
        let planned = planned.collect::<Result<Vec<_>>>()?;
        let small_library = reader.is_small.then(|| reader.size());
        let queries = prepare_all(planned, options, small_library, threads, hooks)?;
        let spill = Spill::new(options.hit_memory, options.habits.stores_hits);
        let size = Mutex::new(self.size.unwrap_or(reader.size()));
        let best: Vec<_> =
            queries.iter().map(|query| BestHits::new(query, &size, &spill)).collect();
        let workers = Workers {
            threads,
            queries: &queries,
            prefilter: Prefilter::new(&queries),
            best: &best,
            cancel: &hooks.cancel,
            progress: &|share| {
                (hooks.on_progress)(
                    share.zip(span).map(|(share, [start, end])| start + share * (end - start)),
                )
            },
        };

        let cutter = cutter(options, &queries[0].plan);
        let digest = match &self.library {
            LibraryInput::Loaded(library) => {
                let chunks = library.chunks(&mut reader, cutter, options)?;
                workers.search_loaded(&chunks.all)?;
                chunks.digest
            }
            LibraryInput::Streamed(source) => {
                let on_size = |so_far| *lock(&size) = self.size.unwrap_or(so_far);
                workers.search_stream(&mut reader, cutter, source.stored_size(), on_size)?;
                reader.digest()
            }
        };
        drop(workers);
        *lock(&size) = reader.size();
        self.size = Some(reader.size());
        self.notes.get_or_insert(reader.notes());

        // Hits that wait in a file are read back one query at a time, so that few are in memory.
        let mut waiting = queries.iter().zip(best);
        let at_once = if spill.is_in_use() { 1 } else { QUERIES_FINISHED_AT_ONCE };
        let finished = std::iter::from_fn(|| {
            let next: Vec<_> = waiting.by_ref().take(at_once).collect();
            let finish =
                |(query, best): (_, BestHits)| (query, best.finish(parameters(query, options)));
            (!next.is_empty()).then(|| threads::map(threads, next, finish))
        });
        for (query, result) in finished.flatten() {
            let plain = || profile_of_rows(&query.record.text, &[], &query.plan, None);
            let profile = options.keep_profile.then(|| query.pssm.clone().map_or_else(plain, Ok));
            let result = QueryResult {
                digests: [crc32fast::hash(&query.record.text), digest],
                query_file: self.query_file.into(),
                library_file: self.library.name().into(),
                profile: profile.transpose()?,
                scorer: Some(Scorer {
                    matrix: query.plan.matrix.clone(),
                    pssm: query.pssm.clone(),
                    gaps: query.plan.gaps,
                    frameshift_cost: query.plan.codons.shift,
                }),
                ..result?
            };
            on_result(query, result)?;
        }
        Ok(())
    }

    fn open(&mut self, batch: &[(Record, Option<Columns>)]) -> Result<LibraryReader> {
        let options = self.options;
        let mut reader = self.library.open(options)?;
        let alphabet = match self.alphabet {
            Some(known) => known,
            None => *self.alphabet.insert(self.decide_alphabet(&batch[0].0, &reader)),
        };
        if let (None, LibraryInput::Streamed(source)) = (self.size, &self.library) {
            let totals = source.known_totals()?.filter(|_| options.subject_lengths.is_none());
            // For DNA, `library_size` means this many sequences of this library's mean length.
            let is_needed = (options.library_size.is_some() && alphabet == Alphabet::Dna)
                || options.habits.library_residues.is_some();
            let residues: usize = batch.iter().map(|(record, _)| record.text.len()).sum();
            let is_worth_it = residues > RESIDUES_WORTH_MEASURING_FOR
                && source.stored_size().is_some_and(|bytes| bytes < BYTES_WORTH_MEASURING);
            if let Some([sequences, residues]) = totals {
                self.size = Some(Size { sequences, residues });
            } else if is_needed || is_worth_it {
                self.size = Some(reader.measure()?);
                reader = self.library.open(options)?;
            }
        }
        reader.alphabet = alphabet;
        reader.shard = options.shard;
        Ok(reader)
    }

    /// What the library is taken to be made of.
    fn decide_alphabet(&self, first_query: &Record, reader: &LibraryReader) -> Alphabet {
        let options = self.options;
        // If a query looks like DNA and is said to be a protein, a small library may be the same.
        let letters_mislead = options.query_alphabet == Some(Alphabet::Protein)
            && Alphabet::guess(&first_query.text) == Alphabet::Dna
            && reader.size().residues < 100_000;
        let guess = if letters_mislead { Alphabet::Protein } else { reader.alphabet };
        let alphabet = options.library_alphabet.unwrap_or(guess);
        let is_spared = options.habits.spares_lower_case_dna && alphabet == Alphabet::Dna;
        if options.mask_lower_case && reader.starts_in_lower_case() && !is_spared {
            let name = self.library.name();
            (self.hooks.on_note)(&format!(
                "{name} starts all in lower case, which `mask_lower_case` masks"
            ));
        }
        alphabet
    }

    fn plan(
        &mut self,
        record: Record,
        columns: Option<Columns>,
        reader: &LibraryReader,
    ) -> Result<Planned> {
        let Self { options, hooks, .. } = *self;
        let is_first_round = columns.is_none();
        let note = &|text: &str| {
            if is_first_round {
                (hooks.on_note)(text)
            }
        };
        let mut doubt = |text: String| {
            self.doubts += 1;
            if self.doubts <= MAX_DOUBTS {
                note(&text);
            }
        };
        let kind = Kind::of(&record, self.query_file, reader.alphabet, options, &mut doubt)?;
        let plan = self.plans.get(options, kind, record.text.len(), note)?;
        Ok(Planned { record, columns, plan })
    }
}
