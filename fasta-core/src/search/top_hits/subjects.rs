//! Joins what the strands, frames and targets of each subject found, and drops the copies among it.

use std::collections::BTreeMap;

use crate::align::{Block, Coverage, Novelty};
use crate::options::Kind;
use crate::plan::{Further, Plan};
use crate::query::LN_P_OF_CLEAR_MATCH;
use crate::results::{Alignment, Hit};

/// One hit for each subject, with its alignments best first.
pub(crate) fn joined(mut hits: Vec<Hit>, plan: &Plan) -> Vec<Hit> {
    hits.sort_by_key(|hit| hit.subject.number);
    hits.dedup_by(|next, hit| {
        let is_same = hit.subject.number == next.subject.number;
        if is_same {
            hit.alignments.append(&mut next.alignments);
        }
        is_same
    });
    for hit in hits.iter_mut().filter(|hit| hit.alignments.len() > 1) {
        hit.alignments.sort_by_key(Alignment::order);
        if plan.is_windowed || plan.takes_new_pairs() {
            drop_copies(hit, plan);
        }
    }
    hits
}

/// Keeps the alignments that are new beside the better ones, on their strands and in their frames.
fn drop_copies(hit: &mut Hit, plan: &Plan) {
    let mut coverages = BTreeMap::<_, Coverage>::new();
    hit.alignments.retain(|alignment| {
        let Alignment { query, subject, .. } = alignment;
        let readings = [query, subject].map(|side| {
            (side.is_reverse, side.frame.filter(|_| plan.kind == Kind::TranslatedBoth))
        });
        let coverage = coverages.entry(readings).or_default();
        let blocks = match plan.takes_new_pairs() {
            true => on_diagonals(alignment),
            false => vec![[query.range(), subject.range()]],
        };
        let is_clear =
            || plan.ln_p_of_pair(alignment.rank().0, hit.subject.len) <= LN_P_OF_CLEAR_MATCH;
        let is_new = match coverage.novelty(&blocks) {
            Novelty::NewInSubject => true,
            Novelty::NewInQuery => plan.further == Further::NewPairs,
            Novelty::Repeat => plan.takes_new_pairs() && is_clear(),
            Novelty::Copy | Novelty::Buried => false,
        };
        if is_new {
            coverage.insert(&blocks);
        }
        is_new
    });
}

/// An alignment's blocks, with both sequences counted in one unit and in the direction of their rows.
fn on_diagonals(alignment: &Alignment) -> Vec<Block> {
    const BEYOND_ANY_END: usize = usize::MAX / 4;
    let sides = [&alignment.query, &alignment.subject];
    let has_codons = sides.iter().any(|side| side.frame.is_some());
    let mut blocks = alignment.blocks();
    for (range, side) in blocks.iter_mut().flat_map(|block| block.iter_mut().zip(sides)) {
        if has_codons && side.frame.is_none() {
            *range = 3 * range.start..3 * range.end;
        } else if side.is_reverse {
            *range = BEYOND_ANY_END - range.end..BEYOND_ANY_END - range.start;
        }
    }
    blocks
}
