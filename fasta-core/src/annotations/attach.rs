//! Finds the features of a result's sequences, and attaches them to it.

use std::collections::BTreeMap;
use std::sync::Arc;

use ahash::{AHashMap, AHashSet};

use super::store::Store;
use super::{read, script};
use crate::error::{Error, Result};
use crate::input::Source;
use crate::plan::SHIFT_COSTS;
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
        self.subjects.add(Provider::of_file(source)?);
        Ok(())
    }

    /// As [`Self::read_for_subjects`], for the queries.
    pub fn read_for_queries(&mut self, source: &Source) -> Result<()> {
        self.queries.add(Provider::of_file(source)?);
        Ok(())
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

impl Provider {
    /// A script may have nothing to say, but an empty file is what a failed download leaves.
    fn of_file(source: &Source) -> Result<Self> {
        let store = read::store_of(source)?;
        match store.has_lines {
            true => Ok(Self::File(store)),
            false => Err(Error::input(source.name(), "the annotation file is empty")),
        }
    }
}

/// All that annotates the queries, or all that annotates the subjects.
#[derive(Default)]
struct Providers {
    all: Vec<Provider>,
    /// The features of the ids that were asked for before.
    known: AHashMap<String, Arc<[Feature]>>,
    remembered: usize,
}

impl Providers {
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
        let mut seen = AHashSet::new();
        let mut new = labels.to_vec();
        new.retain(|label| {
            !self.known.contains_key(label.id()) && seen.insert(label.id().to_owned())
        });
        let mut found = vec![Vec::new(); new.len()];
        for provider in self.all.iter_mut().filter(|_| !new.is_empty()) {
            let store = match provider {
                Provider::File(store) => store,
                Provider::Script(command) => &mut read::store_of(&script::output(command, &new)?)?,
            };
            for (label, features) in new.iter().zip(&mut found) {
                features.extend(store.features(label.id())?);
            }
        }
        for (label, features) in new.iter().zip(found) {
            self.remembered += 1 + features.len();
            self.known.insert(label.id().into(), features.into());
        }
        Ok(labels.iter().map(|label| self.known[label.id()].clone()).collect())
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
        frameshift_cost: SHIFT_COSTS.open,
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
