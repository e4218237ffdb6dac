//! A text cut into eighths, with each of its codes' five bits in a slice of its own.

use std::ops::Range;

use crate::prefilter::seed_scores::GROUP;
use crate::sequence::Code;
use crate::simd::{Backend, Kernel, MAX_LANES, Vectors};

/// Rows that are scanned together.
pub(super) const ROWS: usize = 512;

/// Diagonals of each eighth that are scanned together.
pub(super) const DIAGONALS: usize = 128 * MAX_LANES;

/// Zeros before and after the slices, for diagonals that start or end outside the eighths.
pub(super) const MARGIN: usize = ROWS + GROUP + 4 * MAX_LANES;

/// Byte `MARGIN + j` of a slice has a bit for each eighth's column `j`.
pub(crate) struct Slices {
    /// The length of an eighth. Each also has the group of columns before it and after it.
    pub(super) eighth_len: usize,
    pub(super) bits: [Vec<i8>; 5],
}

impl Slices {
    pub fn new(backend: Backend, text: &[Code]) -> Self {
        backend.run(Slicing(text))
    }

    /// The runs of diagonals that are scanned together, by their columns at a scan's first row.
    pub fn sweeps(&self) -> impl Iterator<Item = Range<isize>> {
        let end = self.eighth_len as isize;
        let starts =
            (-((ROWS + GROUP).next_multiple_of(MAX_LANES) as isize)..end).step_by(DIAGONALS);
        starts.map(move |start| start..end.min(start + DIAGONALS as isize))
    }
}

struct Slicing<'a>(&'a [Code]);

impl Kernel for Slicing<'_> {
    type Output = Slices;

    #[inline(always)]
    fn run<S: Vectors>(self) -> Slices {
        let eighth_len = self.0.len().div_ceil(8);
        let mut bits = [(); 5].map(|()| vec![0; MARGIN + eighth_len + MARGIN]);
        for number in 0..8 {
            let start = (number * eighth_len).saturating_sub(GROUP).min(self.0.len());
            let codes = &self.0[start..self.0.len().min((number + 1) * eighth_len + GROUP)];
            for (bit, slice) in bits.iter_mut().enumerate() {
                let first = (MARGIN + start).saturating_sub(number * eighth_len);
                let tested = 1 << bit;
                let set = (1u8 << number) as i8;
                for (byte, &code) in slice[first..].iter_mut().zip(codes) {
                    *byte |= if code & tested == 0 { 0 } else { set };
                }
            }
        }
        Slices { eighth_len, bits }
    }
}
