//! What reports rely on in a result. A checksum shows that a part is whole, but not that this
//! program wrote it.

use crate::results::{Alignment, Hit, QueryResult, Side};
use crate::sequence::Label;

/// Above any real count or position, and far enough below 2^63 to be added to others.
const MOST: u64 = 1 << 50;

pub(super) fn is_sound(result: &QueryResult) -> bool {
    let counts = &result.counts.0;
    is_sound_label(&result.query)
        && result.bases.is_ascii()
        && counts
            .iter()
            .chain([&result.library.sequences, &result.library.residues])
            .all(|&count| count < MOST)
        && result.histogram.iter().all(|bar| bar.observed < MOST)
        && result.hits.iter().all(|hit| is_sound_hit(result, hit))
}

fn is_sound_label(label: &Label) -> bool {
    let is_space = |&place: &usize| label.title.as_bytes().get(place) == Some(&b' ');
    label.len as u64 <= u32::MAX.into()
        && label.number < MOST
        && label.offset.unsigned_abs() < MOST
        && label.title_separators.iter().all(is_space)
}

fn is_sound_hit(result: &QueryResult, hit: &Hit) -> bool {
    let query = &result.query;
    let fits_query = |one: &Alignment| {
        let residues = one.operations().filter(|operation| matches!(operation, 'M' | 'I')).count();
        result.parameters.kind.translates()[0] || one.query.range.start + residues <= query.len
    };
    let is_sound = |one: &Alignment| {
        one.score > i32::MIN
            && one.marks.is_ascii()
            && is_sound_side(&one.query, query, one.marks.len())
            && is_sound_side(&one.subject, &hit.subject, one.marks.len())
            && fits_query(one)
    };
    is_sound_label(&hit.subject)
        && !hit.alignments.is_empty()
        && hit.alignments.iter().all(is_sound)
}

fn is_sound_side(side: &Side, of: &Label, columns: usize) -> bool {
    let is_inside =
        |range: &std::ops::Range<usize>| range.start <= range.end && range.end <= of.len;
    is_inside(&side.range)
        && side.row.len() == columns
        && side.flanks.iter().chain([&side.row]).all(|text| text.is_ascii())
        && side
            .excerpt
            .as_ref()
            .is_none_or(|excerpt| is_inside(&excerpt.range) && excerpt.residues.is_ascii())
}
