//! What is aligned of a pair that is too long to align whole: a rectangle around each match.

use std::ops::Range;

use super::pair::Rectangle;
use super::seeded_pairs::SeededPair;
use super::targets::Target;
use crate::align::chained::{self, Anchor, Found, LongPair};
use crate::align::{Coverage, MAX_KEPT, ROWS_OF_PADDING};
use crate::chunk::{Chunk, Region};
use crate::options::Kind;
use crate::prefilter::{GROUP, Seed, surroundings};
use crate::query::Query;
use crate::sequence::translate::Reading;

/// Residues of the query on each side of a chain's alignment that Smith-Waterman may still use: the
/// first of these for which the table can be kept. A weak alignment can run on far beyond its seeds.
const MARGINS: [usize; 3] = [1000, 400, 128];

/// The subject has a quarter more than the query on each side, and then so many, for gaps.
const ROOM_FOR_GAPS: usize = 128;

/// With frameshifts, a rectangle has so many residues of the protein on each side of a seed.
const PROTEIN_REACH: usize = 1000;

/// The targets of one seeded pair. `whole` is all of its subject.
pub(super) fn targets(
    query: &Query,
    chunk: &Chunk,
    whole: Region,
    pair: SeededPair,
) -> Vec<Target> {
    let region = whole.read(pair.reading);
    if query.is_aligned_whole(whole.len()) {
        vec![Target { estimate: pair.estimate, ..Target::new(pair.view, region) }]
    } else if query.plan.kind.has_frameshifts() {
        around_seeds(query, region, &pair)
    } else {
        along_chains(query, chunk, region, &pair)
    }
}

/// The region of a `stretch` of `whole`, which counts what is read there: residues or codons.
fn part_of(whole: Region, stretch: Range<usize>) -> Region {
    let reading = Reading { frame: whole.reading.frame.map(|_| 0), ..whole.reading };
    whole.over(whole.reading.place(stretch, whole.len())).read(reading)
}

fn widened(range: &Range<usize>, by: usize, len: usize) -> Range<usize> {
    range.start.saturating_sub(by)..len.min(range.end + by)
}

/// Each path that the chains find is aligned exactly in its own rectangle. It is taken as it is if
/// that rectangle is too large, if it is a repeat, which the rectangle's optimum may hide, or if it
/// is clear and will be trimmed.
fn along_chains(query: &Query, chunk: &Chunk, whole: Region, pair: &SeededPair) -> Vec<Target> {
    let aligner = &query.views[pair.view].forms[0].aligner;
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
    let anchors = places
        .into_iter()
        .filter_map(|(group, diagonal)| Anchor::on(&long, surroundings(group, m), diagonal));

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
        for margin in MARGINS.into_iter().filter(|_| !is_final) {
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
    let found = chained::paths(&long, anchors.collect(), Coverage::default(), with_repeats);
    found.into_iter().filter_map(target).collect()
}

/// A rectangle around each seed of a protein with DNA, joined wherever one alignment could span two.
fn around_seeds(query: &Query, whole: Region, pair: &SeededPair) -> Vec<Target> {
    let query_is_dna = query.plan.kind == Kind::TranslatedQuery;
    let [protein_len, bases] = match query_is_dna {
        true => [whole.len(), query.record.text.len()],
        false => [query.len(), whole.len()],
    };
    let position = |seed: &Seed| {
        let column = seed.row.saturating_add_signed(seed.diagonal);
        if query_is_dna { [column, seed.row] } else { [seed.row, column] }
    };
    // Each is a stretch of the protein and one of codons.
    let around = |[residue, codon]: [usize; 2]| {
        let residue = residue.min(protein_len - 1);
        let residues = widened(&(residue..residue + 1), PROTEIN_REACH, protein_len);
        let codons = codon.saturating_sub(residue - residues.start)..codon + residues.end - residue;
        let for_gaps = 64 + residues.len() / 4;
        [residues, widened(&codons, for_gaps, bases.div_ceil(3))]
    };
    let mut rectangles: Vec<_> = pair.seeds.iter().map(position).map(around).collect();
    rectangles.sort_by_key(|[residues, codons]| (codons.start, residues.start));
    // Two halves of a protein can pay for a gap that is longer than the whole of it.
    let longest_gap = protein_len.min(2 * PROTEIN_REACH);
    let joined = join(rectangles, longest_gap);

    let target = |[residues, codons]: [Range<usize>; 2]| {
        let stretch = 3 * codons.start..bases.min(3 * codons.end);
        let Rectangle { query: rows, subject: columns } = match query_is_dna {
            true => Rectangle { query: stretch, subject: residues },
            false => Rectangle { query: residues, subject: stretch },
        };
        let seeds = query.has_spaced_words.then(|| {
            let place = |seed: &Seed| {
                let (row, column) = (seed.row, seed.row.saturating_add_signed(seed.diagonal));
                let [i, j] = if query_is_dna { [3 * row, column] } else { [row, 3 * column] };
                (rows.contains(&i) && columns.contains(&j)).then(|| [i, j - columns.start])
            };
            pair.seeds.iter().filter_map(place).collect()
        });
        Target { rows: Some(rows), seeds, ..Target::new(pair.view, part_of(whole, columns)) }
    };
    joined.into_iter().map(target).collect()
}

/// Replaces rectangles that meet in the protein, and nearly meet in the DNA, by the one around them.
/// They are in the order of their starts in the DNA.
fn join(rectangles: Vec<[Range<usize>; 2]>, longest_gap: usize) -> Vec<[Range<usize>; 2]> {
    let hull = |a: &Range<usize>, b: &Range<usize>| a.start.min(b.start)..a.end.max(b.end);
    let mut done = Vec::new();
    let mut open: Vec<[Range<usize>; 2]> = Vec::new();
    for mut next in rectangles {
        done.extend(open.extract_if(.., |[_, codons]| codons.end + longest_gap < next[1].start));
        while let Some(index) = open
            .iter()
            .position(|[residues, _]| residues.start < next[0].end && next[0].start < residues.end)
        {
            let [residues, codons] = open.remove(index);
            next = [hull(&residues, &next[0]), hull(&codons, &next[1])];
        }
        open.push(next);
    }
    done.append(&mut open);
    done
}
