//! What is aligned of a pair that is too long to align whole: the paths along its chains of seeds.

use super::gather::SeededPair;
use super::stretches::{part_of, widened};
use crate::align::chained::{self, Anchor, Found, LongPair};
use crate::align::{Coverage, MAX_KEPT, ROWS_OF_PADDING};
use crate::chunk::{Chunk, Region};
use crate::prefilter::{GROUP, surroundings};
use crate::query::Query;
use crate::search::targets::Target;
use crate::threads;

/// Residues of the query on each side of a chain's alignment that Smith-Waterman may still use, since
/// a weak alignment can run on far beyond its seeds. The widest margin whose table fits in memory is taken.
const MARGINS: [usize; 3] = [1000, 400, 128];

/// The same where paths are trimmed, and so lose what lies far out.
const MARGINS_OF_A_MATCH: [usize; 2] = [256, 128];

/// The subject has a quarter more than the query on each side, and then this many, for gaps.
const ROOM_FOR_GAPS: usize = 128;

/// Seeds are made into anchors this many at a time.
const ANCHORS_FOR_A_THREAD: usize = 4096;

/// Each path that the chains find is aligned exactly in its own rectangle. It is taken as it is if
/// that rectangle is too large, if it is a repeat, which the rectangle's optimum may hide, or if it
/// is clear and will be trimmed.
pub(super) fn targets(
    query: &Query,
    chunk: &Chunk,
    whole: Region,
    pair: &SeededPair,
    threads: usize,
) -> Vec<Target> {
    let aligner = &query.views[pair.view].masked.aligner;
    let m = aligner.profile.len();
    let n = whole
        .reading
        .frame
        .map_or(whole.len(), |frame| whole.len().saturating_sub(frame.into()) / 3);
    let subject = &|stretch| chunk.codes(&part_of(whole, stretch), &query.plan);
    let long = LongPair { aligner, subject, subject_len: n, goal: query.plan.goal() };
    let mut places: Vec<_> =
        pair.seeds.iter().map(|seed| (seed.row / GROUP, seed.diagonal)).collect();
    places.dedup();
    let anchor = |&(group, diagonal): &_| Anchor::on(&long, surroundings(group, m), diagonal);
    let anchors = threads::map(threads, places.chunks(ANCHORS_FOR_A_THREAD).collect(), |places| {
        places.iter().filter_map(anchor).collect::<Vec<_>>()
    });

    let target = |Found { mut path, is_repeat }| {
        let is_clear = query.is_clear(path.score, whole.len());
        if is_repeat && !is_clear {
            return None;
        }
        let is_final = is_repeat || (is_clear && query.plan.trims);
        let within = |columns| Target {
            estimate: path.score,
            ..Target::new(pair.view, part_of(whole, columns))
        };
        let margins = if query.plan.trims { &MARGINS_OF_A_MATCH[..] } else { &MARGINS };
        for &margin in margins.iter().filter(|_| !is_final) {
            let rows = widened(&path.query, margin, m);
            let [before, after] = [path.query.start - rows.start, rows.end - path.query.end]
                .map(|rows| rows * 5 / 4 + ROOM_FOR_GAPS);
            let columns =
                path.subject.start.saturating_sub(before)..n.min(path.subject.end + after);
            if (rows.len() + ROWS_OF_PADDING).saturating_mul(columns.len() + 1) <= MAX_KEPT {
                return Some(Target { rows: (rows.len() < m).then_some(rows), ..within(columns) });
            }
        }
        let target = within(path.subject.clone());
        path.subject = 0..path.subject.len();
        Some(Target { path: Some(path), ..target })
    };
    let with_repeats = query.plan.seeks_repeats();
    let found = chained::paths(&long, anchors.concat(), Coverage::default(), with_repeats, threads);
    found.into_iter().filter_map(target).collect()
}
