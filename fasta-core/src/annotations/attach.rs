//! Finds the features of a result's sequences, and attaches them to it.

use std::collections::BTreeMap;
use std::sync::Arc;

use ahash::{AHashMap, AHashSet};

use super::store::{Entry, FlatRecord, Store};
use super::{read, script};
use crate::error::{Error, Result};
use crate::input::Source;
use crate::plan::FRAMESHIFT_COST;
use crate::results::{Feature, Features, QueryResult, Scorer};
use crate::scoring::{Matrix, schemes};
use crate::sequence::{Alphabet, Label};

/// The most features and ids that are remembered from one query to the next.
const MOST_REMEMBERED: usize = 1 << 20;

/// Domains, sites and variants of queries and subjects, for a [`Report`](crate::Report) to show.
///
/// ```
/// use fasta_core::{Annotations, Format, Options, Report, Search, Source, Style};
///
/// let protein = Source::memory("protein", ">p\nMKVLAAGIVGLLLAQWHPEMCYDD\n");
/// let mut annotations = Annotations::default();
/// annotations.read_for_subjects(&Source::memory("domains", ">p\n16\t-\t18\tCore\n"))?;
///
/// let mut report = Report::new(Vec::new(), Format::from_codes(&["0"])?, Style::default());
/// Search::new(Options::default()).run(&protein, &protein, |mut result| {
///     annotations.annotate(&mut result)?;
///     report.write(&result).expect("it is in memory");
///     Ok(())
/// })?;
/// let text = String::from_utf8(report.finish()?)?;
/// // W, H and P score 15, 10 and 10 in BLOSUM50.
/// assert!(text.contains("Region: 16-18:16-18 : score=35;"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Default)]
pub struct Annotations {
    queries: Providers,
    subjects: Providers,
}

impl Annotations {
    /// Adds the subjects' features in `source`: a file in fasta36's layout, GFF3, or a Swiss-Prot,
    /// EMBL or GenBank flat file. It is read whole now, and a large one waits in a temporary file.
    pub fn read_for_subjects(&mut self, source: &Source) -> Result<()> {
        self.subjects.read(source)
    }

    /// As [`Self::read_for_subjects`], for the queries.
    pub fn read_for_queries(&mut self, source: &Source) -> Result<()> {
        self.queries.read(source)
    }

    /// Has the shell run `command` for the features of each query's hits. Its last argument is a
    /// file with a line of an id, a tab and a length for each. It prints an annotation file.
    pub fn run_for_subjects(&mut self, command: &str) {
        self.subjects.add(Provider::Script(command.into()));
    }

    /// As [`Self::run_for_subjects`], for the queries.
    pub fn run_for_queries(&mut self, command: &str) {
        self.queries.add(Provider::Script(command.into()));
    }

    /// What the user should know once all results are annotated, such as that a file matched nothing.
    #[doc(hidden)]
    pub fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        for (providers, side) in
            [(&self.queries, "a query"), (&self.subjects, "a subject that was hit")]
        {
            for provider in &providers.all {
                if let (Provider::File(Store { file, has_matched: false, .. }), Some(id)) =
                    (provider, &providers.first_id)
                {
                    notes.push(format!("{file}: none of its ids is that of {side}, such as {id}"));
                }
            }
            notes.extend(providers.ambiguous_id.iter().map(|id| {
                format!("several annotated records have the id {id}, and none is known to be {side} of that id")
            }));
        }
        notes
    }

    /// Gives `result` the features of its query and its hits.
    pub fn annotate(&mut self, result: &mut QueryResult) -> Result<()> {
        if result.scorer.is_none() && !result.hits.is_empty() {
            result.scorer = Some(recovered_scorer(result)?);
        }
        let query = self.queries.features(&[&result.query])?.remove(0);
        let labels: Vec<_> = result.hits.iter().map(|hit| &hit.subject).collect();
        let numbers = labels.iter().map(|label| label.number);
        let subjects = BTreeMap::from_iter(numbers.zip(self.subjects.features(&labels)?));
        result.features = Some(Features { query, subjects });
        Ok(())
    }
}

enum Provider {
    File(Store),
    Script(String),
}

/// All that annotates the queries, or all that annotates the subjects.
#[derive(Default)]
struct Providers {
    all: Vec<Provider>,
    /// The features of the sequences that were asked for before, by their places and ids.
    known: AHashMap<(u64, String), Arc<[Feature]>>,
    remembered: usize,
    /// The records of the flat files so far.
    records: u64,
    /// The first id that was asked for, and the first that several records could be for.
    first_id: Option<String>,
    ambiguous_id: Option<String>,
}

impl Providers {
    /// A script may have nothing to say, but an empty file is what a failed download leaves.
    fn read(&mut self, source: &Source) -> Result<()> {
        let store = read::store_of(source, self.records)?;
        if !store.has_lines {
            return Err(Error::input(source.name(), "the annotation file is empty"));
        }
        self.records = store.records;
        self.add(Provider::File(store));
        Ok(())
    }

    fn add(&mut self, provider: Provider) {
        self.all.push(provider);
        self.forget();
    }

    fn forget(&mut self) {
        self.known.clear();
        self.remembered = 0;
    }

    /// The features of each of `labels`.
    fn features(&mut self, labels: &[&Label]) -> Result<Vec<Arc<[Feature]>>> {
        if self.remembered > MOST_REMEMBERED {
            self.forget();
        }
        let key = |label: &Label| (label.number, label.id().to_owned());
        let mut new = labels.to_vec();
        new.retain(|label| !self.known.contains_key(&key(label)));
        let mut seen = AHashSet::new();
        let distinct: Vec<_> =
            new.iter().copied().filter(|label| seen.insert(label.id())).collect();
        // For each sequence, the entries of each provider.
        let mut found: Vec<Vec<_>> = new.iter().map(|_| Vec::new()).collect();
        for provider in self.all.iter_mut().filter(|_| !new.is_empty()) {
            let store = match provider {
                Provider::File(store) => store,
                Provider::Script(command) => {
                    &mut read::store_of(&script::output(command, &distinct)?, self.records)?
                }
            };
            for (label, entries) in new.iter().zip(&mut found) {
                entries.push(store.listed(label.id())?);
            }
        }
        for (label, entries) in new.iter().zip(found) {
            self.first_id.get_or_insert_with(|| label.id().into());
            let features = self.own_features(label, entries);
            self.remembered += 1 + features.len();
            self.known.insert(key(label), features.into());
        }
        Ok(labels.iter().map(|label| self.known[&key(label)].clone()).collect())
    }

    /// Where several whole records have a sequence's id, only one is its own: the one with its
    /// length, or else the one in its place.
    fn own_features(&mut self, label: &Label, by_provider: Vec<Vec<Entry>>) -> Vec<Feature> {
        let mut features = Vec::new();
        // The records that rival each other: those of each file, and then all that have only a name.
        let mut rivals: Vec<Vec<(FlatRecord, Vec<Feature>)>> = vec![Vec::new()];
        for entries in by_provider {
            rivals.insert(0, Vec::new());
            for entry in entries {
                match entry.record {
                    None => features.extend(entry.features),
                    Some(record) => {
                        let group = if record.has_accession { 0 } else { rivals.len() - 1 };
                        rivals[group].push((record, entry.features));
                    }
                }
            }
        }
        for mut records in rivals.into_iter().rev() {
            let has_length = |record: &FlatRecord| record.len == Some(label.len as i64);
            if records.iter().any(|(record, _)| has_length(record)) {
                records.retain(|(record, _)| has_length(record));
            }
            if records.len() > 1 {
                records.retain(|(record, _)| record.number == label.number);
                self.ambiguous_id =
                    self.ambiguous_id.take().or(records.is_empty().then(|| label.id().into()));
            }
            features.extend(records.into_iter().flat_map(|(_, own)| own));
        }
        features
    }
}

/// A part file has only the name of its matrix. That matrix will do if it gives every score.
fn recovered_scorer(result: &QueryResult) -> Result<Scorer> {
    let parameters = &result.parameters;
    let (highest, lowest) = parameters.extremes;
    let alphabet = parameters.kind.compared();
    let builtin = Matrix::builtin(&parameters.matrix).filter(|_| alphabet == Alphabet::Protein);
    let scorer = Scorer {
        matrix: builtin
            .unwrap_or_else(|| schemes::identity(alphabet, highest as i8, lowest as i8, None)),
        pssm: None,
        gaps: parameters.gaps,
        frameshift_cost: FRAMESHIFT_COST,
    };
    let adds_up = result.alignments().all(|(_, alignment)| {
        let columns = scorer.columns(&alignment.with_query_turned());
        columns.into_iter().fold(0, i32::saturating_add) == alignment.score
    });
    adds_up.then_some(scorer).ok_or_else(|| {
        Error::usage(
            "domains cannot be scored, as part files do not keep a profile, a matrix from a file \
             or the costs of frameshifts",
        )
        .help("annotate a search that is not in shards")
    })
}
