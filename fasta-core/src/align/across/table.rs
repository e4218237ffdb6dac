//! The scores of a query's rows against the `C` columns of a pass.
//!
//! Each distinct row is *spread* over the first `SPREAD` columns once a pass, and is then a load
//! away. Against the other columns it is looked up each time that it is needed.

use crate::scoring::{Profile, Row};
use crate::sequence::CODES;
use crate::simd::Bytes;

/// More distinct rows than this, as in a position-specific profile, would not stay in the cache
/// if they were spread.
pub(super) const MAX_SPREAD: usize = 40;

/// Whether the rows of `query` are few enough to be spread.
pub(crate) fn is_spread(query: &Profile) -> bool {
    query.rows.len() <= MAX_SPREAD
}

/// A power of two, so that a row's number needs no check of bounds.
const SLOTS: usize = MAX_SPREAD.next_power_of_two();

pub(super) struct ScoreTable<'a, V, const C: usize, const SPREAD: usize> {
    query: &'a Profile,
    columns: [V; C],
    slots: Box<Slots<V, SPREAD>>,
}

struct Slots<V, const SPREAD: usize> {
    spread: [[V; SPREAD]; SLOTS],
    rows: [Row; SLOTS],
}

impl<'a, V: Bytes, const C: usize, const SPREAD: usize> ScoreTable<'a, V, C, SPREAD> {
    #[inline(always)]
    pub fn new(query: &'a Profile) -> Self {
        let zero = V::splat(0);
        let mut slots =
            Box::new(Slots { spread: [[zero; SPREAD]; SLOTS], rows: [[0; CODES]; SLOTS] });
        if SPREAD > 0 {
            slots.rows[..query.rows.len()].copy_from_slice(&query.rows);
        }
        Self { query, columns: [zero; C], slots }
    }

    /// Takes the codes of the next `C` columns.
    #[inline(always)]
    pub fn load(&mut self, cells: &[i8]) {
        let mut columns = self.columns;
        for (c, column) in columns.iter_mut().enumerate() {
            *column = V::load(&cells[c * V::LANES..]);
        }
        for (spread, &row) in self.slots.spread.iter_mut().zip(&self.query.rows) {
            for c in 0..SPREAD {
                spread[c] = columns[c].lookup(&row);
            }
        }
        self.columns = columns;
    }

    #[inline(always)]
    pub fn view(&self) -> Scores<'_, V, C, SPREAD> {
        let Profile { rows, row_of } = self.query;
        Scores { row_of, rows, columns: self.columns, slots: &self.slots }
    }
}

/// What a pass reads of a [`ScoreTable`], as values that can stay in registers.
pub(super) struct Scores<'a, V, const C: usize, const SPREAD: usize> {
    pub row_of: &'a [u32],
    rows: &'a [Row],
    columns: [V; C],
    slots: &'a Slots<V, SPREAD>,
}

impl<V: Bytes, const C: usize, const SPREAD: usize> Scores<'_, V, C, SPREAD> {
    #[inline(always)]
    pub fn at(&self, row: u32, c: usize) -> V {
        let slot = row as usize % SLOTS;
        match SPREAD {
            0 => self.columns[c].lookup(&self.rows[row as usize]),
            _ if c < SPREAD => self.slots.spread[slot][c],
            _ => self.columns[c].lookup(&self.slots.rows[slot]),
        }
    }
}
