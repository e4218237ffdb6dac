//! Seeds rescored with the matrix, a seed to each byte lane.
//!
//! A seed's score is the best ungapped segment in its *surroundings* on its diagonal. These are tied
//! to the query: all seeds in one group of 16 rows have the same 64 rows, so one profile row serves
//! every lane.

use std::ops::Range;

use crate::scoring::{Matrix, Profile};
use crate::sequence::{CODES, Code};
use crate::simd::{Backend, Bytes, Kernel, Lanes, MAX_LANES, Starts, Vectors, prefetch};

pub(crate) const GROUP: usize = 16;

/// Rows of the surroundings before and after a group's own. A seed is at the end of what made it.
const BEFORE: usize = 32;
const AFTER: usize = 16;

/// The query positions that a seed in this group of rows is scored over.
pub(crate) fn surroundings(group: usize, query_len: usize) -> Range<usize> {
    (group * GROUP).saturating_sub(BEFORE)..((group + 1) * GROUP + AFTER).min(query_len)
}

/// The score of the seed in row `i` of `diagonal`, up to 255: the scalar reference.
pub(crate) fn score(query: &Profile, subject: &[Code], i: usize, diagonal: isize) -> u8 {
    let (rows, codes) = pairs(query.len(), subject, i, diagonal);
    best_segment(rows.zip(codes).map(|(row, &code)| query.score(row, code)))
}

/// The same for a query that is scored with a matrix. Only the low five bits of its codes count.
#[inline]
pub(crate) fn of_codes(
    matrix: &Matrix,
    query: &[Code],
    subject: &[Code],
    i: usize,
    diagonal: isize,
) -> u8 {
    let (rows, codes) = pairs(query.len(), subject, i, diagonal);
    let score = |(&a, &b): (&Code, &Code)| {
        matrix.rows[usize::from(a) % CODES][usize::from(b) % CODES].into()
    };
    best_segment(query[rows].iter().zip(codes).map(score))
}

/// The rows of a seed's surroundings from the first that has a partner, and the subject from there.
#[inline]
fn pairs(query_len: usize, subject: &[Code], i: usize, diagonal: isize) -> (Range<usize>, &[Code]) {
    let rows = surroundings(i / GROUP, query_len);
    let first = rows.start.max((-diagonal).max(0) as usize).min(rows.end);
    (first..rows.end, subject.get(first.wrapping_add_signed(diagonal)..).unwrap_or_default())
}

#[inline]
fn best_segment(scores: impl Iterator<Item = i32>) -> u8 {
    let mut sum = 0;
    let mut lowest = 0;
    let mut best = 0;
    for score in scores {
        sum += score;
        lowest = sum.min(lowest);
        best = best.max(sum - lowest);
    }
    best.min(255) as u8
}

/// Seeds that wait for their lanes to fill.
#[derive(Default)]
pub(crate) struct Seeds {
    /// By group of rows, the place in the text that each seed's diagonal has at the group's start.
    groups: Vec<Vec<u32>>,
    waiting: usize,
}

/// A diagonal of the text whose surroundings scored well: it passes through `(row, place)`, which is
/// at its seed or less than 16 after.
#[derive(Clone, Copy)]
pub(crate) struct Scored {
    pub row: usize,
    pub place: usize,
    pub score: u8,
}

impl Seeds {
    pub fn prepare(&mut self, query_len: usize) {
        self.groups.resize_with(query_len.div_ceil(GROUP).max(self.groups.len()), Vec::new);
    }

    /// Adds the seeds of query position `row` at `origin + offset` in the text.
    #[inline(always)]
    pub fn add(&mut self, row: usize, origin: usize, offsets: &[u16]) {
        let origin = (origin - row % GROUP) as u32;
        self.groups[row / GROUP].extend(offsets.iter().map(|&offset| origin + u32::from(offset)));
        self.waiting += offsets.len();
    }

    /// Adds a seed whose diagonal is at `place` in the text where this group of rows starts.
    #[inline(always)]
    pub fn push(&mut self, group: usize, place: usize) {
        self.groups[group].push(place as u32);
        self.waiting += 1;
    }

    pub fn waiting(&self) -> usize {
        self.waiting
    }

    /// Calls `visit` with the group and the place of each seed that waits.
    #[inline(always)]
    pub fn for_each(&self, mut visit: impl FnMut(usize, usize)) {
        for (group, places) in self.groups.iter().enumerate() {
            places.iter().for_each(|&place| visit(group, place as usize));
        }
    }

    /// Scores the seeds, and appends to `passed` those that reach the `floor` of their place, which
    /// is at least 1. Unless `all` is set, those that would not fill the lanes go on waiting. `text`
    /// is padded as for the scan.
    pub fn score(
        &mut self,
        backend: Backend,
        query: &Profile,
        text: &[Code],
        floor: impl Fn(usize) -> u8,
        all: bool,
        passed: &mut Vec<Scored>,
    ) {
        backend.run(ScoreSurroundings { seeds: self, query, text, floor, all, passed });
    }
}

struct ScoreSurroundings<'a, F> {
    seeds: &'a mut Seeds,
    query: &'a Profile,
    text: &'a [Code],
    floor: F,
    all: bool,
    passed: &'a mut Vec<Scored>,
}

impl<F: Fn(usize) -> u8> Kernel for ScoreSurroundings<'_, F> {
    type Output = ();

    #[inline(always)]
    fn run<S: Vectors>(self) {
        let zero = S::I8::splat(i8::MIN);
        let lanes = S::I8::LANES;
        self.seeds.waiting = 0;
        let groups = self.query.len().div_ceil(GROUP);
        for (group, places) in self.seeds.groups[..groups].iter_mut().enumerate() {
            let row = group * GROUP;
            let rows = surroundings(group, self.query.len());
            let kept_waiting = if self.all { 0 } else { places.len() % lanes };
            for (number, batch) in places[kept_waiting..].chunks(lanes).enumerate() {
                for &place in places.iter().skip(kept_waiting + (number + 1) * lanes).take(lanes) {
                    prefetch(&self.text[place as usize - BEFORE]);
                    prefetch(&self.text[place as usize + GROUP + AFTER - 1]);
                }
                let mut starts = [0; MAX_LANES];
                // No score is above that of an empty lane.
                let mut too_low = [i8::MAX; MAX_LANES];
                for ((start, too_low), &place) in starts.iter_mut().zip(&mut too_low).zip(batch) {
                    *start = place - (row - rows.start) as u32;
                    *too_low = (self.floor)(place as usize + GROUP - 1).wrapping_sub(129) as i8;
                }
                let starts = Starts::new(starts);
                let mut sum = zero;
                let mut best = zero;
                for first_row in rows.clone().step_by(16) {
                    let columns = S::I8::transpose(self.text, &starts, first_row - rows.start);
                    for (column, i) in columns.iter().zip(first_row..rows.end) {
                        sum = sum.add(column.lookup(self.query.row(i)));
                        best = best.max(sum);
                    }
                }
                let mut passing = best.greater_mask(S::I8::load(&too_low));
                if passing != 0 {
                    let cells = best.to_array();
                    while passing != 0 {
                        let lane = passing.trailing_zeros() as usize;
                        let score = cells[lane].wrapping_sub(i8::MIN) as u8;
                        self.passed.push(Scored {
                            row: row + GROUP - 1,
                            place: batch[lane] as usize + GROUP - 1,
                            score,
                        });
                        passing &= passing - 1;
                    }
                }
            }
            places.truncate(kept_waiting);
            self.seeds.waiting += kept_waiting;
        }
    }
}
