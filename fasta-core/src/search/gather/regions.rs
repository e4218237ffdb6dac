//! Joins what the strands, frames and tiles of each subject found.

use std::collections::BTreeMap;

use crate::search::found::{Alignment, Hit};
use crate::search::query::Setup;
use crate::search::request::Kind;

/// One hit for each subject. Of alignments that share part of it, in the same readings, only the
/// best is kept: the others are copies of it from the tiles beside, whole or cut short.
pub(crate) fn joined(mut hits: Vec<Hit>, setup: &Setup) -> Vec<Hit> {
    // A further alignment that is let through while the library's size is unknown must not become
    // its subject's best.
    let limit = libm::log(setup.cutoffs.max_repeat_evalue);
    hits.iter_mut().for_each(|hit| {
        hit.alignments.retain(|alignment| !alignment.is_further || alignment.rank().0 <= limit)
    });
    hits.sort_by_key(|hit| hit.subject.number);
    hits.dedup_by(|next, hit| {
        hit.subject.number == next.subject.number && {
            hit.alignments.append(&mut next.alignments);
            true
        }
    });
    for Hit { alignments, .. } in &mut hits {
        alignments.sort_by_key(Alignment::order);
        if setup.is_windowed {
            // The end of each stretch that is taken, by its readings and its start.
            let mut taken = BTreeMap::new();
            alignments.retain(|Alignment { query, subject, .. }| {
                let readings = [query, subject].map(|side| {
                    (side.is_reverse, side.frame.filter(|_| setup.kind == Kind::TranslatedBoth))
                });
                let before = taken.range((readings, 0)..(readings, subject.range.end)).next_back();
                before.is_none_or(|(_, &end)| end <= subject.range.start)
                    && taken.insert((readings, subject.range.start), subject.range.end).is_none()
            });
        } else if let Some(first) = alignments.iter().position(|alignment| !alignment.is_further) {
            alignments[..=first].rotate_right(1);
        } else {
            alignments.clear();
        }
    }
    hits.retain(|hit| !hit.alignments.is_empty());
    hits
}
