//! The ranks and scores that an alignment needs if it is to be reported.
//!
//! The library's size is not known until its end, and the best subjects not until all are aligned.
//! So the limits only fall. What they drop on the way depends on timing; what is reported does not.

use std::collections::BTreeSet;
use std::sync::Mutex;

use ahash::AHashMap;
use libm::log;

use crate::library::Size;
use crate::options::{Kind, RankBy};
use crate::query::{LengthCache, Query};
use crate::results::{Cutoffs, Hit, Rank, Significance};
use crate::threads::lock;

/// Lets rounding never drop a hit that is exactly at the cut-off.
const MARGIN: f64 = 1e-9;

/// Among few proteins any E-value may pass, so a further alignment also needs this ln P.
const LN_P_OF_FURTHER: f64 = -4.0;

/// No library has more sequences than e to this power.
const LN_OF_LARGEST_LIBRARY: f64 = 28.0;

/// Where an alignment stands among those of its subject.
#[derive(Clone, Copy)]
pub(crate) enum Place {
    /// First, so that it decides whether the subject is reported.
    Best,
    /// First, or after a better one.
    Any,
}

pub(crate) struct Limits<'a> {
    query: &'a Query,
    /// How much of the library has been read.
    size: &'a Mutex<Size>,
    /// The best `min_hits` and `max_hits` subjects.
    leaders: Mutex<[Leaders; 2]>,
    /// Under `--top`, the best merit with which a subject competes that is sure to be reported.
    best_merit: Mutex<f64>,
    /// By [`Place`], the least scores for some recent limit. They may be too low but never too high.
    least_scores: [LengthCache; 2],
    /// The limits at which they were last forgotten.
    limits_of_least_scores: Mutex<[f64; 2]>,
}

/// The ranks of the best few subjects.
#[derive(Default)]
struct Leaders {
    order: BTreeSet<(Rank, u64)>,
    ranks: AHashMap<u64, Rank>,
}

impl Leaders {
    fn offer(&mut self, rank: Rank, subject: u64, room: usize) {
        let best = self.ranks.entry(subject).or_insert(rank);
        self.order.remove(&(*best, subject));
        *best = rank.min(*best);
        self.order.insert((*best, subject));
        if self.order.len() > room {
            self.order.pop_last().map(|(_, last)| self.ranks.remove(&last));
        }
    }

    /// What a rank must start at or under to be among them.
    fn limit(&self, room: usize) -> f64 {
        if self.order.len() < room {
            f64::INFINITY
        } else {
            self.order.last().map_or(f64::NEG_INFINITY, |last| last.0.0 + MARGIN)
        }
    }
}

impl<'a> Limits<'a> {
    pub(super) fn new(query: &'a Query, size: &'a Mutex<Size>) -> Self {
        Self {
            query,
            size,
            leaders: Mutex::default(),
            best_merit: Mutex::new(0.0),
            least_scores: Default::default(),
            limits_of_least_scores: Mutex::new([f64::INFINITY; 2]),
        }
    }

    pub(super) fn size(&self) -> Size {
        *lock(self.size)
    }

    pub(super) fn ln_size(&self) -> f64 {
        let (plan, Size { sequences, residues }) = (&self.query.plan, self.size());
        let each = if plan.is_windowed { residues as f64 / sequences.max(1) as f64 } else { 1.0 };
        let share =
            plan.library_residues.map_or(1.0, |given| given as f64 / residues.max(1) as f64);
        log(share
            * match plan.library_size {
                None if plan.is_windowed => residues as f64,
                given => given.unwrap_or(sequences) as f64 * each,
            })
    }

    /// The largest ln P, or rank, at which the best alignment of a region can still be reported.
    pub fn of_any(&self) -> f64 {
        // Only a protein pair has one region. In others, it may be a further alignment to its subject.
        if self.query.plan.kind == Kind::Protein {
            self.of_subjects()
        } else {
            self.of_subjects().max(self.of_further_alignments())
        }
    }

    pub fn of_place(&self, place: Place) -> f64 {
        match place {
            Place::Best => self.of_subjects(),
            Place::Any => self.of_any(),
        }
    }

    /// No alignment with a subject of `len` residues can be reported in `place` with a lower score.
    pub fn least_score(&self, len: usize, place: Place) -> i32 {
        self.least_scores[place as usize]
            .at(len, |len| self.query.least_score(self.of_place(place), len))
    }

    /// The highest rank at which a subject's best alignment can still be reported.
    pub fn of_subjects(&self) -> f64 {
        let (plan, cutoffs) = (&self.query.plan, &self.query.plan.cutoffs);
        let by_evalue = if plan.has_evalues() {
            log(cutoffs.max_evalue) - self.ln_size() + MARGIN
        } else {
            f64::INFINITY
        };
        // Until the size is known, any of the leaders may turn out to be under the lowest E-value.
        if cutoffs.min_evalue > 0.0 {
            return if cutoffs.min_hits > 0 { f64::INFINITY } else { by_evalue };
        }
        let [least, most] = &*lock(&self.leaders);
        let is_least_known =
            self.filters_at_once() || cutoffs.filters.drop_no_hit() || cutoffs.min_hits == 0;
        let limit = if is_least_known {
            by_evalue.max(least.limit(cutoffs.min_hits))
        } else {
            f64::INFINITY
        };
        if self.can_prune() { limit.min(most.limit(self.most_hits())) } else { limit }
    }

    fn most_hits(&self) -> usize {
        self.query.plan.cutoffs.max_hits.saturating_add(self.query.plan.keeps_runner_up.into())
    }

    /// Whether a subject is sure to be left out once `max_hits` others have better E-values.
    fn can_prune(&self) -> bool {
        let Cutoffs { rank_by, filters, .. } = self.query.plan.cutoffs;
        rank_by == RankBy::Score
            && !filters.are_relative()
            && (self.filters_at_once() || filters.drop_no_hit())
    }

    /// Whether a hit can be held against the filters as it comes. With DNA on either side, a
    /// subject's strands, frames and tiles must be merged first.
    pub(super) fn filters_at_once(&self) -> bool {
        self.query.plan.kind == Kind::Protein
    }

    /// The highest rank at which a further alignment can still be reported.
    pub fn of_further_alignments(&self) -> f64 {
        let plan = &self.query.plan;
        if plan.has_evalues() {
            (log(plan.cutoffs.max_repeat_evalue) - self.ln_size() + MARGIN).min(self.further_cap())
        } else {
            f64::NEG_INFINITY
        }
    }

    /// The rank that a further alignment needs in a library of any size.
    pub(super) fn further_cap(&self) -> f64 {
        let plan = &self.query.plan;
        if plan.is_windowed || plan.is_separate() || plan.max_differences.is_some() {
            f64::INFINITY
        } else {
            LN_P_OF_FURTHER
        }
    }

    /// Counts a subject that has passed the filters among the best.
    pub(super) fn offer_leader(&self, hit: &Hit) {
        let cutoffs = &self.query.plan.cutoffs;
        let rooms = [cutoffs.min_hits, self.most_hits()];
        for (leaders, room) in lock(&self.leaders).iter_mut().zip(rooms) {
            if (1..usize::MAX).contains(&room) {
                leaders.offer(hit.standing(), hit.subject.number, room);
            }
        }
        let is_sure = || {
            let ln_size = self.ln_size().max(LN_OF_LARGEST_LIBRARY);
            hit.best().rank().0 + ln_size <= log(cutoffs.max_evalue)
        };
        if cutoffs.filters.top_percent.is_some() && is_sure() {
            let best = &mut *lock(&self.best_merit);
            *best = best.max(hit.standing_merit());
        }
    }

    /// Whether a subject with this allowance could still be among the best.
    pub fn has_room_for(&self, allowance: Significance) -> bool {
        let filters = &self.query.plan.cutoffs.filters;
        match filters.top_percent {
            Some(_) => allowance.bits >= filters.lowest_beside(*lock(&self.best_merit)),
            None => allowance.ln_evalue <= lock(&self.leaders)[1].limit(self.most_hits()),
        }
    }

    /// Has [`Self::least_score`] catch up with the hits and the size of the library so far.
    pub fn refresh(&self) {
        let limits = [Place::Best, Place::Any].map(|place| self.of_place(place));
        let known = &mut *lock(&self.limits_of_least_scores);
        for ((limit, known), scores) in limits.into_iter().zip(known).zip(&self.least_scores) {
            if limit < *known - 0.1 {
                *known = limit;
                scores.clear();
            }
        }
    }
}
