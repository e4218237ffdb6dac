//! One run of a search: queries in batches, and each batch in one pass over the library a round.

mod rounds;
mod workers;

pub(crate) use rounds::widened;

use std::sync::Mutex;

use crate::error::Result;
use crate::input::{Limits, Reader, Rereadable, Source};
use crate::library::{LibraryReader, Size};
use crate::options::{Kind, Options, is_wanted, not_found};
use crate::query::{Query, Setups, profile_of_rows};
use crate::results::QueryResult;
use crate::scoring::pssm::Pssm;
use crate::search::Search;
use crate::search::top_hits::{BestHits, Spill};
use crate::sequence::{Alphabet, Record};
use workers::Pass;

/// A batch ends at so many queries, or so many of their residues.
const BATCH_QUERIES: usize = 2048;
const BATCH_RESIDUES: usize = 300_000;

/// So many queries get a note that their type is in doubt.
const MAX_DOUBTS: usize = 3;

/// Until the library's size is known, hits are traced that will not be reported. So a file of less
/// than so many bytes is counted first, for a batch of more than so many residues.
const WORTH_COUNTING: (u64, usize) = (32 << 20, 2000);

pub(crate) struct Run<'a> {
    pub search: &'a Search<'a>,
    pub options: &'a Options,
    threads: usize,
    queries: &'a Source,
    library: Source,
    setups: Setups,
    /// What the library holds, once that is known.
    alphabet: Option<Alphabet>,
    size: Option<Size>,
    notes: Option<Vec<String>>,
    doubts: usize,
    /// The shares of the whole run at which the next pass starts and ends.
    pub span: Option<[f64; 2]>,
}

impl<'a> Run<'a> {
    pub fn new(
        search: &'a Search,
        options: &'a Options,
        threads: usize,
        queries: &'a Source,
        library: &Source,
    ) -> Self {
        let (library, setups) = (library.clone(), Setups::default());
        Self {
            search,
            options,
            threads,
            queries,
            library,
            setups,
            alphabet: None,
            size: None,
            notes: None,
            doubts: 0,
            span: None,
        }
    }

    pub fn all(mut self, on_result: &mut dyn FnMut(QueryResult) -> Result<()>) -> Result<()> {
        let (options, mut reader) = (self.options, Reader::new(self.queries, Limits::Query));
        let (mut next, mut before) = (reader.record()?, 0.0);
        let search = self.search;
        let on_result = &mut |result: QueryResult| {
            let note = result.note_on_discounts().filter(|_| options.shard.is_none());
            note.iter().for_each(|note| (search.on_note)(note));
            on_result(result)
        };
        if let Some(focus) = &options.focus {
            while next
                .as_ref()
                .is_some_and(|record| !is_wanted(focus.query.as_ref(), &record.label))
            {
                next = reader.record()?;
            }
            next.as_ref().ok_or_else(|| not_found(self.queries, focus.query.as_ref(), false))?;
        }
        while next.is_some() {
            let records = if options.focus.is_some() {
                Vec::from_iter(next.take())
            } else {
                batch(&mut reader, &mut next)?
            };
            let after = if next.is_some() { reader.share() } else { Some(1.0) };
            if next.is_some() || options.library_size.is_some() || options.iterations > 1 {
                self.library = Rereadable::new(&self.library)?.0;
            }
            self.span = after.map(|after| [before, after]);
            match options.iterations {
                ..=1 => self.pass(
                    records.into_iter().map(|record| (record, None)).collect(),
                    &mut |_, result| on_result(result),
                )?,
                _ => rounds::iterate(&mut self, records)?
                    .into_iter()
                    .try_for_each(&mut *on_result)?,
            }
            before = after.unwrap_or(before);
        }
        reader
            .notes()
            .iter()
            .chain(self.notes.iter().flatten())
            .for_each(|note| (self.search.on_note)(note));
        Ok(())
    }

    /// Searches the library once with `batch`, each a query and the profile that it has by now.
    pub fn pass(
        &mut self,
        batch: Vec<(Record, Option<Pssm>)>,
        on_result: &mut dyn FnMut(&Query, QueryResult) -> Result<()>,
    ) -> Result<()> {
        let (options, search, span) = (self.options, self.search, self.span);
        let mut library = self.open(&batch)?;
        let queries = batch
            .into_iter()
            .map(|(record, pssm)| self.prepare(record, pssm, &library))
            .collect::<Result<Vec<_>>>()?;
        // An audit cannot be written out.
        let spill = Spill::new(if search.found_before.is_some() {
            Some(usize::MAX)
        } else {
            options.hit_memory
        });
        let size = Mutex::new(library.size());
        let best: Vec<_> =
            queries.iter().map(|query| BestHits::new(query, &size, &spill)).collect();
        Pass {
            options,
            found_before: search.found_before.as_ref(),
            threads: self.threads,
            queries: &queries,
            best: &best,
            size: &size,
            whole_size: self.size,
            expected_residues: self.library.stored_size().unwrap_or(0),
            progress: &|share| {
                (search.on_progress)(
                    share.zip(span).map(|(share, [start, end])| start + share * (end - start)),
                )
            },
        }
        .run(&mut library)?;
        for (query, best) in queries.iter().zip(best) {
            let plain = || profile_of_rows(&query.record.text, &[], &query.setup);
            let result = QueryResult {
                digests: [crc32fast::hash(&query.record.text), library.digest()],
                query_file: self.queries.name().into(),
                library_file: self.library.name().into(),
                profile: options
                    .keep_profile
                    .then(|| query.pssm.clone().map_or_else(plain, Ok))
                    .transpose()?,
                ..best.finish(query.parameters(options))?
            };
            on_result(query, result)?;
        }
        self.size = Some(library.size());
        self.notes.get_or_insert(library.notes());
        Ok(())
    }

    fn open(&mut self, batch: &[(Record, Option<Pssm>)]) -> Result<LibraryReader> {
        let options = self.options;
        let open = || LibraryReader::open(&self.library, options.subject_lengths.clone());
        let (mut library, is_first) = (open()?, self.alphabet.is_none());
        // A query that looks like DNA and is called a protein shows that letters mislead here, in
        // a small library too.
        let is_overruled = options.query_alphabet == Some(Alphabet::Protein)
            && Alphabet::guess(&batch[0].0.text) == Alphabet::Dna
            && library.size().residues < 100_000;
        let alphabet =
            *self.alphabet.get_or_insert(options.library_alphabet.unwrap_or(if is_overruled {
                Alphabet::Protein
            } else {
                library.alphabet
            }));
        let is_spared = options.habits.spares_lower_case_dna && alphabet == Alphabet::Dna;
        if is_first && options.mask_lower_case && library.starts_in_lower_case() && !is_spared {
            (self.search.on_note)(&format!(
                "{} starts all in lower case, which -S masks",
                self.library.name()
            ));
        }
        if self.size.is_none() && options.subject_lengths.is_none() {
            self.size = self
                .library
                .packed_totals()?
                .map(|[sequences, residues]| Size { sequences, residues });
        }
        // So many sequences of DNA are as many bases as this library's would be.
        let is_needed = options.library_size.is_some() && alphabet == Alphabet::Dna;
        let work: usize = batch.iter().map(|(record, _)| record.text.len()).sum();
        let is_worth = work > WORTH_COUNTING.1
            && self.library.stored_size().is_some_and(|size| size < WORTH_COUNTING.0);
        if self.size.is_none() && (is_needed || is_worth) {
            self.size = Some(library.measure()?);
            library = open()?;
        }
        (library.alphabet, library.shard) = (alphabet, options.shard);
        Ok(library)
    }

    fn prepare(
        &mut self,
        record: Record,
        mut pssm: Option<Pssm>,
        library: &LibraryReader,
    ) -> Result<Query> {
        let (options, is_first_round) = (self.options, pssm.is_none());
        let note = &|text: &str| {
            if is_first_round {
                (self.search.on_note)(text)
            }
        };
        let mut doubt = |text: String| {
            self.doubts += 1;
            if self.doubts <= MAX_DOUBTS {
                note(&text);
            }
        };
        let kind = Kind::of(&record, self.queries.name(), library.alphabet, options, &mut doubt)?;
        let setup = self.setups.get(options, kind, record.text.len(), note)?;
        if let (None, Some(start)) = (&pssm, &options.start_profile) {
            pssm = Some(start.profile(&record, &setup, note)?);
        }
        Query::new(record, pssm, setup, options, library.is_small, note)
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
