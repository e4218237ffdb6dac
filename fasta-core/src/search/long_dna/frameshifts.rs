//! A protein with long DNA: a rectangle around each group of seeds, since chains cannot shift frames.

use std::ops::Range;

use super::gather::SeededPair;
use super::stretches::{part_of, widened};
use crate::chunk::Region;
use crate::options::Kind;
use crate::prefilter::Seed;
use crate::query::Query;
use crate::search::pair::Rectangle;
use crate::search::targets::Target;

/// A rectangle has this many residues of the protein on each side of a seed.
const PROTEIN_REACH: usize = 1000;

/// A rectangle around each seed of a protein with DNA, joined wherever one alignment could span two.
pub(super) fn targets(query: &Query, whole: Region, pair: &SeededPair) -> Vec<Target> {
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
        let seeds = query.route.has_spaced_words().then(|| {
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
