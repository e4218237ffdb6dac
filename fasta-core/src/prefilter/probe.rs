//! A view of a query, or a stretch of a very long one, as the scans take it.

use std::ops::Range;

use super::audit::Audit;
use super::candidate::{Candidate, Chosen, Outcome, Seed};
use super::layout::Layout;
use super::thresholds::{Next, Thresholds};
use super::word_lists::MAX_ROWS;
use crate::chunk::Chunk;
use crate::method::ktup::{QueryWords, WordCode};
use crate::plan::Plan;
use crate::query::Query;
use crate::results::{Counts, Gate};
use crate::scoring::Profile;
use crate::sequence::{Code, windows};

/// Residues that consecutive probes of a long query share.
const OVERLAP: usize = 256;

pub(super) struct Probe {
    pub view: usize,
    /// Its first position in the view.
    pub start: usize,
    pub codes: Vec<Code>,
    pub profile: Profile,
    pub words: QueryWords,
}

impl Probe {
    /// Those of all views of `query`, each of at most `rows` residues.
    fn all(query: &Query, rows: usize) -> impl Iterator<Item = Self> {
        query.views.iter().enumerate().flat_map(move |(number, view)| {
            windows(view.codes.len(), rows - OVERLAP, OVERLAP).map(move |rows| {
                let codes = view.codes[rows.clone()].to_vec();
                Self {
                    view: number,
                    start: rows.start,
                    profile: view.profile().slice(rows),
                    words: QueryWords::new(
                        WordCode::new(query.plan.kind.compared(), query.route.ktup),
                        &codes,
                    ),
                    codes,
                }
            })
        })
    }
}

/// What the prefilters that take one probe at a time have in common.
pub(super) struct Probes<'a> {
    pub plan: &'a Plan,
    pub thresholds: Thresholds,
    pub all: Vec<Probe>,
}

impl<'a> Probes<'a> {
    pub fn new(query: &'a Query, next: Next) -> Self {
        Self::of_rows(query, next, MAX_ROWS)
    }

    pub fn of_rows(query: &'a Query, next: Next, rows: usize) -> Self {
        Self {
            plan: &query.plan,
            thresholds: Thresholds::new(query, next),
            all: Probe::all(query, rows).collect(),
        }
    }

    /// Gathers what `scan` finds with each probe, which it is given with its index. A region counts
    /// as getting as far as any of its windows does with any probe.
    pub fn select(
        &self,
        chunk: &Chunk,
        layout: &Layout,
        mut scan: impl FnMut(usize, &Probe) -> Outcome,
    ) -> Vec<Chosen> {
        let mut furthest = vec![None; chunk.regions.len()];
        let mut candidates = Vec::new();
        for (index, probe) in self.all.iter().enumerate() {
            let Outcome { gates, seeds } = scan(index, probe);
            for (number, (window, gate)) in layout.windows.iter().zip(gates).enumerate() {
                furthest[window.region] = furthest[window.region].max(Some(gate));
                if gate == Gate::Passed {
                    let own = &seeds[seeds.partition_point(|seed| seed.0 < number)..];
                    let own = own.iter().take_while(|seed| seed.0 == number);
                    let placed = own.map(|&(_, seed)| Seed {
                        diagonal: seed.diagonal + window.offset as isize - probe.start as isize,
                        row: seed.row + probe.start,
                        ..seed
                    });
                    let region = chunk.regions[window.region].read(window.reading);
                    let seeds: Vec<_> = placed.collect();
                    let estimate = seeds.iter().map(|seed| seed.score.into()).max().unwrap_or(0);
                    candidates.push(Candidate { view: probe.view, region, seeds, estimate });
                }
            }
        }
        vec![Chosen { candidates, counts: Counts::of(furthest.into_iter().flatten()) }]
    }

    /// The furthest that `audit` takes a probe of these `views`.
    pub fn audit(
        &self,
        views: Range<usize>,
        audit: impl Fn(usize, &Probe) -> Audit,
    ) -> Option<Audit> {
        let own = self.all.iter().enumerate().filter(|(_, probe)| views.contains(&probe.view));
        own.map(|(index, probe)| audit(index, probe)).max()
    }
}
