//! Hits as the original has them: one for each strand of a subject, with the query turned.

use super::gaps;
use super::page::Page;
use crate::options::Kind;
use crate::report::text::view::is_banded;
use crate::results::{Alignment, Hit, Side};

/// The hits of a page, best first.
pub(super) fn by_strand(page: Page) -> Vec<Hit> {
    let mut hits = Vec::new();
    for hit in &page.result.hits {
        let (best, other): (Vec<_>, Vec<_>) = hit
            .alignments
            .iter()
            .map(|alignment| shown(page, alignment))
            .partition(|alignment| alignment.is_reverse() == hit.best().is_reverse());
        for alignments in [best, other].into_iter().filter(|strand| !strand.is_empty()) {
            hits.push(Hit { subject: hit.subject.clone(), alignments, ..*hit });
        }
    }
    if hits.len() > page.result.hits.len() {
        hits.sort_by_key(|hit| hit.best().rank());
        hits.truncate(page.parameters().cutoffs.max_hits);
    }
    hits
}

fn shown(page: Page, alignment: &Alignment) -> Alignment {
    let mut alignment = alignment.with_query_turned().into_owned();
    // The original's banded alignments have their gaps where ours do.
    let is_translated = !matches!(page.parameters().kind, Kind::Protein | Kind::Dna);
    if !is_translated && !is_banded(page.parameters()) && !page.original.options.has_own_profile() {
        gaps::move_right(&mut alignment);
    }
    if page.original.fills_lines {
        cut_context(&mut alignment, page.style.width);
    }
    let is_rna = page.original.options.wobble && page.parameters().kind == Kind::Dna;
    for side in [&mut alignment.query, &mut alignment.subject] {
        if page.parameters().shifts_within_codons && side.frame.is_some() {
            end_before_last_codon(side);
        }
        if is_rna || side.was_rna {
            for text in side.flanks.iter_mut().chain([&mut side.row]) {
                *text = text.replace('T', "U").replace('t', "u");
            }
        }
    }
    alignment
}

/// Leaves half a line before the alignment, and after it half a line and the rest of that line.
fn cut_context(alignment: &mut Alignment, width: usize) {
    let len = alignment.marks.len();
    let mut flanks = [&mut alignment.query.flanks, &mut alignment.subject.flanks];
    for [before, _] in &mut flanks {
        before.drain(..before.len().saturating_sub(width / 2));
    }
    let end = flanks[0][0].len().max(flanks[1][0].len()) + len;
    let room = (end + width / 2).next_multiple_of(width.max(1)) - end;
    flanks.into_iter().for_each(|[_, after]| after.truncate(room));
}

/// The end that fasty36 and tfasty36 give for DNA is the base before the last codon that they show.
fn end_before_last_codon(side: &mut Side) {
    match side.is_reverse {
        _ if side.range.len() <= 3 => {}
        true => side.range.start += 3,
        false => side.range.end -= 3,
    }
}
