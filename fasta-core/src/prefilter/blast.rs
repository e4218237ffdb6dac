//! BLAST's prefilter: a pair needs a seed whose ungapped extension scores enough.

use std::cell::RefCell;
use std::ops::Range;

use super::audit::Audit;
use super::candidate::{Chosen, Outcome, Seed};
use super::filter::Filter;
use super::layout::Layout;
use super::neighbours::{self, Rule};
use super::probe::{Probe, Probes};
use super::seed_filter::{Scratch, SeedFilter, Seeding};
use super::thresholds::Next;
use crate::chunk::Chunk;
use crate::plan::BlastSettings;
use crate::query::Query;
use crate::results::Gate;
use crate::sequence::Code;

pub(super) struct Blast<'a> {
    probes: Probes<'a>,
    seeding: Seeding,
    x_drop: i32,
}

impl Filter for Blast<'_> {
    fn select(&self, chunk: &Chunk, layout: &Layout, scratch: &mut Scratch) -> Vec<Chosen> {
        self.probes.select(chunk, layout, |_, probe| self.scan(probe, layout, scratch))
    }

    fn audit(&self, views: Range<usize>, window: &[Code], effective_len: usize) -> Option<Audit> {
        self.probes.audit(views, |_, probe| self.audit_probe(probe, window, effective_len))
    }
}

impl<'a> Blast<'a> {
    pub fn new(query: &'a Query, settings: &BlastSettings) -> Self {
        let seeding = match settings.word_threshold {
            None => Seeding::Run(1),
            Some(_) => Seeding::Neighbours(Rule::new(settings)),
        };
        Self { probes: Probes::new(query, Next::SmithWaterman), seeding, x_drop: settings.x_drop }
    }

    fn extend(&self, probe: &Probe, window: &[Code], seed: Seed) -> i32 {
        neighbours::extend(&probe.profile, window, seed.row, seed.diagonal, self.x_drop).score
    }

    /// It gives no seeds, since it looks no further than a window's first good one.
    fn scan(&self, probe: &Probe, layout: &Layout, scratch: &mut Scratch) -> Outcome {
        let Probes { plan, thresholds, .. } = &self.probes;
        let has_passed = RefCell::new(vec![false; layout.windows.len()]);
        let accepts = |window: usize, seed| {
            let floor = thresholds.ungapped(layout.windows[window].effective_len);
            let has_passed = &mut has_passed.borrow_mut()[window];
            let is_first = !*has_passed && self.extend(probe, layout.codes(window), seed) >= floor;
            *has_passed |= is_first;
            is_first
        };
        let threshold = |len| thresholds.before_extension(len);
        let Outcome { mut gates, seeds } =
            SeedFilter::new(plan, probe, &self.seeding, layout, threshold, &accepts).run(scratch);
        seeds.iter().for_each(|&(window, _)| gates[window] = Gate::Passed);
        gates.into()
    }

    fn audit_probe(&self, probe: &Probe, window: &[Code], effective_len: usize) -> Audit {
        let thresholds = &self.probes.thresholds;
        let seeds = self.seeding.of_pair(probe, window);
        let audit = Audit::of_seeds(Some(seeds.len()));
        let Some(best) = seeds.iter().map(|seed| seed.score).max() else { return audit };
        let good = seeds
            .iter()
            .filter(|seed| i32::from(seed.score) >= thresholds.before_extension(effective_len));
        let extended = good.map(|&seed| self.extend(probe, window, seed).min(255)).max();
        audit.with_ungapped(
            extended.unwrap_or(best.into()),
            thresholds.ungapped(effective_len),
            Gate::Passed,
        )
    }
}
