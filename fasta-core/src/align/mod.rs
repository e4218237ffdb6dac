//! Dynamic programming: scalar references, vector kernels and traceback.
//!
//! The query runs down the rows (`i`) and the subject along the columns (`j`). Diagonal `d` holds
//! the cells with `j - i == d`. All ranges are 0-based and half-open.

mod aligner;
pub(crate) mod band;
pub(crate) mod batch;
mod carry;
pub(crate) mod frameshift;
pub(crate) mod lane_set;
pub(crate) mod linear;
mod path;
pub(crate) mod reference;
mod striped;
pub(crate) mod table;
#[cfg(test)]
mod tests;
mod traceback;

use serde::{Deserialize, Serialize};

pub(crate) use aligner::{ANY_SCORE, Aligner, Peak};
pub(crate) use path::{Path, Step};

/// Stands for minus infinity in scalar code, with room to subtract from.
const NEVER: i32 = -(1 << 30);

/// Which ends of the two sequences an alignment may leave out at no cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Mode {
    /// Any part of one with any part of the other (Smith-Waterman).
    #[default]
    Local,
    /// All of both (Needleman-Wunsch).
    Global,
    /// Overlap: at each end, one of the two may overhang.
    EndsFree,
    /// All of the query, inside the subject.
    Glocal,
}

impl Mode {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Local => "local",
            Self::Global => "global",
            Self::EndsFree => "ends-free",
            Self::Glocal => "glocal",
        }
    }

    /// Whether an alignment may start after `i` query and `j` subject residues, or end with so
    /// many left.
    #[inline(always)]
    pub(crate) fn may_skip(self, i: usize, j: usize) -> bool {
        match self {
            Self::Local => true,
            Self::Global => i == 0 && j == 0,
            Self::EndsFree => i == 0 || j == 0,
            Self::Glocal => i == 0,
        }
    }
}

/// The best score, and how many residues of each sequence lie at or before the alignment's end.
/// Of several local ends it is the first in the subject, then in the query.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct End {
    pub score: i32,
    pub query: usize,
    pub subject: usize,
}

/// The diagonals `low..=high`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Band {
    pub low: isize,
    pub high: isize,
}

impl Band {
    pub const ALL: Self = Self { low: isize::MIN / 4, high: isize::MAX / 4 };

    /// `width` diagonals with `diagonal` in the middle.
    pub fn around(diagonal: isize, width: usize) -> Self {
        let low = diagonal - width as isize / 2;
        Self { low, high: low + width as isize - 1 }
    }

    pub fn contains(self, i: usize, j: usize) -> bool {
        (self.low..=self.high).contains(&(j as isize - i as isize))
    }

    /// The band's columns in row `i`, among `0..=n`.
    pub fn columns(self, i: usize, n: usize) -> std::ops::Range<usize> {
        let clip = |j: isize| j.clamp(0, n as isize + 1) as usize;
        clip(i as isize + self.low)..clip(i as isize + self.high + 1)
    }

    /// The same cells, counted from `(i, j)`.
    fn seen_from(self, i: usize, j: usize) -> Self {
        let diagonal = j as isize - i as isize;
        Self { low: self.low - diagonal, high: self.high - diagonal }
    }

    /// The same cells, counted backwards from `(i, j)`.
    fn seen_back_from(self, i: usize, j: usize) -> Self {
        let Self { low, high } = self.seen_from(i, j);
        Self { low: -high, high: -low }
    }
}
