//! One query against its candidates in one chunk: Smith-Waterman scores them, and the best are traced.

use std::cmp::Reverse;

use super::hooks::Cancel;
use super::long_pairs;
use super::pair::Pair;
use super::seeded_pairs::{SeededSubject, Unfinished};
use super::targets::{self, Target};
use super::top_hits::BestHits;
use crate::align::across::{self, Measure};
use crate::align::{End, Mode, Peak};
use crate::chunk::{Chunk, Region, Subjects, slices};
use crate::error::{Error, Result};
use crate::plan::Heuristic;
use crate::prefilter::{self, Selection};
use crate::query::Query;
use crate::results::{Counts, Gate, SubjectScores};

/// Many weak candidates are scored side by side in byte lanes. One with this estimate is likely to
/// outgrow its lane, and is taken on its own.
const STRONG_ESTIMATE: i32 = 160;

/// So few targets would leave most lanes empty.
const TOO_FEW_FOR_LANES: usize = 8;

pub(super) struct Task<'a> {
    pub query: &'a Query,
    pub chunk: &'a Chunk,
    pub best: &'a BestHits<'a>,
    pub cancel: &'a Cancel,
}

impl Task<'_> {
    /// Aligns what the prefilter chose. Gives back the subjects that span several chunks and are now
    /// complete, since each may be more work than the whole of this chunk.
    pub fn run(&self, selection: Selection, unfinished: &Unfinished) -> Result<Vec<SeededSubject>> {
        self.cancel.check()?;
        let (candidates, counts) = match selection {
            Selection::Chosen { candidates, counts } => (candidates, counts),
            Selection::Everything => {
                self.best.count(Counts::of(self.chunk.regions.iter().map(|_| Gate::Exact)));
                return self.align(targets::all(self.query, self.chunk)).map(|()| Vec::new());
            }
        };
        self.best.count(counts);
        if !self.query.follows_seeds {
            return self
                .align(targets::of_candidates(self.query, self.chunk, &candidates))
                .map(|()| Vec::new());
        }
        let [here, spanning] = unfinished.gather(self.query, self.chunk, candidates);
        self.align_seeded(here).map(|()| spanning)
    }

    pub fn align_seeded(&self, subjects: Vec<SeededSubject>) -> Result<()> {
        let mut targets = Vec::new();
        for SeededSubject { whole, pairs } in subjects {
            for pair in pairs {
                self.cancel.check()?;
                targets.extend(long_pairs::targets(self.query, self.chunk, whole, pair));
            }
        }
        targets.sort_by_key(|target| target.view);
        self.align(targets)
    }

    /// `targets` are in the order of their views.
    fn align(&self, targets: Vec<Target>) -> Result<()> {
        let can_go_alone = self.query.is_gated && !self.query.plan.kind.has_frameshifts();
        for of_view in targets.chunk_by(|a, b| a.view == b.view) {
            self.best.refresh();
            let is_alone = |target: &&Target| {
                let is_quicker = target.estimate >= STRONG_ESTIMATE
                    || of_view.len() <= TOO_FEW_FOR_LANES
                    || self.may_end_early(target);
                target.rows.is_some() || target.path.is_some() || (can_go_alone && is_quicker)
            };
            let (mut alone, together): (Vec<_>, Vec<_>) = of_view.iter().partition(is_alone);
            alone.sort_by_key(|target| Reverse(target.estimate));
            alone.into_iter().try_for_each(|target| self.align_alone(target))?;
            if !together.is_empty() {
                self.best.refresh();
                let peaks = self.peaks(&together)?;
                self.record_scores(&together, &peaks);
                self.trace_best(&together, &peaks)?;
            }
        }
        Ok(())
    }

    /// Whether the score to beat is so high that a sweep of the target alone is likely to stop halfway.
    fn may_end_early(&self, target: &Target) -> bool {
        self.least_score(target) as usize > 3 * target.region.len()
    }

    /// A target that is likely to be reported is traced at once. Any other is scored first.
    fn align_alone(&self, target: &Target) -> Result<()> {
        self.cancel.check()?;
        self.best.refresh();
        let plan = &self.query.plan;
        let least = self.least_score(target);
        let peak = match &target.path {
            Some(path) => Peak::of(path.score),
            None if plan.kind.has_frameshifts() => self.pair(target).best_end(least).into(),
            None if least <= target.estimate.min(STRONG_ESTIMATE) => Peak::UNKNOWN,
            None => {
                let codes = self.chunk.codes(&target.region, plan);
                let aligner = &self.query.views[target.view].forms[0].aligner;
                match target.rows.clone() {
                    Some(rows) => aligner.of_rows(rows).bound(&codes, least),
                    None => aligner.bound(&codes, least),
                }
            }
        };
        if peak.score < least { Ok(()) } else { self.pair(target).offer_alignments(peak) }
    }

    /// The lowest score that a target can still be reported with.
    fn least_score(&self, target: &Target) -> i32 {
        self.best.least_score(self.chunk.subject(&target.region).len())
    }

    fn pair<'b>(&'b self, target: &'b Target) -> Pair<'b> {
        Pair::new(self.query, self.chunk, self.best, target)
    }

    /// The peak of each of `targets`, which are of one view. Unless every score is asked for, one
    /// that is too low to report may be given as zero, and any as a bound.
    fn peaks(&self, targets: &[&Target]) -> Result<Vec<Peak>> {
        let plan = &self.query.plan;
        let view = targets[0].view;
        let form = &self.query.views[view].forms[0];
        let regions: Vec<_> = targets.iter().map(|target| target.region).collect();
        if plan.mode != Mode::Local {
            return regions
                .iter()
                .map(|region| self.global_end(view, region).map(Peak::from))
                .collect();
        }
        let is_exact = plan.outputs.histogram || plan.outputs.all_scores;
        let least = |number: usize| if is_exact { 1 } else { self.least_score(targets[number]) };
        let shifted = |number: usize| self.pair(targets[number]).best_end(least(number)).into();
        let by_base = form.by_base.as_ref().filter(|_| !is_exact);
        if plan.kind.has_frameshifts() && by_base.is_none() {
            return Ok((0..regions.len()).map(shifted).collect());
        }
        let own =
            (regions != self.chunk.regions).then(|| Subjects::new(self.chunk, &regions, plan));
        let Subjects { codes, lanes } = own.as_ref().unwrap_or_else(|| self.chunk.all(plan));
        let Some(by_base) = by_base else {
            return Ok(form.aligner.peaks(&slices(codes), lanes, (!is_exact).then_some(&least)));
        };
        let bounds =
            across::scores(by_base, plan.gaps, lanes, Measure::ShiftedBound(plan.codons.shift));
        let peak = |(number, (bound, _))| {
            let is_too_low = bound != across::CLIPPED && i32::from(bound) < least(number);
            if is_too_low { Peak::of(0) } else { shifted(number) }
        };
        Ok(bounds.into_iter().enumerate().map(peak).collect())
    }

    fn global_end(&self, view: usize, region: &Region) -> Result<End> {
        self.cancel.check()?;
        let plan = &self.query.plan;
        if plan.gaps.cost(region.len()) >= 1 << 28 {
            let label = self.chunk.label(region);
            return Err(Error::usage(format_args!(
                "{} is too long for a global search",
                label.id()
            ))
            .help("`subject_lengths` limits the lengths"));
        }
        Ok(self.query.views[view].forms[0]
            .aligner
            .best_end(&self.chunk.codes(region, plan), plan.mode))
    }

    /// Keeps the score of every pair, if a histogram or a list of them is wanted.
    fn record_scores(&self, targets: &[&Target], peaks: &[Peak]) {
        let plan = &self.query.plan;
        let regions = targets.iter().map(|target| &target.region);
        let scored = regions.clone().zip(peaks);
        if plan.outputs.histogram {
            self.best.tally(scored.clone().map(|(region, peak)| (peak.score, region.len())));
        }
        if plan.outputs.all_scores {
            let mut stages = Vec::new().into_iter();
            if let Some(Heuristic::Classic { .. }) = plan.heuristic {
                let view = &self.query.views[targets[0].view];
                let codes: Vec<_> = regions.map(|region| self.chunk.codes(region, plan)).collect();
                stages =
                    prefilter::stage_scores(plan, view.profile(), view.words(), &slices(&codes))
                        .into_iter();
            }
            self.best.keep_scores(scored.map(|(region, peak)| SubjectScores {
                subject: self.chunk.label(region),
                score: peak.score,
                stages: stages.next(),
            }));
        }
    }

    /// Traces the alignments that may be reported, best first.
    fn trace_best(&self, targets: &[&Target], peaks: &[Peak]) -> Result<()> {
        let mut hopeful = Vec::new();
        for (target, &peak) in targets.iter().zip(peaks) {
            let len = self.chunk.subject(&target.region).len();
            if peak.score >= self.least_score(target) && self.query.takes_length(len) {
                hopeful.push((self.query.rank(peak.score, len), target, peak));
            }
        }
        hopeful.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (_, target, peak) in
            hopeful.into_iter().take_while(|&(rank, _, _)| rank <= self.best.limit())
        {
            self.cancel.check()?;
            self.pair(target).offer_alignments(peak)?;
        }
        Ok(())
    }
}
