//! With masks, an alignment is judged on masked sequences and then shown with its real residues.

use std::ops::Range;

use super::trace::{Rectangle, Tracer};
use crate::align::{MAX_KEPT, Mode, ScoredPath};

/// An alignment may go on through masked residues, and through this many others between or after them.
const UNMASKED_BETWEEN: usize = 8;

/// The path to show for `judged`, which was found `within` a rectangle: the same match, scored
/// without masks and carried on through the masked residues at its ends. `unmasked` is the tracer
/// without masks.
pub(super) fn shown(
    judged: &ScoredPath,
    within: &Rectangle,
    unmasked: &Tracer,
    mode: Mode,
) -> ScoredPath {
    if mode != Mode::Local {
        return unmasked.trace(&unmasked.span(judged), None);
    }
    realigned(judged, within, unmasked)
        .unwrap_or_else(|| unmasked.rescored(judged, unmasked.profile()))
}

/// None if the match has no masks, is too long to align again, or is not what aligns best there.
fn realigned(judged: &ScoredPath, within: &Rectangle, unmasked: &Tracer) -> Option<ScoredPath> {
    let own = unmasked.span(judged);
    let spans = [own.query.clone(), own.subject.clone()];
    let [query, subject] = [0, 1].map(|side| {
        let (text, unit) = unmasked.masked_text(side);
        let before = &text[..(spans[side].start / unit).min(text.len())];
        let after = &text[(spans[side].end / unit).min(text.len())..];
        [masked_reach(before.iter().rev()), masked_reach(after.iter())]
    });
    let reach = [query[0].max(subject[0]), query[1].max(subject[1])];
    let has_masks = |side: usize| {
        let (text, unit) = unmasked.masked_text(side);
        unit == 1 && text[spans[side].clone()].iter().any(u8::is_ascii_lowercase)
    };
    let is_long = own.query.len().saturating_mul(own.subject.len()) > MAX_KEPT;
    if is_long || (reach == [0, 0] && !has_masks(0) && !has_masks(1)) {
        return None;
    }
    let grown = |side: usize, limit: &Range<usize>| {
        let unit = unmasked.masked_text(side).1;
        let start = spans[side].start.saturating_sub(unit * reach[0]);
        start.max(limit.start)..(spans[side].end + unit * reach[1]).min(limit.end)
    };
    let around = Rectangle { query: grown(0, &within.query), subject: grown(1, &within.subject) };
    let shown = unmasked.trace(&around, None);
    // Masked repeats can align better with each other than the match does. It then stays as it was.
    let holds = |own: &Range<usize>, shown: Range<usize>| {
        let shared = own.end.min(shown.end).saturating_sub(own.start.max(shown.start));
        4 * shared >= 3 * own.len()
    };
    let span = unmasked.span(&shown);
    let is_same = holds(&own.query, span.query) && holds(&own.subject, span.subject);
    is_same.then_some(shown)
}

/// How many of `letters`, which lead away from an alignment, it may go on through.
fn masked_reach<'a>(letters: impl Iterator<Item = &'a u8>) -> usize {
    let mut last_masked = 0;
    for (count, letter) in (1..).zip(letters) {
        if letter.is_ascii_lowercase() {
            last_masked = count;
        } else if count > last_masked + UNMASKED_BETWEEN {
            break;
        }
    }
    if last_masked == 0 { 0 } else { last_masked + UNMASKED_BETWEEN }
}
