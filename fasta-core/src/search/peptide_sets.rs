//! A set of peptides against every subject of a chunk.

use std::f64::consts::LN_2;

use libm::log;

use super::hooks::Cancel;
use super::pair::placed;
use super::top_hits::BestHits;
use crate::chunk::{Chunk, Region, WINDOW_STEP};
use crate::error::Result;
use crate::method::StageScores;
use crate::peptides::{Joined, Subject};
use crate::query::Query;
use crate::results::{Alignment, Counts, Gate, Hit, Side, Significance, mark, pair_mark};
use crate::sequence::{code, letter};

/// Each window of DNA is searched together with the next, so that it holds every set of placements
/// that starts in it and spans up to one window.
const REACH: usize = 2 * WINDOW_STEP;

pub(super) fn search(query: &Query, chunk: &Chunk, best: &BestHits, cancel: &Cancel) -> Result<()> {
    let plan = &query.plan;
    best.tally.count(Counts::of(chunk.regions.iter().map(|_| Gate::Passed)));
    let mut subject = Subject::default();
    let mut limit = best.limits.of_any();
    for window in &chunk.regions {
        cancel.check()?;
        let whole = chunk.subject_len(window);
        // The window before the last has reached the end already.
        if window.start > 0 && window.start + WINDOW_STEP >= whole {
            continue;
        }
        let stretch = if plan.is_windowed {
            window.over(window.start..whole.min(window.start + REACH))
        } else {
            *window
        };
        for region in plan.readings[1].iter().map(|&reading| stretch.read(reading)) {
            subject.load(|codes| chunk.append_codes(&region, plan, codes));
            let highest_ln_p = match plan.has_evalues() {
                true => plan.ln_p_of_pair(limit, region.len()),
                false => 0.0,
            };
            for (view, set) in query.sets.iter().enumerate() {
                let Some(joined) = set.join(&mut subject, highest_ln_p, plan.backend) else {
                    continue;
                };
                let significance = significance(query, &joined, region.len());
                if !plan.has_evalues() || significance.ln_evalue <= limit {
                    let alignment = alignment(query, chunk, view, &region, &joined);
                    let significance = plan.has_evalues().then_some(significance);
                    best.offer(Hit::new(
                        chunk.label(&region),
                        vec![Alignment { significance, ..alignment }],
                    ))?;
                    limit = best.limits.of_any();
                }
            }
        }
    }
    Ok(())
}

/// The scores of a set have no scale of their own, so its bits follow from its P-value.
fn significance(query: &Query, joined: &Joined, len: usize) -> Significance {
    let plan = &query.plan;
    let per = if plan.is_windowed { len as f64 } else { 1.0 };
    Significance {
        bits: (log(query.len() as f64 * len as f64) - joined.ln_p) / LN_2,
        ln_evalue: joined.ln_p + log(plan.tables() / per),
    }
}

/// The query's row has the placed peptides in the subject's order, and its range only counts them.
fn alignment(
    query: &Query,
    chunk: &Chunk,
    view: usize,
    region: &Region,
    Joined { placements, .. }: &Joined,
) -> Alignment {
    let plan = &query.plan;
    let last = &placements[placements.len() - 1];
    let span = placements[0].start..last.start + last.residues.len();
    let text = chunk.text(region, plan);
    let mut row = vec![b'-'; span.len()];
    let mut marks = vec![mark::BETWEEN; span.len()];
    for placement in placements {
        for (position, &residue) in (placement.start..).zip(&placement.residues) {
            let (own, other) = (letter(residue), text[position]);
            row[position - span.start] = own;
            marks[position - span.start] = pair_mark(
                plan.kind.compared(),
                own,
                other,
                plan.matrix.score(residue, code(other)),
            );
        }
    }
    let placed_residues = placements.iter().map(|placement| placement.residues.len()).sum();
    let as_text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let mut sides = [
        Side::new(0..placed_residues, as_text(&row)),
        Side::new(span.clone(), as_text(&text[span])),
    ];
    // A set lies in one frame, so even a translated subject has flanks.
    sides[1].add_flanks(&text, plan.outputs.context);
    let score = placements.iter().map(|placement| placement.score).sum();
    let mut alignment =
        placed(query, chunk, view, region, Alignment::of_sides(score, sides, as_text(&marks)));
    alignment.query.range = 0..placed_residues;
    alignment.query.flanks = Default::default();
    alignment.query.pieces = placements.len() as u32;
    let init1 = placements.iter().map(|placement| placement.score).max().unwrap_or(0);
    alignment.stages = Some(StageScores { init1, initn: score, opt: score });
    alignment
}
