//! BLAST's prefilter: a pair needs a seed whose ungapped extension scores enough.

use std::cell::RefCell;

use super::audit::Audit;
use super::candidate::{Outcome, Seed};
use super::layout::Layout;
use super::neighbours::{self, Rule};
use super::probe::Probe;
use super::seed_filter::{Scratch, SeedFilter, Seeding};
use super::thresholds::Thresholds;
use crate::plan::{BlastSettings, Plan};
use crate::results::Gate;
use crate::sequence::Code;

pub(super) struct Blast {
    seeding: Seeding,
    x_drop: i32,
}

impl Blast {
    pub fn new(settings: &BlastSettings) -> Self {
        let seeding = match settings.word_threshold {
            None => Seeding::Run(1),
            Some(_) => Seeding::Neighbours(Rule::new(settings)),
        };
        Self { seeding, x_drop: settings.x_drop }
    }

    fn extend(&self, probe: &Probe, window: &[Code], seed: Seed) -> i32 {
        neighbours::extend(&probe.profile, window, seed.row, seed.diagonal, self.x_drop).score
    }

    /// It gives no seeds, since it looks no further than a window's first good one.
    pub fn select(
        &self,
        plan: &Plan,
        probe: &Probe,
        thresholds: &Thresholds,
        layout: &Layout,
        scratch: &mut Scratch,
    ) -> Outcome {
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
        seeds.iter().for_each(|&(window, _)| gates[window] = Gate::Exact);
        gates.into()
    }

    pub fn audit(
        &self,
        probe: &Probe,
        thresholds: &Thresholds,
        window: &[Code],
        effective_len: usize,
    ) -> Audit {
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
            Gate::Exact,
        )
    }
}
