//! Puts an alignment that was found in a region in its place in the two whole sequences.

use crate::chunk::{Chunk, Region};
use crate::options::Kind;
use crate::query::Query;
use crate::results::{Alignment, Excerpt, Side};
use crate::sequence::Alphabet;
use crate::sequence::translate::Reading;

/// The most bases that are kept on each side of an alignment with a DNA subject.
const MOST_CONTEXT_IN_DNA: usize = 10_000;

/// Converts an alignment to the coordinates of the two whole sequences. For DNA, the reverse strand
/// moves from the query to the subject.
pub(crate) fn placed(
    query: &Query,
    chunk: &Chunk,
    view: usize,
    region: &Region,
    mut alignment: Alignment,
) -> Alignment {
    let view = &query.views[view];
    let context = query.plan.outputs.context.min(if query.plan.is_windowed {
        MOST_CONTEXT_IN_DNA
    } else {
        usize::MAX
    });
    let kind = query.plan.kind;
    let m = query.record.text.len();
    let n = chunk.subject_len(region);
    let [is_query_translated, is_subject_translated] = kind.translates();
    if !is_query_translated && !is_subject_translated {
        alignment.query.add_flanks(&view.text, context);
        add_subject_flanks(query, chunk, region, &mut alignment.subject, context);
    }
    let reading = if kind.has_frameshifts() { view.reading.strand() } else { view.reading };
    alignment.query.place(reading, 0..m, m, is_query_translated);
    alignment.subject.place(region.reading, region.start..region.end, n, is_subject_translated);
    if kind == Kind::Dna && reading.is_reverse {
        alignment = alignment.turned();
    }
    let flank = query.plan.outputs.flank.filter(|&flank| flank > 0 || is_subject_translated);
    alignment.subject.excerpt =
        flank.map(|flank| Box::new(excerpt(query, chunk, region, &alignment, flank)));
    alignment
}

fn excerpt(
    query: &Query,
    chunk: &Chunk,
    region: &Region,
    alignment: &Alignment,
    flank: usize,
) -> Excerpt {
    let aligned = &alignment.subject.range;
    let range = aligned.start.saturating_sub(flank)
        ..chunk.subject_len(region).min(aligned.end.saturating_add(flank));
    let is_reverse = alignment.is_reverse() && query.plan.kind.library() == Alphabet::Dna;
    let region = region.over(range.clone()).read(Reading { is_reverse, frame: None });
    Excerpt { range, residues: String::from_utf8_lossy(&chunk.text(&region, &query.plan)).into() }
}

/// The flanks may reach beyond the region.
fn add_subject_flanks(
    query: &Query,
    chunk: &Chunk,
    region: &Region,
    side: &mut Side,
    context: usize,
) {
    let (start, end) = (region.start + side.range.start, region.start + side.range.end);
    let flanks = [
        start.saturating_sub(context)..start,
        end..chunk.subject_len(region).min(end.saturating_add(context)),
    ];
    side.flanks = flanks
        .map(|flank| String::from_utf8_lossy(&chunk.text(&region.over(flank), &query.plan)).into());
}
