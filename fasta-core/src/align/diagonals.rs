//! A band of diagonals, to which an alignment can be confined.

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
    pub(super) fn seen_from(self, i: usize, j: usize) -> Self {
        let diagonal = j as isize - i as isize;
        Self { low: self.low - diagonal, high: self.high - diagonal }
    }

    /// The same cells, counted backwards from `(i, j)`.
    pub(super) fn seen_back_from(self, i: usize, j: usize) -> Self {
        let Self { low, high } = self.seen_from(i, j);
        Self { low: -high, high: -low }
    }
}
