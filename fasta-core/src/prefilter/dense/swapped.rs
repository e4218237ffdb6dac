//! The dense prefilter for a batch of proteins against a few peptides. These would leave most lanes
//! empty, so the queries take the lanes, and each peptide is the profile.

use std::ops::Range;

use super::filter::Dense;
use crate::align::across::{self, SegmentEnds};
use crate::align::lane_set::LaneSet;
use crate::chunk::Chunk;
use crate::options::Kind;
use crate::plan::Tier;
use crate::prefilter::audit::Audit;
use crate::prefilter::candidate::{Candidate, Chosen};
use crate::prefilter::filter::Filter;
use crate::prefilter::layout::Layout;
use crate::prefilter::seed_filter::Scratch;
use crate::prefilter::thresholds::{Next, Thresholds};
use crate::query::{FilterKind, Query};
use crate::results::{Counts, Gate};
use crate::scoring::Profile;
use crate::sequence::Code;

/// Fewer queries would leave the lanes as empty.
const FEWEST_QUERIES: usize = 64;

pub(in crate::prefilter) struct SwappedDense<'a> {
    queries: Vec<(&'a Query, Thresholds)>,
    lanes: LaneSet,
}

impl<'a> SwappedDense<'a> {
    /// None unless the queries are many proteins with one plan, for whose peptides [`Dense`] would do.
    pub fn new(queries: Vec<&'a Query>) -> Option<Self> {
        let plan = &queries[0].plan;
        let fits = |query: &&Query| {
            std::sync::Arc::ptr_eq(&query.plan, plan)
                && query.route.filter_of(Tier::Tiny) == Some(FilterKind::Dense)
        };
        (plan.kind == Kind::Protein && queries.len() >= FEWEST_QUERIES && queries.iter().all(fits))
            .then(|| {
                let codes: Vec<_> = queries.iter().map(|query| &query.views[0].codes[..]).collect();
                let with_thresholds = |&query| (query, Thresholds::new(query, Next::SmithWaterman));
                Self {
                    lanes: LaneSet::all(plan.backend, &codes),
                    queries: queries.iter().map(with_thresholds).collect(),
                }
            })
    }
}

impl Filter for SwappedDense<'_> {
    fn select(&self, chunk: &Chunk, layout: &Layout, _: &mut Scratch) -> Vec<Chosen> {
        let mut chosen: Vec<_> = self.queries.iter().map(|_| Chosen::default()).collect();
        for (number, window) in layout.windows.iter().enumerate() {
            let profile = Profile::new(&self.queries[0].0.plan.transposed, layout.codes(number));
            let scores = across::ungapped(&profile, &self.lanes, SegmentEnds::Anywhere);
            for ((score, (_, thresholds)), chosen) in
                scores.into_iter().zip(&self.queries).zip(&mut chosen)
            {
                let passes = i32::from(score) >= thresholds.ungapped(window.effective_len);
                chosen.counts.add(Counts::of([if passes { Gate::Passed } else { Gate::Ungapped }]));
                let region = chunk.regions[window.region];
                chosen.candidates.extend(passes.then_some(Candidate {
                    view: 0,
                    region,
                    seeds: Vec::new(),
                    estimate: 0,
                }));
            }
        }
        chosen
    }

    fn audit(&self, views: Range<usize>, window: &[Code], effective_len: usize) -> Option<Audit> {
        Dense::new(self.queries[0].0).audit(views, window, effective_len)
    }
}
