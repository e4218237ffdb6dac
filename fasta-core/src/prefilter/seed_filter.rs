//! Scans a layout for seeds, and keeps those whose surroundings reach their window's threshold.

use std::cmp::Reverse;

use super::candidate::{Outcome, Seed};
use super::layout::Layout;
use super::neighbours::{self, WordTable};
use super::planes::{self, Pattern, Planes};
use super::probe::Probe;
use super::seed_scores::{self, GROUP, Scored, Seeds};
use super::word_lists::{self, Scanner};
use crate::options::Kind;
use crate::plan::Plan;
use crate::query::{LENGTH_CLASSES, length_class};
use crate::results::Gate;
use crate::sequence::Code;

/// Seeds are scored when this many are waiting, while their text is still in the cache.
const WAITING_SEEDS: usize = 1 << 14;

/// Seeds that have passed are thinned out when there are this many, as in a simple repeat.
const MANY_PASSED: usize = 1 << 17;

/// Thinning leaves a window this many, which lie on more diagonals than a band has.
const MOST_OF_A_WINDOW: usize = 1024;
const ROWS_OF_A_STRETCH: usize = 128;

/// A worker's memory for the scans.
#[derive(Default)]
pub(crate) struct Scratch {
    scanner: Option<Scanner>,
    planes: Planes,
    seeds: Seeds,
}

/// What makes a seed.
pub(super) enum Seeding {
    /// A hot spot among this many identities.
    Identities(Pattern, usize),
    /// A run of hot spots that reaches this level.
    Run(u16),
    /// Words that score well, one or two on a diagonal.
    Neighbours(neighbours::Rule),
}

impl Seeding {
    /// Every seed of one pair, with its score: the scalar reference of [`SeedFilter`].
    pub fn of_pair(&self, probe: &Probe, subject: &[Code]) -> Vec<Seed> {
        let seeds = match self {
            Self::Identities(_, least) => planes::seeds(&probe.codes, subject, *least),
            Self::Run(level) => word_lists::seeds(&probe.words, *level, subject),
            Self::Neighbours(rule) => {
                rule.seeds(&rule.words(&probe.words, &probe.profile), subject)
            }
        };
        let scored = |(row, diagonal)| {
            let score = seed_scores::score(&probe.profile, subject, row, diagonal);
            Seed { diagonal, row, score }
        };
        seeds.into_iter().map(scored).collect()
    }
}

pub(super) struct SeedFilter<'a> {
    plan: &'a Plan,
    probe: &'a Probe,
    seeding: &'a Seeding,
    layout: &'a Layout,
    /// The threshold for each class of lengths.
    floors: [u8; LENGTH_CLASSES],
    /// A further test of a seed that reaches its window's threshold.
    accepts: &'a dyn Fn(usize, Seed) -> bool,
    scored: Vec<Scored>,
    /// How many may pass before they are thinned out.
    room: usize,
    outcome: Outcome,
}

impl<'a> SeedFilter<'a> {
    /// `threshold` is given a window's effective length, and is the same for all of one class.
    pub fn new(
        plan: &'a Plan,
        probe: &'a Probe,
        seeding: &'a Seeding,
        layout: &'a Layout,
        threshold: impl Fn(usize) -> i32,
        accepts: &'a dyn Fn(usize, Seed) -> bool,
    ) -> Self {
        let mut floors = [u8::MAX; LENGTH_CLASSES];
        for len in layout.lengths() {
            floors[usize::from(length_class(len))] = threshold(len) as u8;
        }
        Self {
            plan,
            probe,
            seeding,
            layout,
            accepts,
            scored: Vec::new(),
            room: MANY_PASSED,
            outcome: vec![Gate::Seed; layout.windows.len()].into(),
            floors,
        }
    }

    /// The seeds that pass. No window gets further than [`Gate::Ungapped`].
    pub fn run(mut self, scratch: &mut Scratch) -> Outcome {
        let Scratch { scanner, planes, seeds } = scratch;
        let Self { probe, layout, .. } = self;
        let backend = self.plan.backend;
        seeds.prepare(probe.profile.len());
        let patience = WAITING_SEEDS + 8 * probe.profile.len();
        match self.seeding {
            &Seeding::Identities(ref pattern, identities) => {
                let slices = layout.slices(backend);
                for rows in &pattern.rows {
                    for diagonals in slices.sweeps() {
                        backend.run(planes::Scan {
                            planes,
                            slices,
                            rows,
                            diagonals,
                            identities,
                            seeds,
                        });
                        if seeds.waiting() > WAITING_SEEDS {
                            self.take(seeds, false);
                        }
                    }
                    self.take(seeds, true);
                }
            }
            &Seeding::Run(level) => {
                let scanner = scanner.get_or_insert_default();
                for lists in layout.word_lists(&probe.words.code) {
                    scanner.scan(&probe.words.words, level, lists, |row, origin, offsets| {
                        seeds.add(row, origin, offsets);
                        if seeds.waiting() > patience {
                            self.take(seeds, false);
                        }
                    });
                }
            }
            Seeding::Neighbours(rule) => {
                let mut table =
                    WordTable::new(&rule.words(&probe.words, &probe.profile), rule.window);
                for window in &layout.windows {
                    table.scan(&layout.text[window.span.clone()], |row, column| {
                        seeds.push(row / GROUP, window.span.start + column - row % GROUP)
                    });
                    if seeds.waiting() > patience {
                        self.take(seeds, false);
                    }
                }
            }
        }
        self.take(seeds, true);
        match self.plan.kind {
            Kind::Protein => self.outcome.seeds.sort_unstable_by_key(|&(window, _)| window),
            // The alignments may follow the seeds, so these must be the same in any chunk.
            _ => thin_out(&mut self.outcome.seeds),
        }
        self.outcome
    }

    /// Scores the waiting `seeds`: `all`, or as many as fill the lanes.
    #[inline(never)]
    fn take(&mut self, seeds: &mut Seeds, all: bool) {
        let layout = self.layout;
        if self.plan.outputs.seed_counts {
            seeds.for_each(|group, place| {
                let window = layout.window_at(place + GROUP - 1);
                if self.outcome.gates[window] == Gate::Seed && self.is_seed(group, place) {
                    self.outcome.gates[window] = Gate::Ungapped;
                }
            });
        }
        let mut scored = std::mem::take(&mut self.scored);
        seeds.score(
            self.plan.backend,
            &self.probe.profile,
            &layout.text,
            |place| self.floors[usize::from(layout.length_class_at(place))],
            all,
            &mut scored,
        );
        scored.drain(..).for_each(|seed| self.pass(seed));
        self.scored = scored;
        if self.outcome.seeds.len() > self.room {
            thin_out(&mut self.outcome.seeds);
            self.room = MANY_PASSED + 2 * self.outcome.seeds.len();
        }
    }

    /// The scan of planes only counts identities, so the hot spot is looked for here.
    fn is_seed(&self, group: usize, place: usize) -> bool {
        match self.seeding {
            Seeding::Identities(pattern, _) => {
                pattern.has_hot_spot(&self.layout.text, group, place)
            }
            _ => true,
        }
    }

    fn pass(&mut self, Scored { row, place, score }: Scored) {
        let window = self.layout.window_at(place);
        let column = place as isize - self.layout.windows[window].span.start as isize;
        let seed = Seed { diagonal: column - row as isize, row, score };
        if self.is_seed(row / GROUP, place - row % GROUP) && (self.accepts)(window, seed) {
            self.outcome.seeds.push((window, seed));
        }
    }
}

/// Keeps the best seed of each stretch of a diagonal, and of those the best few of each window. What
/// is left at the end does not depend on when this was done before.
fn thin_out(seeds: &mut Vec<(usize, Seed)>) {
    let stretch =
        |&(window, seed): &(usize, Seed)| (window, seed.diagonal, seed.row / ROWS_OF_A_STRETCH);
    seeds.sort_unstable_by_key(|one| (stretch(one), Reverse(one.1.score), one.1.row));
    seeds.dedup_by_key(|one| stretch(one));
    seeds.sort_unstable_by_key(|&(window, seed)| (window, Reverse((seed.score, seed))));
    let of_windows = seeds.chunk_by(|a, b| a.0 == b.0);
    *seeds = of_windows.flat_map(|seeds| seeds.iter().take(MOST_OF_A_WINDOW).copied()).collect();
}
