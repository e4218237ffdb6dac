//! Scores many targets of one view side by side, a subject to each lane.

use super::pair::Pair;
use super::targets::Target;
use super::top_hits::{BestHits, Place};
use crate::align::across::{self, Measure};
use crate::align::{Mode, Peak};
use crate::chunk::{Chunk, Subjects, slices};
use crate::error::{Error, Result};
use crate::options::Kind;
use crate::plan::Heuristic;
use crate::prefilter;
use crate::query::Query;
use crate::results::SubjectScores;

/// In a smaller library, too many pairs may be hits for a screen to pay.
const FEWEST_SCREENED: usize = 256;

/// The peak of each of `targets`, which are of one view. It is exact if every score is asked for.
pub(super) fn peaks(
    query: &Query,
    chunk: &Chunk,
    best: &BestHits,
    targets: &[&Target],
) -> Result<Vec<Peak>> {
    let plan = &query.plan;
    let view = targets[0].view;
    let form = &query.views[view].masked;
    let regions: Vec<_> = targets.iter().map(|target| target.region).collect();
    let is_exact = plan.outputs.has_every_score();
    let least = |number: usize| {
        if is_exact {
            1
        } else {
            best.limits.least_score(chunk.subject_len(&regions[number]), Place::Any)
        }
    };
    let shifted =
        |number: usize| Pair::new(query, chunk, best, targets[number]).peak(least(number));
    let by_base = form.by_base.as_ref().filter(|_| !is_exact);
    if plan.kind.has_frameshifts() && by_base.is_none() {
        return Ok((0..regions.len()).map(shifted).collect());
    }
    let own = (regions != chunk.regions).then(|| Subjects::new(chunk, &regions, plan));
    let Subjects { codes, lanes } = own.as_ref().unwrap_or_else(|| chunk.all(plan));
    if plan.mode != Mode::Local {
        if let Some(region) = regions.iter().find(|region| plan.gaps.cost(region.len()) >= 1 << 28)
        {
            let cause = format!("{} is too long for a global search", chunk.label(region).id());
            return Err(Error::usage(cause).help("`subject_lengths` limits the lengths"));
        }
        return Ok(form
            .aligner
            .best_ends(&slices(codes), lanes, plan.mode)
            .into_iter()
            .map(Peak::from)
            .collect());
    }
    let Some(by_base) = by_base else {
        let is_screened = !is_exact
            && !query.route.is_gated
            && plan.kind == Kind::Protein
            && regions.len() >= FEWEST_SCREENED;
        if is_screened {
            return Ok(form.aligner.screened_peaks(&slices(codes), lanes, &least));
        }
        return Ok(form.aligner.peaks(&slices(codes), lanes, (!is_exact).then_some(&least)));
    };
    let bounds =
        across::scores(by_base, plan.gaps, lanes, Measure::ShiftedBound(plan.codons.shift));
    let peak = |(number, (bound, _))| {
        let is_too_low = bound != across::CLIPPED && i32::from(bound) < least(number);
        if is_too_low { Peak::TooLow } else { shifted(number) }
    };
    Ok(bounds.into_iter().enumerate().map(peak).collect())
}

/// Keeps the score of every pair, if a histogram or a list of them is wanted.
pub(super) fn record_scores(
    query: &Query,
    chunk: &Chunk,
    best: &BestHits,
    targets: &[&Target],
    peaks: &[Peak],
) {
    let plan = &query.plan;
    let regions = targets.iter().map(|target| &target.region);
    let scored = regions.clone().zip(peaks.iter().map(|peak| peak.score().unwrap_or(0)));
    if plan.outputs.histogram {
        best.tally.add_to_histogram(scored.clone().map(|(region, score)| (score, region.len())));
    }
    if plan.outputs.all_scores {
        let mut stages = Vec::new().into_iter();
        if let Some(Heuristic::Classic { .. }) = plan.heuristic {
            let view = &query.views[targets[0].view];
            let codes: Vec<_> = regions.map(|region| chunk.codes(region, plan)).collect();
            stages = prefilter::stage_scores(plan, view.profile(), view.words(), &slices(&codes))
                .into_iter();
        }
        best.tally.keep_scores(scored.map(|(region, score)| SubjectScores {
            subject: chunk.label(region),
            score,
            stages: stages.next(),
        }));
    }
}
