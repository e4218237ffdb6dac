//! The query as the kernels see it: a score for each position and subject residue.

use super::{Matrix, Row};
use crate::sequence::{CODES, Code};

/// Positions with the same scores share a row, so a kernel that spreads rows over lanes does so
/// twenty times for a plain query, not once a position.
#[derive(Clone, Debug)]
pub(crate) struct Profile {
    /// The distinct rows.
    pub rows: Vec<Row>,
    /// For each position, its index in `rows`.
    pub row_of: Vec<u32>,
}

impl Profile {
    pub fn new(matrix: &Matrix, codes: &[Code]) -> Self {
        let mut rows = Vec::new();
        let mut seen = [None; CODES];
        let row_of = codes.iter().map(|&code| {
            *seen[usize::from(code)].get_or_insert_with(|| {
                rows.push(matrix.rows[usize::from(code)]);
                rows.len() as u32 - 1
            })
        });
        let row_of = row_of.collect();
        Self { rows, row_of }
    }

    /// With a row of its own for each position.
    pub fn of_rows(rows: Vec<Row>) -> Self {
        Self { row_of: (0..rows.len() as u32).collect(), rows }
    }

    /// The profile of a stretch of the query.
    pub fn slice(&self, positions: std::ops::Range<usize>) -> Self {
        if self.rows.len() <= CODES {
            Self { rows: self.rows.clone(), row_of: self.row_of[positions].to_vec() }
        } else {
            Self::of_rows(positions.map(|position| *self.row(position)).collect())
        }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.row_of.len()
    }

    #[inline(always)]
    pub fn row(&self, position: usize) -> &Row {
        &self.rows[self.row_of[position] as usize]
    }

    #[inline(always)]
    pub fn score(&self, position: usize, subject: Code) -> i32 {
        self.row(position)[usize::from(subject) % CODES].into()
    }
}
