//! Chooses the kernel that scores the diagonals, and holds each window against its threshold.

use std::ops::Range;

use super::striped::{self, Striped};
use crate::align::across::{self, SegmentEnds};
use crate::chunk::Chunk;
use crate::prefilter::audit::Audit;
use crate::prefilter::candidate::{Chosen, Outcome};
use crate::prefilter::filter::Filter;
use crate::prefilter::layout::Layout;
use crate::prefilter::probe::{Probe, Probes};
use crate::prefilter::seed_filter::Scratch;
use crate::prefilter::thresholds::{Next, segment_ends};
use crate::query::Query;
use crate::results::Gate;
use crate::scoring::Profile;
use crate::sequence::Code;

/// With a subject to each lane, a matrix's scores are as quick to fetch as a stripe's. Stripes then
/// win only once the query fills so many vectors.
const LEAST_STRIPES_FOR_A_MATRIX: usize = 12;

pub(in crate::prefilter) struct Dense<'a> {
    probes: Probes<'a>,
}

impl Filter for Dense<'_> {
    fn select(&self, chunk: &Chunk, layout: &Layout, _: &mut Scratch) -> Vec<Chosen> {
        self.probes.select(chunk, layout, |_, probe| self.scan(probe, layout))
    }

    fn audit(&self, views: Range<usize>, window: &[Code], effective_len: usize) -> Option<Audit> {
        self.probes.audit(views, |_, probe| {
            let score = best_segment(&probe.profile, window, segment_ends(probe));
            let floor = self.probes.thresholds.ungapped(effective_len);
            Audit::of_seeds(None).with_ungapped(score, floor, Gate::Exact)
        })
    }
}

impl<'a> Dense<'a> {
    pub fn new(query: &'a Query) -> Self {
        Self { probes: Probes::new(query, Next::SmithWaterman) }
    }

    fn scan(&self, probe: &Probe, layout: &Layout) -> Outcome {
        let Probes { plan, thresholds, .. } = &self.probes;
        let Probe { profile, .. } = probe;
        let floors =
            layout.windows.iter().map(|window| thresholds.ungapped(window.effective_len) as u8);
        let ends = segment_ends(probe);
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
        let gate = |is_good| if is_good { Gate::Exact } else { Gate::Ungapped };
        passed.into_iter().map(gate).collect::<Vec<_>>().into()
    }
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
