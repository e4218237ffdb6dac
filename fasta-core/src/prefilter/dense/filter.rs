//! Chooses the kernel that scores the diagonals, and holds each window against its threshold.

use std::ops::Range;

use super::striped::{self, Striped};
use crate::align::across::{self, SegmentEnds};
use crate::chunk::Chunk;
use crate::plan::Tier;
use crate::prefilter::audit::Audit;
use crate::prefilter::candidate::{Chosen, Outcome, Seed};
use crate::prefilter::filter::Filter;
use crate::prefilter::layout::Layout;
use crate::prefilter::probe::{Probe, Probes};
use crate::prefilter::seed_filter::Scratch;
use crate::prefilter::thresholds::{Next, segment_ends};
use crate::prefilter::word_lists::MAX_ROWS;
use crate::query::{Extent, Query};
use crate::results::Gate;
use crate::scoring::Profile;
use crate::sequence::Code;

/// With a subject to each lane, a matrix's scores are as quick to fetch as a stripe's. Stripes then
/// win only once the query fills this many vectors.
const LEAST_STRIPES_FOR_A_MATRIX: usize = 12;

/// The kernels do not tell where a segment is. Short probes keep the search for it cheap.
const ROWS_WITH_SEEDS: usize = 2560;

pub(in crate::prefilter) struct Dense<'a> {
    probes: Probes<'a>,
    /// A longer subject is aligned along chains, and so needs seeds.
    longest_without_seeds: usize,
}

impl Filter for Dense<'_> {
    fn select(&self, chunk: &Chunk, layout: &Layout, _: &mut Scratch) -> Vec<Chosen> {
        self.probes.select(chunk, layout, |_, probe| self.scan(probe, layout))
    }

    fn audit(&self, views: Range<usize>, window: &[Code], effective_len: usize) -> Option<Audit> {
        self.probes.audit(views, |_, probe| {
            let score = best_segment(&probe.profile, window, self.ends(probe, window.len()));
            let floor = self.probes.thresholds.ungapped(effective_len);
            Audit::of_seeds(None).with_ungapped(score, floor, Gate::Passed)
        })
    }
}

impl<'a> Dense<'a> {
    pub fn new(query: &'a Query) -> Self {
        let is_chained = query.route.extent == Extent::Chains;
        let rows = if is_chained { ROWS_WITH_SEEDS } else { MAX_ROWS };
        Self {
            probes: Probes::of_rows(query, Next::SmithWaterman, rows),
            longest_without_seeds: if is_chained {
                query.route.longest_aligned_whole / 3
            } else {
                usize::MAX
            },
        }
    }

    /// A peptide can spare no end of a segment, on either side.
    fn ends(&self, probe: &Probe, subject_len: usize) -> SegmentEnds {
        match self.probes.plan.length_tier(subject_len) {
            Tier::Tiny => SegmentEnds::Anywhere,
            _ => segment_ends(probe.words.code.alphabet, probe.codes.len()),
        }
    }

    fn scan(&self, probe: &Probe, layout: &Layout) -> Outcome {
        let Probes { plan, thresholds, .. } = &self.probes;
        let Probe { profile, .. } = probe;
        let floors =
            layout.windows.iter().map(|window| thresholds.ungapped(window.effective_len) as u8);
        let ends = self.ends(probe, layout.windows[0].span.len());
        let least_stripes = if across::is_spread(profile) {
            LEAST_STRIPES_FOR_A_MATRIX
        } else {
            striped::LEAST_STRIPES - 1
        };
        let is_striped = ends == SegmentEnds::EverySecond
            && profile.len() >= least_stripes * plan.backend.lanes();
        let passed = if is_striped {
            let subjects =
                layout.windows.iter().map(|window| window.span.clone()).zip(floors).collect();
            plan.backend.run(Striped { profile, text: &layout.text, subjects })
        } else {
            let scores = across::ungapped(profile, layout.lanes(plan.backend), ends);
            scores.into_iter().zip(floors).map(|(score, floor)| score >= floor).collect()
        };
        let gate = |is_good| if is_good { Gate::Passed } else { Gate::Ungapped };
        let mut outcome = Outcome::from(passed.iter().copied().map(gate).collect::<Vec<_>>());
        for (number, window) in layout.windows.iter().enumerate() {
            if passed[number] && window.span.len() > self.longest_without_seeds {
                let found =
                    seeds(profile, layout.codes(number), thresholds.ungapped(window.effective_len));
                outcome.seeds.extend(found.into_iter().map(|seed| (number, seed)));
            }
        }
        outcome
    }
}

/// A seed wherever the score of a segment rises to `floor`.
fn seeds(profile: &Profile, subject: &[Code], floor: i32) -> Vec<Seed> {
    let (mut above, mut row) = (vec![0; subject.len() + 1], vec![0; subject.len() + 1]);
    let mut seeds = Vec::new();
    for i in 0..profile.len() {
        for (j, &residue) in subject.iter().enumerate() {
            row[j + 1] = (above[j] + profile.score(i, residue)).max(0);
            if row[j + 1] >= floor && above[j] < floor {
                seeds.push(Seed { diagonal: j as isize - i as isize, row: i, score: floor as u8 });
            }
        }
        std::mem::swap(&mut above, &mut row);
    }
    seeds
}

/// The scalar reference of both kernels. Like their bytes, a running score stops at 255.
pub(super) fn best_segment(profile: &Profile, subject: &[Code], ends: SegmentEnds) -> i32 {
    let mut column = vec![0; profile.len() + 1];
    let mut best = 0;
    for (j, &residue) in subject.iter().enumerate() {
        for i in (0..profile.len()).rev() {
            column[i + 1] = (column[i] + profile.score(i, residue)).clamp(0, 255);
        }
        if ends == SegmentEnds::Anywhere || j % 2 == 1 {
            best = column.iter().copied().fold(best, i32::max);
        }
    }
    best
}
