//! Takes a batch of queries through a chunk, each by its own kind of prefilter.

use std::cell::LazyCell;
use std::ops::Range;
use std::sync::OnceLock;

use super::audit::Audit;
use super::blast::Blast;
use super::candidate::{Candidate, Outcome, Seed, Selection};
use super::classic::Classic;
use super::dense;
use super::layout::{IndexedChunk, Layout, windows_of};
use super::probe::Probe;
use super::seed_filter::Scratch;
use super::seeded::Seeded;
use super::thresholds::{Next, Thresholds, WordRules};
use super::words::{self, Words};
use crate::chunk::{Chunk, Region};
use crate::error::Result;
use crate::plan::{Heuristic, Plan};
use crate::query::Query;
use crate::results::{Counts, Gate};
use crate::sequence::Code;

/// Queries are grouped into jobs of about so many cells.
const JOB_CELLS: usize = 1 << 28;

/// The prefilters of one batch of queries.
pub(crate) struct Prefilter<'a> {
    queries: &'a [Query],
    /// The tables that queries with spaced words share.
    words: Vec<Words<'a>>,
    /// The places in the batch of the other queries, which are taken one by one.
    alone: Vec<usize>,
    /// For each of those. It is made by the first worker that needs it.
    filters: Vec<OnceLock<QueryFilter>>,
}

/// Queries that go through a chunk in one job.
#[derive(Clone)]
pub(crate) enum Group {
    /// All that share the word tables of this index.
    Words(usize),
    /// Some of those that are taken one by one.
    Alone(Range<usize>),
}

impl<'a> Prefilter<'a> {
    pub fn new(queries: &'a [Query]) -> Self {
        let rules: Vec<_> =
            queries.iter().map(|query| WordRules::of(query).filter(|_| query.is_gated)).collect();
        let rules = &rules;
        let with = |wanted| (0..queries.len()).filter(move |&number| rules[number] == wanted);
        let mut words: Vec<Words> = Vec::new();
        for &own in rules.iter().flatten() {
            if words.iter().all(|known| known.rules != own) {
                words.push(Words::new(
                    own,
                    with(Some(own)).map(|number| (number, &queries[number])),
                ));
            }
        }
        let alone: Vec<_> = with(None).collect();
        Self { queries, words, filters: alone.iter().map(|_| OnceLock::new()).collect(), alone }
    }

    /// Whether most of the work is in jobs that each take a whole table of words.
    pub fn is_mostly_words(&self) -> bool {
        self.words.iter().map(Words::residues).sum::<usize>()
            >= self.alone.iter().map(|&number| self.queries[number].len()).sum()
    }

    /// The groups for a chunk of so many residues, each with its share of the batch's residues.
    pub fn groups(&self, chunk_residues: usize, threads: usize) -> Vec<(Group, f64)> {
        let all: usize = self.queries.iter().map(Query::len).sum();
        let share = |residues: usize| residues as f64 / all as f64;
        let of_words = self.words.iter().enumerate();
        let mut groups: Vec<_> =
            of_words.map(|(index, words)| (Group::Words(index), share(words.residues()))).collect();
        let enough = (JOB_CELLS / chunk_residues).min(all / (8 * threads));
        let mut first = 0;
        let mut residues = 0;
        for (index, &number) in self.alone.iter().enumerate() {
            residues += self.queries[number].len();
            if residues >= enough || index + 1 == self.alone.len() {
                groups.push((Group::Alone(first..index + 1), share(residues)));
                first = index + 1;
                residues = 0;
            }
        }
        groups
    }

    /// Hands `take` the place in the batch of each query of `group`, and what is chosen for it.
    pub fn select(
        &self,
        group: Group,
        chunk: &IndexedChunk,
        scratch: &mut Scratch,
        mut take: impl FnMut(usize, Selection) -> Result<()>,
    ) -> Result<()> {
        match group {
            Group::Words(index) => {
                self.words[index].select(chunk).into_iter().try_for_each(|(number, candidates)| {
                    let counts = counts_of(&candidates, &chunk.chunk);
                    take(number, Selection::Chosen { candidates, counts })
                })
            }
            Group::Alone(mut indices) => indices.try_for_each(|index| {
                let query = &self.queries[self.alone[index]];
                let selection = match query.is_gated {
                    false => Selection::Everything,
                    true => self.filters[index].get_or_init(|| QueryFilter::new(query)).select(
                        &query.plan,
                        chunk,
                        scratch,
                    ),
                };
                take(self.alone[index], selection)
            }),
        }
    }
}

/// For a prefilter that does not tell at which gate the other regions of `chunk` were dropped.
fn counts_of(candidates: &[Candidate], chunk: &Chunk) -> Counts {
    let mut regions: Vec<_> =
        candidates.iter().map(|one| one.region.read(Default::default())).collect();
    regions.sort_unstable();
    regions.dedup();
    let passed = regions.len() as u64;
    Counts([chunk.regions.len() as u64, passed, passed, passed])
}

/// What the gates make of some `views` of a query with some `regions`: the first pair of them that
/// passes, or else the one that gets furthest. None if the search has no statistics to set gates by.
pub(crate) fn audit(
    query: &Query,
    views: Range<usize>,
    chunk: &Chunk,
    regions: &[Region],
) -> Option<Audit> {
    let plan = &query.plan;
    plan.local_statistics()?;
    let rules = WordRules::of(query);
    let filter = LazyCell::new(|| QueryFilter::new(query));
    let mut furthest = None;
    for region in regions {
        let codes = chunk.codes(region, plan);
        for window in windows_of(codes.len()).map(|window| &codes[window]) {
            let len = chunk.effective_len(region, window.len());
            let audits = match &rules {
                Some(rules) => vec![words::audit(query, views.clone(), rules, window, len)],
                None => {
                    let probes =
                        filter.probes.iter().filter(|(probe, _)| views.contains(&probe.view));
                    probes
                        .map(|(probe, kind)| {
                            kind.audit(plan, probe, &filter.thresholds, window, len)
                        })
                        .collect()
                }
            };
            if let Some(&passed) = audits.iter().find(|audit| audit.stage == Gate::Exact) {
                return Some(passed);
            }
            furthest = furthest.max(audits.into_iter().max());
        }
    }
    furthest
}

/// The prefilter of one query.
struct QueryFilter {
    thresholds: Thresholds,
    probes: Vec<(Probe, FilterKind)>,
}

/// The ways of choosing, each with what it has prepared for one probe.
enum FilterKind {
    Seeded(Seeded),
    Dense,
    Classic(Classic),
    Blast(Blast),
}

impl QueryFilter {
    fn new(query: &Query) -> Self {
        let heuristic = query.plan.heuristic.expect("an exact method has no gates");
        let is_dense = query.ktup == 1;
        let with_kind = |probe: Probe| {
            let kind = match heuristic {
                Heuristic::Fasta | Heuristic::Fast if is_dense => FilterKind::Dense,
                Heuristic::Fasta | Heuristic::Fast => FilterKind::Seeded(Seeded::new(&probe)),
                Heuristic::Classic { min_initn } => FilterKind::Classic(Classic { min_initn }),
                Heuristic::Blast(settings) => FilterKind::Blast(Blast::new(&settings)),
            };
            (probe, kind)
        };
        let has_band = !is_dense && !matches!(heuristic, Heuristic::Blast(_));
        let next = if has_band { Next::Band } else { Next::SmithWaterman };
        Self {
            thresholds: Thresholds::new(query, next),
            probes: Probe::all(query).map(with_kind).collect(),
        }
    }

    /// A region counts as getting as far as any of its windows does with any probe.
    fn select(&self, plan: &Plan, chunk: &IndexedChunk, scratch: &mut Scratch) -> Selection {
        let layout = chunk.layout(plan);
        let regions = &chunk.chunk.regions;
        let mut furthest = vec![Gate::Seed; regions.len()];
        let mut candidates = Vec::new();
        for (probe, kind) in &self.probes {
            let Outcome { gates, seeds } =
                kind.select(plan, probe, &self.thresholds, layout, scratch);
            for (number, (window, gate)) in layout.windows.iter().zip(gates).enumerate() {
                furthest[window.region] = furthest[window.region].max(gate);
                if gate == Gate::Exact {
                    let own = &seeds[seeds.partition_point(|seed| seed.0 < number)..];
                    let own = own.iter().take_while(|seed| seed.0 == number);
                    let placed = own.map(|&(_, seed)| Seed {
                        diagonal: seed.diagonal + window.offset as isize - probe.start as isize,
                        row: seed.row + probe.start,
                        ..seed
                    });
                    let region = regions[window.region].read(window.reading);
                    let seeds: Vec<_> = placed.collect();
                    let estimate = seeds.iter().map(|seed| seed.score.into()).max().unwrap_or(0);
                    candidates.push(Candidate { view: probe.view, region, seeds, estimate });
                }
            }
        }
        Selection::Chosen { candidates, counts: Counts::of(furthest) }
    }
}

impl FilterKind {
    fn select(
        &self,
        plan: &Plan,
        probe: &Probe,
        thresholds: &Thresholds,
        layout: &Layout,
        scratch: &mut Scratch,
    ) -> Outcome {
        match self {
            Self::Seeded(seeded) => seeded.select(plan, probe, thresholds, layout, scratch),
            Self::Dense => dense::select(plan, probe, thresholds, layout),
            Self::Classic(classic) => classic.select(plan, probe, thresholds, layout),
            Self::Blast(blast) => blast.select(plan, probe, thresholds, layout, scratch),
        }
    }

    fn audit(
        &self,
        plan: &Plan,
        probe: &Probe,
        thresholds: &Thresholds,
        window: &[Code],
        len: usize,
    ) -> Audit {
        match self {
            Self::Seeded(seeded) => seeded.audit(plan, probe, thresholds, window, len),
            Self::Dense => dense::audit(probe, thresholds, window, len),
            Self::Classic(classic) => classic.audit(plan, probe, thresholds, window, len),
            Self::Blast(blast) => blast.audit(probe, thresholds, window, len),
        }
    }
}
