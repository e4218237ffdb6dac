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
        let text = self.0;
        let eighth_len = text.len().div_ceil(8);
        let mut bits = [(); 5].map(|()| vec![0; MARGIN + eighth_len + MARGIN]);
        // The columns that every eighth has in the text are taken many at a time.
        let whole = text.len().saturating_sub(7 * eighth_len) / AT_ONCE * AT_ONCE;
        for column in (0..whole).step_by(AT_ONCE) {
            let mut rows = [Words::ZERO; 8];
            for (number, row) in rows.iter_mut().enumerate() {
                *row =
                    bytemuck::pod_read_unaligned(&text[number * eighth_len + column..][..AT_ONCE]);
            }
            transpose_bits(&mut rows);
            for (slice, row) in bits.iter_mut().zip(&rows) {
                slice[MARGIN + column..][..AT_ONCE]
                    .copy_from_slice(bytemuck::cast_slice(bytemuck::bytes_of(row)));
            }
        }
        for place in (MARGIN - GROUP..MARGIN).chain(MARGIN + whole..MARGIN + eighth_len + GROUP) {
            for number in 0..8 {
                let code =
                    *text.get((number * eighth_len + place).wrapping_sub(MARGIN)).unwrap_or(&0);
                for (bit, slice) in bits.iter_mut().enumerate() {
                    slice[place] |= ((code >> bit & 1) << number) as i8;
                }
            }
        }
        Slices { eighth_len, bits }
    }
}

type Words = wide::u64x2;
const AT_ONCE: usize = size_of::<Words>();

/// Within each byte, bit `b` of row `r` changes places with bit `r` of row `b`.
#[inline(always)]
fn transpose_bits(rows: &mut [Words; 8]) {
    macro_rules! swap {
        ($by:literal, $mask:literal, $($upper:literal)*) => {$(
            let mask = Words::splat($mask * (u64::MAX / 255));
            let differences = ((rows[$upper] >> ($by as u32)) ^ rows[$upper + $by]) & mask;
            rows[$upper] ^= differences << ($by as u32);
            rows[$upper + $by] ^= differences;
        )*};
    }
    swap!(4, 0x0f, 0 1 2 3);
    swap!(2, 0x33, 0 1 4 5);
    swap!(1, 0x55, 0 2 4 6);
}
