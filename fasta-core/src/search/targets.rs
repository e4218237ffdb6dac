//! Turns candidates into the regions that are aligned.
//!
//! A protein is aligned whole. Where there are no seeds to follow, windows of DNA are aligned in
//! *tiles* of several windows with a margin at each end, so that a long query does not go over the
//! same bases again and again.

use std::cmp::Reverse;

use super::top_hits::allowance;
use crate::align::{Mode, Path};
use crate::chunk::{Chunk, Region, WINDOW_OVERLAP, WINDOW_STEP};
use crate::options::Kind;
use crate::prefilter::{Candidate, Seed};
use crate::query::Query;
use crate::results::Significance;

/// A view of the query, and a region to align it with.
pub(crate) struct Target {
    pub view: usize,
    pub region: Region,
    /// The stretch of the view that is aligned, if it is not all of it.
    pub rows: Option<std::ops::Range<usize>>,
    /// The alignment, if it is too long to be found again exactly.
    pub path: Option<Path>,
    /// The prefilter's guess at its score, or zero.
    pub estimate: i32,
    /// Its score in the band around its seeds, which is a better guess. Only `--fast` has it.
    pub band: Option<i32>,
    /// What it can compete with at most, where only the best are kept.
    pub allowance: Option<Significance>,
    /// If the prefilter gave the seeds of all matches, their positions in the query and the region.
    pub seeds: Option<Vec<[usize; 2]>>,
}

impl Target {
    pub fn new(view: usize, region: Region) -> Self {
        Self {
            view,
            region,
            rows: None,
            path: None,
            estimate: 0,
            band: None,
            allowance: None,
            seeds: None,
        }
    }
}

/// The targets of `candidates`, in order and each once.
pub(super) fn of_candidates(query: &Query, chunk: &Chunk, candidates: &[Candidate]) -> Vec<Target> {
    let targets = candidates.iter().map(|candidate| Target {
        estimate: candidate.estimate,
        seeds: (query.route.has_spaced_words() && !candidate.seeds.is_empty()).then(|| {
            let position = |seed: &Seed| [seed.row, seed.row.wrapping_add_signed(seed.diagonal)];
            candidate.seeds.iter().map(position).collect()
        }),
        ..target(query, chunk, candidate.view, candidate.region)
    });
    let mut targets = in_order(targets.collect());
    if query.plan.kind == Kind::Protein {
        targets.iter_mut().for_each(|target| estimate_in_band(query, chunk, target));
    }
    targets
}

fn estimate_in_band(query: &Query, chunk: &Chunk, target: &mut Target) {
    let Some(seeds) = &target.seeds else { return };
    let diagonals = seeds.iter().map(|&[i, j]| j.wrapping_sub(i) as isize).collect();
    let codes = chunk.codes(&target.region, &query.plan);
    target.band = query.views[target.view].masked.aligner.estimate(&codes, diagonals);
    target.estimate = target.band.unwrap_or(target.estimate);
    target.allowance = allowance(query, target.band, codes.len());
}

/// Every target of a chunk. A tile belongs to the chunk that has its first window.
pub(super) fn all(query: &Query, chunk: &Chunk) -> Vec<Target> {
    let (tile, _) = tile_and_margin(query);
    let mut targets = Vec::new();
    for region in chunk.regions.iter().filter(|region| region.start % tile == 0) {
        for &reading in &query.plan.readings[1] {
            targets.extend(
                (0..query.views.len()).map(|view| target(query, chunk, view, region.read(reading))),
            );
        }
    }
    in_order(targets)
}

fn in_order(mut targets: Vec<Target>) -> Vec<Target> {
    targets.sort_unstable_by_key(|target| (target.view, target.region, Reverse(target.estimate)));
    targets.dedup_by(|next, first| {
        let is_same = (next.view, next.region) == (first.view, first.region);
        if let (true, Some(seeds), Some(more)) = (is_same, &mut first.seeds, &mut next.seeds) {
            seeds.append(more);
        }
        is_same
    });
    targets
}

/// A tile's length, and the margin that lets an alignment from it run on.
fn tile_and_margin(query: &Query) -> (usize, usize) {
    let plan = &query.plan;
    let m = query.len();
    let unit = if plan.kind.translates()[1] { 3 } else { 1 };
    let margin = match plan.mode {
        // An alignment with more subject residues scores less than the query against a gap.
        Mode::Glocal => 2 * m + m * plan.highest.max(0) as usize / plan.gaps.extend as usize,
        _ => 2 * unit * m,
    };
    let margin = (margin + 64).next_multiple_of(3);
    ((2 * margin).next_multiple_of(WINDOW_STEP), margin)
}

/// The stretch of a subject of `len` residues that is aligned for a match at `position`.
pub(crate) fn tile_around(query: &Query, position: usize, len: usize) -> std::ops::Range<usize> {
    if !query.plan.is_windowed {
        return 0..len;
    }
    let (tile, margin) = tile_and_margin(query);
    let start = position / tile * tile;
    start.saturating_sub(margin)..len.min(start + tile + margin + WINDOW_OVERLAP)
}

fn target(query: &Query, chunk: &Chunk, mut view: usize, mut region: Region) -> Target {
    let tile = tile_around(query, region.start, chunk.subject_len(&region));
    // The tile starts in step with the window's codons, but reverse frames count from the end.
    if let (true, Some(frame)) = (region.reading.is_reverse, &mut region.reading.frame) {
        *frame = ((usize::from(*frame) + tile.end + 3 - region.end % 3) % 3) as u8;
    }
    region = region.over(tile);
    if query.plan.kind.has_frameshifts() {
        view = view / 3 * 3;
        region = region.read(region.reading.strand());
    }
    Target::new(view, region)
}
