//! The heuristic beside the exact search.

use std::time::Instant;

use ahash::AHashMap;
use serde::Serialize;

use super::result::{Parameters, Stage};
use super::{Method, Search};
use crate::error::{Error, Result};
use crate::heuristic::StageScores;
use crate::input::{Rereadable, Source};

/// The E-values at which recall is given.
const CUT_OFFS: [f64; 5] = [1e-10, 1e-3, 0.1, 1.0, 10.0];

/// The stage scores of the pairs that the heuristic found, by their places in their files.
pub(super) type Found = AHashMap<(u64, u64), Option<StageScores>>;

/// A pair that the exact search reports.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Pair {
    pub query: String,
    pub subject: String,
    pub score: i32,
    pub evalue: f64,
    #[serde(flatten)]
    pub stages: StageScores,
    /// The stage that lost it, if the heuristic does not report it.
    #[serde(rename = "stage")]
    pub lost_at: Option<Stage>,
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

impl Search<'_> {
    /// Runs this search, and then the exact one with the same scoring.
    #[doc(hidden)]
    pub fn compare(mut self, queries: &Source, library: &Source) -> Result<Comparison> {
        if !self.options.method.is_heuristic() {
            return Err(Error::usage(
                "the method is exact already, so there is nothing to compare",
            ));
        }
        let (queries, library) = (Rereadable::new(queries)?.0, Rereadable::new(library)?.0);
        let asked = self.options.max_evalue;
        self.options.max_evalue = Some(asked.unwrap_or(0.0).max(CUT_OFFS[4]));
        (self.options.max_hits, self.options.stage_scores) = (None, true);

        let (mut found, mut parameters) = (Found::new(), None);
        let started = Instant::now();
        self.run(&queries, &library, |result| {
            found.extend(
                result
                    .hits
                    .iter()
                    .map(|hit| ((result.query.number, hit.subject.number), hit.best().stages)),
            );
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
        (self.options.no_gate, self.options.stage_scores) = (true, false);
        self.on_note = Box::new(|_| ());
        self.found_before = Some(found);
        let mut pairs = Vec::new();
        self.run(&queries, &library, |result| {
            for hit in &result.hits {
                let found = self
                    .found_before
                    .as_ref()
                    .and_then(|found| found.get(&(result.query.number, hit.subject.number)));
                pairs.push(Pair {
                    query: result.query.id().into(),
                    subject: hit.subject.id().into(),
                    score: hit.best().score,
                    evalue: hit.best().evalue().unwrap_or(f64::INFINITY),
                    stages: found.map_or(hit.best().stages, |stages| *stages).unwrap_or_default(),
                    lost_at: found
                        .is_none()
                        .then(|| hit.audit.map_or(Stage::Score, |audit| audit.stage)),
                });
            }
            Ok(())
        })?;
        let parameters = parameters.expect("there is a query");
        Ok(Comparison {
            files: [queries.name().into(), library.name().into()],
            seconds: [halfway - started, halfway.elapsed()].map(|time| time.as_secs_f64()),
            max_evalue: asked.unwrap_or(CUT_OFFS[4]),
            parameters,
            pairs,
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
            self.reported().filter(|pair| of(pair.stages) >= pair.score).count()
        };
        [("init1", count(|s| s.init1)), ("initn", count(|s| s.initn)), ("opt", count(|s| s.opt))]
    }
}

impl Method {
    pub(crate) fn is_heuristic(self) -> bool {
        matches!(self, Self::Fasta)
    }
}
