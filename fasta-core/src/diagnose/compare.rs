//! The heuristic beside the exact search.

use std::cmp::Reverse;
use std::ops::Range;
use std::time::{Duration, Instant};

use ahash::{AHashMap, AHashSet};
use serde::Serialize;

use super::matched::Matched;
use crate::error::{Error, Result};
use crate::input::{Rereadable, Source};
use crate::method::StageScores;
use crate::options::{Method, RankBy};
use crate::results::{Alignment, Gate, Parameters, QueryResult};
use crate::search::{Library, Search};
use crate::sequence::Label;

/// By the places of a query and a subject in their files, where the heuristic's matches are: their
/// ranges in the query and in the subject, and whether they are on the reverse strand.
type Found = AHashMap<(u64, u64), Vec<([Range<usize>; 2], bool)>>;

const STAGES: [(&str, RankBy); 3] =
    [("init1", RankBy::Init1), ("initn", RankBy::Initn), ("opt", RankBy::Opt)];

/// The E-values at which recall is given.
const CUT_OFFS: [f64; 5] = [1e-10, 1e-3, 0.1, 1.0, 10.0];

/// What is counted: each pair, or each match in a windowed subject.
fn matches(result: &QueryResult) -> impl Iterator<Item = (&Label, &Alignment)> {
    let most = if result.parameters.is_windowed { usize::MAX } else { 1 };
    result.hits.iter().flat_map(move |hit| {
        hit.alignments.iter().take(most).map(move |alignment| (&hit.subject, alignment))
    })
}

/// Whether the heuristic has a pair. In a windowed subject it must have more than half of the match,
/// since two searches may end it a few residues apart.
fn is_found(found: &Found, result: &QueryResult, subject: &Label, exact: &Alignment) -> bool {
    let has_most = |own: &Range<usize>, exact: Range<usize>| {
        2 * own.end.min(exact.end).saturating_sub(own.start.max(exact.start)) > exact.len()
    };
    let is_same = |([query, subject], is_reverse): &([Range<usize>; 2], bool)| {
        *is_reverse == exact.is_reverse()
            && has_most(query, exact.query.range())
            && has_most(subject, exact.subject.range())
    };
    found
        .get(&(result.query.number, subject.number))
        .is_some_and(|places| !result.parameters.is_windowed || places.iter().any(is_same))
}

/// A pair that the exact search reports.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct ExactHit {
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

/// If a query has N exact hits, how many of them are among the N subjects that a stage scores highest.
#[derive(Clone, Copy, Default)]
pub(crate) struct Rankings {
    /// The sum of N over all queries.
    pub subjects: usize,
    found: [usize; 3],
}

impl Rankings {
    fn add(&mut self, result: &QueryResult, max_evalue: f64) {
        let is_within = |evalue: f64| evalue <= max_evalue;
        let hits = result.hits.iter().filter(|hit| hit.best().evalue().is_some_and(is_within));
        let hits: AHashSet<_> = hits.map(|hit| hit.subject.number).collect();
        self.subjects += hits.len();
        for ((_, stage), found) in STAGES.into_iter().zip(&mut self.found) {
            let mut ranked: Vec<_> = result.all_scores.iter().collect();
            ranked.sort_by_key(|one| Reverse(one.stages.map(|stages| stage.of(stages))));
            *found += ranked[..hits.len()]
                .iter()
                .filter(|one| hits.contains(&one.subject.number))
                .count();
        }
    }

    /// Each stage's name and count.
    pub fn by_stage(self) -> [(&'static str, usize); 3] {
        std::array::from_fn(|stage| (STAGES[stage].0, self.found[stage]))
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
    pub(crate) pairs: Vec<ExactHit>,
    /// For the classic method, what ranking the library by each stage would have found.
    pub(crate) rankings: Option<Rankings>,
}

impl ExactHit {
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
    pub(crate) fn reported(&self) -> impl Iterator<Item = &ExactHit> {
        self.pairs.iter().filter(|pair| pair.evalue <= self.max_evalue)
    }

    /// Those that were missed, most significant first.
    pub(crate) fn missed(&self) -> Vec<&ExactHit> {
        let mut missed: Vec<_> = self.reported().filter(|pair| pair.lost_at.is_some()).collect();
        missed.sort_by(|a, b| a.evalue.total_cmp(&b.evalue));
        missed
    }

    /// For each stage, the number of those pairs in which it reaches the exact score.
    pub(crate) fn reaching(&self) -> [(&'static str, usize); 3] {
        STAGES.map(|(name, stage)| {
            let reaches =
                |pair: &&ExactHit| pair.stages.is_some_and(|stages| stage.of(stages) >= pair.score);
            (name, self.reported().filter(reaches).count())
        })
    }
}

/// Runs `search`, and then the exact one with the same scoring. The library is held in memory.
pub fn compare(mut search: Search, queries: &Source, library: &Source) -> Result<Comparison> {
    if !search.options.method.is_heuristic() {
        return Err(Error::usage("the method is exact already, so there is nothing to compare"));
    }
    if search.options.iterations > 1 {
        return Err(Error::usage(
            "rounds cannot be compared, as each search would make its own profiles",
        ));
    }
    let queries = Rereadable::new(queries)?.0;
    let library = Library::load(library)?;
    library.notes().iter().for_each(|note| (search.hooks.on_note)(note));
    let asked = search.options.max_evalue;
    search.options.max_evalue = Some(asked.unwrap_or(0.0).max(CUT_OFFS[4]));
    search.options.max_hits = None;
    search.options.stage_scores = false;

    let started = Instant::now();
    let (found, parameters) = run_heuristic(&search, &queries, &library)?;
    let heuristic_time = started.elapsed();
    let max_evalue = asked.unwrap_or(parameters.kind.usual_evalue());

    // Without its gates, a heuristic is the exact search, and trims as it did.
    search.options.no_gate = true;
    search.hooks.on_note = Box::new(|_| ());
    let mut pairs = Vec::new();
    let mut time_of_stages = Duration::ZERO;
    let started = Instant::now();
    search.run_with_queries(&queries, &library, &mut |query, result| {
        let started = Instant::now();
        let query = query.expect("the search is not iterated");
        for (subject, alignment) in matches(&result) {
            let matched = Matched::new(query, &search.options, &library, subject, alignment);
            let staged = matched.staged();
            let lost_at = || matched.audit().map_or(Gate::Passed, |audit| audit.stage);
            pairs.push(ExactHit {
                query: result.query.id().into(),
                subject: subject.id().into(),
                sstart: alignment.subject.ends(subject).0,
                score: alignment.score,
                evalue: alignment.evalue().unwrap_or(f64::INFINITY),
                stages: staged.scores(),
                estimate: staged.estimate(),
                lost_at: (!is_found(&found, &result, subject, alignment)).then(lost_at),
            });
        }
        time_of_stages += started.elapsed();
        Ok(())
    })?;
    let exact_time = started.elapsed() - time_of_stages;

    let mut rankings = (search.options.method == Method::Classic).then(Rankings::default);
    if let Some(rankings) = &mut rankings {
        search.options.all_scores = true;
        search.run_on(&queries, &library, |result| {
            rankings.add(&result, max_evalue);
            Ok(())
        })?;
    }
    Ok(Comparison {
        files: [queries.name().into(), library.name().into()],
        seconds: [heuristic_time, exact_time].map(|time| time.as_secs_f64()),
        max_evalue,
        parameters,
        pairs,
        rankings,
    })
}

/// The matches that `search` finds, and the parameters of its first query.
fn run_heuristic(
    search: &Search,
    queries: &Source,
    library: &Library,
) -> Result<(Found, Parameters)> {
    let mut found = Found::new();
    let mut parameters = None;
    search.run_on(queries, library, |result| {
        for (subject, one) in matches(&result) {
            let places = found.entry((result.query.number, subject.number)).or_default();
            places.push(([one.query.range(), one.subject.range()], one.is_reverse()));
        }
        if result.hits.iter().any(|hit| hit.best().significance.is_none()) {
            return Err(Error::usage(format_args!(
                "recall is measured by E-value, but there are {}",
                result.parameters.statistics
            )));
        }
        parameters.get_or_insert(result.parameters);
        Ok(())
    })?;
    Ok((found, parameters.expect("there is a query")))
}
