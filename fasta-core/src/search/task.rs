//! One query against its candidates in one chunk: Smith-Waterman scores them, and the best are traced.

use std::cmp::Reverse;

use super::hooks::Cancel;
use super::pair::Pair;
use super::regions::{self, Target};
use super::top_hits::BestHits;
use crate::align::batch::{self, Measure};
use crate::align::{End, Mode, Peak};
use crate::chunk::{Chunk, Region, Subjects, slices};
use crate::error::{Error, Result};
use crate::plan::Heuristic;
use crate::prefilter::{self, Selection};
use crate::query::Query;
use crate::results::{Counts, Gate, SubjectScores};

/// A candidate with this estimate is taken on its own, and not side by side with others.
const STRONG_ESTIMATE: i32 = 160;

pub(super) struct Task<'a> {
    pub query: &'a Query,
    pub chunk: &'a Chunk,
    pub best: &'a BestHits<'a>,
    pub cancel: &'a Cancel,
}

/// Gives the lowest score that a region can be reported with.
type Least<'a> = dyn Fn(&Region) -> i32 + 'a;

impl Task<'_> {
    pub fn run(&self, selection: Selection) -> Result<()> {
        self.cancel.check()?;
        for of_view in self.targets(selection).chunk_by(|a, b| a.view == b.view) {
            let view = of_view[0].view;
            let (mut strong, weak): (Vec<&Target>, Vec<_>) =
                of_view.iter().partition(|target| self.is_strong(target));
            strong.sort_by_key(|target| Reverse(target.estimate));
            strong.into_iter().try_for_each(|target| self.report_strong(target))?;
            if !weak.is_empty() {
                self.report_many(
                    view,
                    &weak.iter().map(|target| target.region).collect::<Vec<_>>(),
                )?;
            }
        }
        Ok(())
    }

    /// Whether a target is likely to outgrow the byte lanes that score many at once.
    fn is_strong(&self, target: &Target) -> bool {
        target.estimate >= STRONG_ESTIMATE && !self.query.plan.kind.has_frameshifts()
    }

    /// It is traced at once, unless the best few hits are known and it may not be among them.
    fn report_strong(&self, &Target { view, region, .. }: &Target) -> Result<()> {
        self.cancel.check()?;
        self.best.refresh();
        let least = self.best.least_score(self.chunk.subject(&region).len());
        let mut peak = Peak::UNKNOWN;
        if least > STRONG_ESTIMATE {
            let codes = self.chunk.codes(&region, &self.query.plan);
            peak = self.query.views[view].forms[0].aligner.bound(&codes, least);
        }
        if peak.score < least { Ok(()) } else { self.pair(view, &region).report(peak) }
    }

    fn report_many(&self, view: usize, regions: &[Region]) -> Result<()> {
        self.best.refresh();
        let least = |region: &Region| self.best.least_score(self.chunk.subject(region).len());
        let peaks = self.peaks(view, regions, &least)?;
        self.record_scores(view, regions, &peaks);
        self.report(view, regions, &peaks, &least)
    }

    fn targets(&self, selection: Selection) -> Vec<Target> {
        match selection {
            Selection::Everything => {
                self.best.count(Counts::of(self.chunk.regions.iter().map(|_| Gate::Exact)));
                regions::all(self.query, self.chunk)
            }
            Selection::Chosen { candidates, counts } => {
                self.best.count(counts);
                regions::of_candidates(self.query, self.chunk, &candidates)
            }
        }
    }

    fn pair<'b>(&'b self, view: usize, region: &'b Region) -> Pair<'b> {
        Pair::new(self.query, self.chunk, self.best, view, region)
    }

    /// The peak of a view with each region. Unless every score is asked for, one that is under
    /// `least` may be given as zero, and any as a bound.
    fn peaks(&self, view: usize, regions: &[Region], least: &Least) -> Result<Vec<Peak>> {
        let plan = &self.query.plan;
        let form = &self.query.views[view].forms[0];
        if plan.mode != Mode::Local {
            return regions
                .iter()
                .map(|region| self.global_end(view, region).map(Peak::from))
                .collect();
        }
        let is_exact = plan.outputs.histogram || plan.outputs.all_scores;
        let least = |number: usize| if is_exact { 1 } else { least(&regions[number]) };
        let shifted = |number| self.pair(view, &regions[number]).best_end(least(number)).into();
        let by_base = form.by_base.as_ref().filter(|_| !is_exact);
        if plan.kind.has_frameshifts() && by_base.is_none() {
            return Ok((0..regions.len()).map(shifted).collect());
        }
        let own = (regions != self.chunk.regions).then(|| Subjects::new(self.chunk, regions, plan));
        let Subjects { codes, lanes } = own.as_ref().unwrap_or_else(|| self.chunk.all(plan));
        let Some(by_base) = by_base else {
            return Ok(form.aligner.peaks(&slices(codes), lanes, (!is_exact).then_some(&least)));
        };
        let bounds =
            batch::scores(by_base, plan.gaps, lanes, Measure::ShiftedBound(plan.codons.shift));
        let peak = |(number, (bound, _))| {
            let is_too_low = bound != batch::CLIPPED && i32::from(bound) < least(number);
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
    fn record_scores(&self, view: usize, regions: &[Region], peaks: &[Peak]) {
        let plan = &self.query.plan;
        let scored = regions.iter().zip(peaks);
        if plan.outputs.histogram {
            self.best.tally(scored.clone().map(|(region, peak)| (peak.score, region.len())));
        }
        if plan.outputs.all_scores {
            let mut stages = Vec::new().into_iter();
            if let Some(Heuristic::Classic { .. }) = plan.heuristic {
                let view = &self.query.views[view];
                let codes: Vec<_> =
                    regions.iter().map(|region| self.chunk.codes(region, plan)).collect();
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
    fn report(&self, view: usize, regions: &[Region], peaks: &[Peak], least: &Least) -> Result<()> {
        let mut hopeful = Vec::new();
        for (region, &peak) in regions.iter().zip(peaks) {
            let len = self.chunk.subject(region).len();
            if peak.score >= least(region) && self.query.takes_length(len) {
                hopeful.push((self.query.rank(peak.score, len), region, peak));
            }
        }
        hopeful.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (_, region, peak) in
            hopeful.into_iter().take_while(|&(rank, _, _)| rank <= self.best.limit())
        {
            self.cancel.check()?;
            self.pair(view, region).report(peak)?;
        }
        Ok(())
    }
}
