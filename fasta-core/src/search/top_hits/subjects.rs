//! Joins what the strands, frames and tiles of each subject found.

use std::collections::BTreeMap;

use crate::options::Kind;
use crate::plan::{Further, Plan};
use crate::results::{Alignment, Hit};
use crate::sequence::Covered;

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
    for Hit { alignments, .. } in &mut hits {
        alignments.sort_by_key(Alignment::order);
        if plan.is_windowed {
            drop_copies(alignments, plan);
        }
    }
    hits
}

/// Keeps the alignments that are mostly new in one of the two sequences, on their strands and in
/// their frames. The others are copies from the tiles beside, whole or cut short.
fn drop_copies(alignments: &mut Vec<Alignment>, plan: &Plan) {
    let mut covered = BTreeMap::<_, [Covered; 2]>::new();
    alignments.retain(|Alignment { query, subject, .. }| {
        let readings = [query, subject].map(|side| {
            (side.is_reverse, side.frame.filter(|_| plan.kind == Kind::TranslatedBoth))
        });
        let [of_query, of_subject] = covered.entry(readings).or_default();
        let is_new = of_subject.is_mostly_new(subject.range())
            || (plan.further == Further::NewInEither && of_query.is_mostly_new(query.range()));
        if is_new {
            of_query.insert(query.range());
            of_subject.insert(subject.range());
        }
        is_new
    });
}
