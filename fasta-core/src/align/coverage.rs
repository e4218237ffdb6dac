//! The pairs of residues that alignments have taken so far, and whether another alignment is new.

use std::collections::BTreeMap;
use std::ops::Range;

use super::depths::Depths;
use crate::sequence::Covered;

/// An alignment is taken for a shifted copy of another if it keeps within this many diagonals of it.
const NEAR: isize = 16;

/// A repeat is left out if both of its stretches are in this many alignments already. This bounds the
/// time and the rows that a simple repeat, or a large family of repeats, can take.
const MOST_DEPTH: u8 = 16;

/// A run of aligned pairs: its stretch of the query, and that of the subject.
pub(crate) type Block = [Range<usize>; 2];

/// What more than half of an alignment's pairs are. Of several, it is the first that holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Novelty {
    NewInSubject,
    NewInQuery,
    /// On or near the pairs of earlier alignments.
    Copy,
    /// Of residues that are in [`MOST_DEPTH`] alignments already, in both sequences.
    Buried,
    /// New pairs of residues that earlier alignments have paired otherwise.
    Repeat,
}

#[derive(Default)]
pub(crate) struct Coverage {
    /// Of the query and of the subject.
    depths: [Depths; 2],
    /// By diagonal, the query's residues that are paired on it.
    diagonals: BTreeMap<isize, Covered>,
}

fn diagonal(query: usize, subject: usize) -> isize {
    subject as isize - query as isize
}

impl Coverage {
    pub fn insert(&mut self, blocks: &[Block]) {
        for block in blocks {
            let own = self.diagonals.entry(diagonal(block[0].start, block[1].start));
            own.or_default().insert(block[0].clone());
            for (depths, range) in self.depths.iter_mut().zip(block) {
                depths.add(range.clone());
            }
        }
    }

    /// How many pairs of `block` are free before one is taken, from its start or from its end.
    pub fn free_pairs(&self, [query, subject]: &Block, is_backwards: bool) -> usize {
        let rows = self.diagonals.get(&diagonal(query.start, subject.start));
        let Some(free) = rows.map(|rows| rows.uncovered(query.clone())) else { return query.len() };
        let edge = match is_backwards {
            true => free.first().filter(|part| part.end == query.end),
            false => free.last().filter(|part| part.start == query.start),
        };
        edge.map_or(0, Range::len)
    }

    /// Whether no alignment pairs this residue of the query.
    pub fn is_unpaired_in_query(&self, position: usize) -> bool {
        self.depths[0].at(position) == 0
    }

    /// Whether a pair on a diagonal nearby is taken, for the same residue of the query.
    pub fn is_near(&self, [query, subject]: [usize; 2]) -> bool {
        self.near(diagonal(query, subject)).any(|rows| rows.contains(query))
    }

    fn near(&self, diagonal: isize) -> impl Iterator<Item = &Covered> {
        self.diagonals.range(diagonal - NEAR..=diagonal + NEAR).map(|(_, rows)| rows)
    }

    pub fn novelty(&self, blocks: &[Block]) -> Novelty {
        if self.is_mostly_under(1, 1, blocks) {
            return Novelty::NewInSubject;
        }
        if self.is_mostly_under(1, 0, blocks) {
            return Novelty::NewInQuery;
        }
        let off_the_others = |block: &Block| {
            let others = self.near(diagonal(block[0].start, block[1].start));
            let left = others.fold(vec![block[0].clone()], |left, rows| {
                left.into_iter().flat_map(|range| rows.uncovered(range)).collect()
            });
            left.iter().map(Range::len).sum::<usize>()
        };
        let pairs: usize = blocks.iter().map(|block| block[0].len()).sum();
        if 2 * blocks.iter().map(off_the_others).sum::<usize>() <= pairs {
            Novelty::Copy
        } else if (0..2).any(|side| self.is_mostly_under(MOST_DEPTH, side, blocks)) {
            Novelty::Repeat
        } else {
            Novelty::Buried
        }
    }

    /// Whether more than half of the residues of one side of `blocks` are in under `depth` alignments.
    fn is_mostly_under(&self, depth: u8, side: usize, blocks: &[Block]) -> bool {
        let ranges = blocks.iter().map(|block| block[side].clone());
        let under = ranges.clone().map(|range| self.depths[side].count_under(depth, range));
        self.diagonals.is_empty()
            || 2 * under.sum::<usize>() > ranges.map(|range| range.len()).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_aligned_pairs_count_as_covered() {
        let mut coverage = Coverage::default();
        coverage.insert(&[[0..100, 0..100], [300..400, 100..200]]);
        let novelty = |query, subject| coverage.novelty(&[[query, subject]]);
        assert_eq!(novelty(0..100, 200..300), Novelty::NewInSubject);
        assert_eq!(novelty(150..250, 0..100), Novelty::NewInQuery);
        assert_eq!(novelty(0..100, 100..200), Novelty::Repeat);
        assert_eq!(novelty(0..90, 10..100), Novelty::Copy);
        let free = |block, is_backwards| coverage.free_pairs(&block, is_backwards);
        assert_eq!([false, true].map(|way| free([290..420, 90..220], way)), [10, 20]);
        assert_eq!([free([350..351, 150..151], false), free([350..351, 151..152], false)], [0, 1]);
        assert!(coverage.is_near([350, 151]) && !coverage.is_near([200, 200]));
    }

    #[test]
    fn a_simple_repeat_is_buried_after_a_bounded_number_of_shifts() {
        let mut coverage = Coverage::default();
        let mut is_kept = |shift: usize| {
            let blocks = [[0..10_000 - shift, shift..10_000]];
            let is_kept = !matches!(coverage.novelty(&blocks), Novelty::Copy | Novelty::Buried);
            coverage.insert(if is_kept { &blocks } else { &[] });
            is_kept
        };
        assert_eq!(
            (0..9000).step_by(2).filter(|&shift| is_kept(shift)).count(),
            usize::from(MOST_DEPTH)
        );
    }
}
