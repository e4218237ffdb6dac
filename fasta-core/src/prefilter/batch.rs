//! Takes a batch of queries through a chunk, each by its own kind of prefilter.

use std::ops::Range;
use std::sync::OnceLock;

use super::audit::Audit;
use super::blast::Blast;
use super::candidate::{Candidate, Outcome, Seed, Selection};
use super::classic::Classic;
use super::dense;
use super::layout::{IndexedChunk, Layout, windows_of};
use super::probe::Probe;
use super::runs::Runs;
use super::seed_filter::Scratch;
use super::thresholds::{Next, Thresholds};
use crate::chunk::{Chunk, Region};
use crate::error::Result;
use crate::plan::{Heuristic, Plan};
use crate::query::Query;
use crate::results::{Counts, Gate};
use crate::sequence::Code;

/// The prefilters of one batch of queries.
pub(crate) struct Prefilter<'a> {
    queries: &'a [Query],
    /// Each is made by the first worker that needs it.
    filters: Vec<OnceLock<QueryFilter>>,
}

impl<'a> Prefilter<'a> {
    pub fn new(queries: &'a [Query]) -> Self {
        Self { queries, filters: queries.iter().map(|_| OnceLock::new()).collect() }
    }

    /// Hands `take` the number of each of these `queries`, and what is chosen for it in `chunk`.
    pub fn select(
        &self,
        queries: Range<usize>,
        chunk: &IndexedChunk,
        scratch: &mut Scratch,
        mut take: impl FnMut(usize, Selection) -> Result<()>,
    ) -> Result<()> {
        for number in queries {
            let query = &self.queries[number];
            let selection = match query.is_gated {
                false => Selection::Everything,
                true => {
                    let filter = self.filters[number].get_or_init(|| QueryFilter::new(query));
                    filter.select(&query.plan, chunk, scratch)
                }
            };
            take(number, selection)?;
        }
        Ok(())
    }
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
    let QueryFilter { thresholds, probes } = QueryFilter::new(query);
    let mut furthest = None;
    for region in regions {
        let codes = chunk.codes(region, plan);
        for window in windows_of(codes.len()).map(|window| &codes[window]) {
            let len = chunk.effective_len(region, window.len());
            for (probe, kind) in probes.iter().filter(|(probe, _)| views.contains(&probe.view)) {
                let audit = kind.audit(plan, probe, &thresholds, window, len);
                if audit.stage == Gate::Exact {
                    return Some(audit);
                }
                furthest = furthest.max(Some(audit));
            }
        }
    }
    furthest
}

/// The prefilter of one query.
struct QueryFilter {
    thresholds: Thresholds,
    probes: Vec<(Probe, Kind)>,
}

/// The ways of choosing, each with what it has prepared for one probe.
enum Kind {
    Runs(Runs),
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
                Heuristic::Fasta if is_dense => Kind::Dense,
                Heuristic::Fasta => Kind::Runs(Runs::new(&probe)),
                Heuristic::Classic { min_initn } => Kind::Classic(Classic { min_initn }),
                Heuristic::Blast(settings) => Kind::Blast(Blast::new(&settings)),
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
                    candidates.push(Candidate {
                        view: probe.view,
                        region,
                        seeds: placed.collect(),
                    });
                }
            }
        }
        Selection::Chosen { candidates, counts: Counts::of(furthest) }
    }
}

impl Kind {
    fn select(
        &self,
        plan: &Plan,
        probe: &Probe,
        thresholds: &Thresholds,
        layout: &Layout,
        scratch: &mut Scratch,
    ) -> Outcome {
        match self {
            Self::Runs(runs) => runs.select(plan, probe, thresholds, layout, scratch),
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
            Self::Runs(runs) => runs.audit(plan, probe, thresholds, window, len),
            Self::Dense => dense::audit(probe, thresholds, window, len),
            Self::Classic(classic) => classic.audit(plan, probe, thresholds, window, len),
            Self::Blast(blast) => blast.audit(probe, thresholds, window, len),
        }
    }
}
