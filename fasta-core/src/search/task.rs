//! One query against its candidates in one chunk: Smith-Waterman scores them, and the best are traced.

use std::cmp::Reverse;

use super::hooks::Cancel;
use super::long_dna::{self, SeededSubject, Unfinished};
use super::pair::Pair;
use super::peaks::{peaks, record_scores};
use super::peptide_sets;
use super::sites;
use super::targets::{self, Target};
use super::top_hits::{BestHits, Place};
use crate::align::Peak;
use crate::chunk::Chunk;
use crate::error::Result;
use crate::prefilter::{Chosen, Selection};
use crate::query::{Extent, Query};
use crate::results::{Counts, Gate, Rank};
use crate::threads;

/// Many weak candidates are scored side by side in byte lanes. One with this estimate is likely to
/// outgrow its lane, and is taken on its own.
const STRONG_ESTIMATE: i32 = 160;

/// So few targets would leave most lanes empty.
const TOO_FEW_FOR_LANES: usize = 8;

/// The targets of one long pair are handed to threads this many at a time.
const TARGETS_FOR_A_THREAD: usize = 16;

pub(super) struct Task<'a> {
    pub query: &'a Query,
    pub chunk: &'a Chunk,
    pub best: &'a BestHits<'a>,
    pub cancel: &'a Cancel,
}

type Scored<'a> = (&'a Target, Peak);

impl Task<'_> {
    /// The whole search after the prefilter, for one query and one chunk. [`Pair`] has the stages
    /// that follow a score: trace, trim, judge and keep.
    pub fn run(
        &self,
        selection: Selection,
        unfinished: &Unfinished,
        defer: &dyn Fn(SeededSubject),
    ) -> Result<()> {
        let Self { query, chunk, best, cancel } = *self;
        cancel.check()?;
        if let Some(most) = query.plan.max_differences {
            return sites::search(query, most, chunk, best, cancel);
        }
        let targets = match selection {
            Selection::Everything if !query.sets.is_empty() => {
                return peptide_sets::search(query, chunk, best, cancel);
            }
            Selection::Everything => {
                best.tally.count(Counts::of(chunk.regions.iter().map(|_| Gate::Passed)));
                targets::all(query, chunk)
            }
            Selection::Chosen(Chosen { candidates, counts }) => {
                best.tally.count(counts);
                match query.route.extent {
                    Extent::Whole | Extent::Tiles => {
                        targets::of_candidates(query, chunk, &candidates)
                    }
                    Extent::Chains => {
                        long_dna::targets(query, chunk, candidates, unfinished, cancel, defer)?
                    }
                }
            }
        };
        let is_one_of_many = targets.iter().any(|target| target.band.is_some());
        self.align(targets)?;
        if is_one_of_many {
            // The stripes of a whole proteome would take as much memory as its tables of words.
            query.views.iter().for_each(|view| view.masked.aligner.rest());
        }
        Ok(())
    }

    /// `targets` are in the order of their views. Subjects are taken best first, so that the score
    /// to beat rises early.
    pub fn align(&self, mut targets: Vec<Target>) -> Result<()> {
        let Self { query, chunk, .. } = *self;
        if !query.plan.outputs.has_every_score() {
            targets.retain(|target| {
                query.takes_length(self.subject_len(target)) && self.may_be_among_best(target)
            });
        }
        let mut scored = self.score(&targets)?;
        scored.sort_by_key(|(target, _)| chunk.number(&target.region));
        let mut subjects: Vec<_> = scored
            .chunk_by_mut(|a, b| chunk.number(&a.0.region) == chunk.number(&b.0.region))
            .collect();
        subjects.sort_by_cached_key(|of_subject| {
            of_subject.iter().map(|scored| self.order(scored)).min()
        });
        subjects.into_iter().try_for_each(|of_subject| self.align_subject(of_subject))
    }

    /// [`Self::align`] on several threads, for a subject that spans chunks. Its targets are each
    /// kept or dropped by themselves.
    pub fn align_side_by_side(&self, targets: Vec<Target>, threads: usize) -> Result<()> {
        let mut targets = targets.into_iter().peekable();
        let groups = std::iter::from_fn(|| {
            targets.peek().is_some().then(|| targets.by_ref().take(TARGETS_FOR_A_THREAD).collect())
        });
        threads::map(threads, groups.collect(), |group| self.align(group)).into_iter().collect()
    }

    /// The targets that may be reported. Those that are better taken alone stay unscored.
    fn score<'t>(&self, targets: &'t [Target]) -> Result<Vec<Scored<'t>>> {
        let Self { query, chunk, best, .. } = *self;
        best.limits.refresh();
        let mut scored: Vec<Scored> = Vec::new();
        for of_view in targets.chunk_by(|a, b| a.view == b.view) {
            let (alone, together): (Vec<_>, Vec<_>) =
                of_view.iter().partition(|target| self.goes_alone(target, of_view.len()));
            scored.extend(alone.into_iter().map(|target| (target, Peak::Unscored)));
            if !together.is_empty() {
                self.cancel.check()?;
                let peaks = peaks(query, chunk, best, &together)?;
                record_scores(query, chunk, best, &together, &peaks);
                let is_hopeful = |&(target, peak): &(&Target, Peak)| {
                    peak.score().is_some_and(|score| score >= self.least_score(target, Place::Any))
                        && query.takes_length(self.subject_len(target))
                };
                scored.extend(together.into_iter().zip(peaks).filter(is_hopeful));
            }
        }
        Ok(scored)
    }

    /// Whether a target, which is one of this many, is better swept on its own than in a lane.
    fn goes_alone(&self, target: &Target, of_view: usize) -> bool {
        let may_end_early =
            || self.least_score(target, Place::Best) as usize > 3 * target.region.len();
        let can_choose = self.query.route.is_gated && !self.query.plan.kind.has_frameshifts();
        target.rows.is_some()
            || target.path.is_some()
            || (can_choose
                && (target.estimate >= STRONG_ESTIMATE
                    || of_view <= TOO_FEW_FOR_LANES
                    || may_end_early()))
    }

    /// Those that are not yet scored come first, as they are the strong ones.
    fn order(&self, &(target, peak): &Scored) -> impl Ord + use<> {
        let rank =
            peak.score().map(|score| Rank(self.query.rank(score, self.subject_len(target)), 0));
        (rank, Reverse(target.estimate))
    }

    /// Traces the targets of one subject, unless none can put it among the best.
    fn align_subject(&self, scored: &mut [Scored]) -> Result<()> {
        self.cancel.check()?;
        if !scored.iter().any(|(target, _)| self.may_be_among_best(target)) {
            return Ok(());
        }
        self.best.limits.refresh();
        scored.sort_by_key(|(target, _)| Reverse(target.estimate));
        // Another chunk may have what puts the subject there.
        let mut is_among_best =
            self.query.plan.is_windowed && !self.chunk.has_all_windows(&scored[0].0.region);
        for (target, peak) in scored.iter_mut() {
            if !is_among_best {
                let found = self.scored(target, *peak, Place::Best);
                is_among_best = self.reaches(target, found, Place::Best);
                *peak = if is_among_best { found } else { *peak };
            }
        }
        for &(target, peak) in scored.iter().filter(|_| is_among_best) {
            self.cancel.check()?;
            let peak = self.scored(target, peak, Place::Any);
            if self.reaches(target, peak, Place::Any) {
                Pair::new(self.query, self.chunk, self.best, target).offer_alignments(peak)?;
            }
        }
        Ok(())
    }

    /// The peak of a target, unless it is `known` already. One that is likely to be reported stays
    /// unscored, since tracing it gives its score.
    fn scored(&self, target: &Target, known: Peak, place: Place) -> Peak {
        let plan = &self.query.plan;
        let least = self.least_score(target, place);
        let likely =
            target.band.map_or(target.estimate.min(STRONG_ESTIMATE), |band| band - band / 8);
        match &target.path {
            _ if known != Peak::Unscored => known,
            Some(path) => Peak::at_most(path.score),
            None if plan.kind.has_frameshifts() => {
                Pair::new(self.query, self.chunk, self.best, target).peak(least)
            }
            None if least <= likely => Peak::Unscored,
            None => {
                let codes = self.chunk.codes(&target.region, plan);
                let aligner = &self.query.views[target.view].masked.aligner;
                match target.rows.clone() {
                    Some(rows) => aligner.of_rows(rows).bound(&codes, least),
                    None => aligner.bound(&codes, least),
                }
            }
        }
    }

    fn may_be_among_best(&self, target: &Target) -> bool {
        target.allowance.is_none_or(|allowance| self.best.limits.has_room_for(allowance))
    }

    fn reaches(&self, target: &Target, peak: Peak, place: Place) -> bool {
        match peak {
            Peak::Unscored => true,
            Peak::TooLow => false,
            Peak::AtMost { score, .. } | Peak::Exactly { score, .. } => {
                score >= self.least_score(target, place)
                    && self.query.rank(score, self.subject_len(target))
                        <= self.best.limits.of_place(place)
            }
        }
    }

    fn least_score(&self, target: &Target, place: Place) -> i32 {
        self.best.limits.least_score(self.subject_len(target), place)
    }

    fn subject_len(&self, target: &Target) -> usize {
        self.chunk.subject_len(&target.region)
    }
}
