//! The heuristic beside the exact search.

use std::time::Instant;

use serde::Serialize;

use crate::error::{Error, Result};
use crate::input::{Rereadable, Source};
use crate::method::StageScores;
use crate::options::Method;
use crate::results::{Alignment, FoundBefore, Gate, Key, Parameters, QueryResult};
use crate::search::Search;
use crate::sequence::Label;

/// The E-values at which recall is given.
const CUT_OFFS: [f64; 5] = [1e-10, 1e-3, 0.1, 1.0, 10.0];

/// What is counted: each pair, or each match in a windowed subject.
fn matches(result: &QueryResult) -> impl Iterator<Item = (Key, &Label, &Alignment)> {
    let is_windowed = result.parameters.is_windowed;
    result.hits.iter().flat_map(move |hit| {
        let alignments = hit.alignments.iter().take(if is_windowed { usize::MAX } else { 1 });
        alignments.map(move |alignment| {
            (alignment.key(&result.query, &hit.subject, is_windowed), &hit.subject, alignment)
        })
    })
}

/// A pair that the exact search reports.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Pair {
    pub query: String,
    pub subject: String,
    /// Where the alignment starts in the subject.
    pub sstart: i64,
    pub score: i32,
    pub evalue: f64,
    #[serde(flatten)]
    pub stages: Option<StageScores>,
    /// The stage that lost it, if the heuristic does not report it.
    #[serde(rename = "stage")]
    pub lost_at: Option<Gate>,
    /// `opt`, or for BLAST's method the score of the best high-scoring pair.
    #[serde(skip)]
    pub estimate: i32,
}

/// How many of the exact search's pairs, up to an E-value, the heuristic finds.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Recall {
    pub evalue: f64,
    pub reference: usize,
    pub found: usize,
}

impl Recall {
    pub fn share(self) -> f64 {
        if self.reference == 0 { 1.0 } else { self.found as f64 / self.reference as f64 }
    }
}

/// What a heuristic found and missed.
pub struct Comparison {
    /// Those of the first query.
    pub(crate) parameters: Parameters,
    pub(crate) files: [String; 2],
    /// Of the heuristic and of the exact search.
    pub(crate) seconds: [f64; 2],
    pub(crate) max_evalue: f64,
    pub(crate) pairs: Vec<Pair>,
}

impl Pair {
    /// `init1`, `initn` and `opt`, as a table prints them.
    pub fn stage_cells(&self) -> [String; 3] {
        self.stages.map_or(["NA"; 3].map(String::from), |stages| {
            [stages.init1, stages.initn, stages.opt].map(|score| score.to_string())
        })
    }
}

impl Comparison {
    pub(crate) fn recall_at(&self, evalue: f64) -> Recall {
        let within = || self.pairs.iter().filter(|pair| pair.evalue <= evalue);
        Recall {
            evalue,
            reference: within().count(),
            found: within().filter(|pair| pair.lost_at.is_none()).count(),
        }
    }

    pub(crate) fn recalls(&self) -> [Recall; 5] {
        CUT_OFFS.map(|evalue| self.recall_at(evalue))
    }

    /// The share of the exact search's hits, at the search's own cut-off, that was found.
    pub fn recall(&self) -> f64 {
        self.recall_at(self.max_evalue).share()
    }

    /// The pairs within the search's own cut-off.
    pub(crate) fn reported(&self) -> impl Iterator<Item = &Pair> {
        self.pairs.iter().filter(|pair| pair.evalue <= self.max_evalue)
    }

    /// Those that were missed, most significant first.
    pub(crate) fn missed(&self) -> Vec<&Pair> {
        let mut missed: Vec<_> = self.reported().filter(|pair| pair.lost_at.is_some()).collect();
        missed.sort_by(|a, b| a.evalue.total_cmp(&b.evalue));
        missed
    }

    /// For each stage, the number of those pairs in which it reaches the exact score.
    pub(crate) fn reaching(&self) -> [(&'static str, usize); 3] {
        let count = |of: fn(StageScores) -> i32| {
            self.reported()
                .filter(|pair| pair.stages.is_some_and(|stages| of(stages) >= pair.score))
                .count()
        };
        [("init1", count(|s| s.init1)), ("initn", count(|s| s.initn)), ("opt", count(|s| s.opt))]
    }
}

/// Runs `search`, and then the exact one with the same scoring.
pub fn compare(mut search: Search, queries: &Source, library: &Source) -> Result<Comparison> {
    if !search.options.method.is_heuristic() {
        return Err(Error::usage("the method is exact already, so there is nothing to compare"));
    }
    if search.options.iterations > 1 {
        return Err(Error::usage(
            "rounds cannot be compared, as each search would make its own profiles",
        ));
    }
    let (queries, library) = (Rereadable::new(queries)?.0, Rereadable::new(library)?.0);
    let asked = search.options.max_evalue;
    search.options.max_evalue = Some(asked.unwrap_or(0.0).max(CUT_OFFS[4]));
    (search.options.max_hits, search.options.stage_scores) = (None, true);

    let (mut found, mut parameters) = (FoundBefore::new(), None);
    let started = Instant::now();
    search.run(&queries, &library, |result| {
        found.extend(matches(&result).map(|(key, _, alignment)| (key, alignment.stages)));
        if result.hits.iter().any(|hit| hit.best().significance.is_none()) {
            return Err(Error::usage(format_args!(
                "recall is measured by E-value, but there are {}",
                result.parameters.statistics
            )));
        }
        parameters.get_or_insert(result.parameters);
        Ok(())
    })?;
    let halfway = Instant::now();

    // Without its gates, a heuristic is the exact search.
    (search.options.no_gate, search.options.stage_scores) =
        (true, search.options.method == Method::Blast);
    search.on_note = Box::new(|_| ());
    search.found_before = Some(found);
    let mut pairs = Vec::new();
    search.run(&queries, &library, |result| {
        for (key, subject, alignment) in matches(&result) {
            let found = search.found_before.as_ref().and_then(|found| found.get(&key));
            pairs.push(Pair {
                query: result.query.id().into(),
                subject: subject.id().into(),
                sstart: alignment.subject.ends(subject).0,
                score: alignment.score,
                evalue: alignment.evalue().unwrap_or(f64::INFINITY),
                stages: found.map_or(alignment.stages, |stages| *stages),
                estimate: alignment
                    .estimate
                    .max(found.and_then(|stages| *stages).map_or(0, |stages| stages.opt)),
                lost_at: found
                    .is_none()
                    .then(|| alignment.audit.map_or(Gate::Exact, |audit| audit.stage)),
            });
        }
        Ok(())
    })?;
    let parameters = parameters.expect("there is a query");
    Ok(Comparison {
        files: [queries.name().into(), library.name().into()],
        seconds: [halfway - started, halfway.elapsed()].map(|time| time.as_secs_f64()),
        max_evalue: asked.unwrap_or(parameters.kind.usual_evalue()),
        parameters,
        pairs,
    })
}
