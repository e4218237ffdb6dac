//! Counts the identities of each group of rows on every diagonal.
//!
//! Byte `j` of a letter's *plane* has a bit for each eighth of the text, which is set where the
//! eighth has that letter at `j`. So the bytes at `d + i` in the plane of query residue `i` are row
//! `i` of the diagonals from `d` on, and the sixteen rows of a group are summed by carry-save
//! adders: 16 loads and 35 operations for 8,192 cells with AVX-512.
//!
//! Planes are made just ahead of their use, and lie only [`STRIDE`] apart. As the scan moves on,
//! each overwrites what the next is done with, so all stay in the first-level cache.

use std::ops::Range;

use super::slices::{DIAGONALS, MARGIN, ROWS, Slices};
use crate::prefilter::seed_scores::{GROUP, Seeds};
use crate::sequence::{CODES, Code, PAD};
use crate::simd::{Aligned, Bytes, Kernel, MAX_LANES, Vectors};

/// Bytes from one plane to the next: room for the rows and for the vectors ahead of them.
const STRIDE: usize = (ROWS + GROUP).next_multiple_of(MAX_LANES) + 2 * MAX_LANES;

/// Any 16-bit offset leaves room for a vector in so many bytes, which saves checking it.
const REACH: usize = (1 << 16) + MAX_LANES;

/// A worker's memory for the scan.
pub(crate) struct Planes {
    bytes: Aligned<i8>,
    marks: Box<Marks>,
}

impl Default for Planes {
    fn default() -> Self {
        let marks =
            Marks { bits: [[0; MAX_LANES]; MARKS], masks: [0; MARKS], places: [(0, 0); MARKS] };
        Self { bytes: Aligned::filled(0, DIAGONALS + STRIDE + REACH), marks: Box::new(marks) }
    }
}

/// Up to [`ROWS`] rows of a query, after the group before them.
pub(crate) struct Rows {
    first_group: usize,
    /// For each group, where each row starts in the planes.
    offsets: Vec<[u16; GROUP]>,
    /// A bit for each residue whose plane is needed.
    wanted: u32,
}

impl Rows {
    /// Rows without a code get the padding's plane, which is empty.
    pub(super) fn new(first_group: usize, groups: &[[Code; GROUP]]) -> Self {
        let mut offsets = vec![[0; GROUP]; groups.len()];
        let mut wanted = 0;
        for (row, &residue) in groups.as_flattened().iter().enumerate() {
            let residue = if usize::from(residue) < CODES { residue } else { PAD };
            offsets[row / GROUP][row % GROUP] = (usize::from(residue) * STRIDE + row) as u16;
            wanted |= 1 << residue;
        }
        Self { first_group, offsets, wanted }
    }
}

/// For each cell of a vector, the identities in one group.
#[derive(Clone, Copy)]
struct Tally<V> {
    ones: V,
    twos: V,
    fours: V,
    more: V,
}

impl<V: Bytes> Tally<V> {
    /// Of the rows at `offsets` in `planes`, with `extra` added to the count.
    #[inline(always)]
    fn of(planes: &[i8; REACH], offsets: &[u16; GROUP], extra: V) -> Self {
        let zero = V::splat(0);
        let mut ones = extra;
        let mut twos = zero;
        let mut fours = zero;
        macro_rules! carry {
            ($sum:ident, $a:expr, $b:expr) => {{
                let (a, b, carry);
                (a, b) = ($a, $b);
                ($sum, carry) = $sum.add_bits(a, b);
                carry
            }};
        }
        macro_rules! two_rows {
            ($row:expr) => {
                carry!(
                    ones,
                    V::load(&planes[usize::from(offsets[$row])..]),
                    V::load(&planes[usize::from(offsets[$row + 1])..])
                )
            };
        }
        macro_rules! eight_rows {
            ($row:expr) => {
                carry!(
                    fours,
                    carry!(twos, two_rows!($row), two_rows!($row + 2)),
                    carry!(twos, two_rows!($row + 4), two_rows!($row + 6))
                )
            };
        }
        let more = eight_rows!(0).or(eight_rows!(8));
        Self { ones, twos, fours, more }
    }

    /// The cells where the two counts and `extra` come to eight or more.
    #[inline(always)]
    fn reaches_eight(self, other: Self, extra: V) -> V {
        let carry = extra.add_bits(self.ones, other.ones).1;
        let carry = carry.add_bits(self.twos, other.twos).1;
        carry.add_bits(self.fours, other.fours).1.or(self.more).or(other.more)
    }
}

const MARKS: usize = 2 * ROWS / GROUP;

/// Vectors with a bit set, which wait to be listed. One in three has any, and no branch could
/// foresee which.
#[repr(align(64))]
struct Marks {
    bits: [[i8; MAX_LANES]; MARKS],
    /// Each one's bytes that are not zero.
    masks: [u64; MARKS],
    /// Each one's group, and the column of its first byte.
    places: [(u32, i32); MARKS],
}

impl Marks {
    /// Lists the first `count`, in rounds that take one byte from each.
    #[inline(always)]
    fn list(&mut self, mut count: usize, eighth_len: usize, seeds: &mut Seeds) {
        let mut left: [u8; MARKS] = std::array::from_fn(|mark| mark as u8);
        while count > 0 {
            for turn in 0..std::mem::take(&mut count) {
                let mark = usize::from(left[turn % MARKS]) % MARKS;
                let mask = self.masks[mark];
                let (group, column) = self.places[mark];
                let lane = mask.trailing_zeros() as usize % MAX_LANES;
                self.masks[mark] &= mask.wrapping_sub(1);
                left[count % MARKS] = mark as u8;
                count += usize::from(self.masks[mark] != 0);

                let column = lane.wrapping_add_signed(column as isize);
                let mut eighths = if column < eighth_len { self.bits[mark][lane] as u8 } else { 0 };
                while eighths != 0 {
                    seeds.push(
                        group as usize,
                        eighths.trailing_zeros() as usize * eighth_len + column,
                    );
                    eighths &= eighths - 1;
                }
            }
        }
    }
}

/// Adds to `seeds` the places where `rows` have enough identities, in one of [`Slices::sweeps`].
pub(crate) struct Scan<'a> {
    pub planes: &'a mut Planes,
    pub slices: &'a Slices,
    pub rows: &'a Rows,
    pub diagonals: Range<isize>,
    /// From 5 to 8.
    pub identities: usize,
    pub seeds: &'a mut Seeds,
}

impl Kernel for Scan<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Vectors>(self) {
        match self.identities {
            5 => self.sweep::<S::I8, 3>(),
            6 => self.sweep::<S::I8, 2>(),
            7 => self.sweep::<S::I8, 1>(),
            _ => self.sweep::<S::I8, 0>(),
        }
    }
}

impl Scan<'_> {
    /// Counts up to eight, from a head start of `EXTRA`.
    #[inline(always)]
    fn sweep<V: Bytes, const EXTRA: i8>(self) {
        let Self { planes: Planes { bytes, marks }, slices, rows, diagonals, seeds, .. } = self;
        let in_each = V::splat(-(EXTRA >> 1));
        let in_both = V::splat(-(EXTRA & 1));
        let zero = V::splat(0);
        let offsets = &rows.offsets[..];
        let bytes = &mut bytes[..];
        // Lower diagonals do not meet the eighths.
        let start =
            diagonals.start.max(-((GROUP * offsets.len()).next_multiple_of(MAX_LANES) as isize));
        let bits = slices.bits.each_ref().map(|bits| &bits[MARGIN.wrapping_add_signed(start)..]);
        let ahead = (GROUP * offsets.len()).next_multiple_of(MAX_LANES) + MAX_LANES;
        for column in (0..ahead).step_by(V::LANES) {
            make_planes::<V>(&bits, rows.wanted, column, bytes);
        }
        let mut count = 0;
        for diagonal in (0..(diagonals.end - start).max(0) as usize).step_by(V::LANES) {
            make_planes::<V>(&bits, rows.wanted, diagonal + ahead, bytes);
            let planes = bytes[diagonal..].first_chunk().expect("room for any offset");
            let mut before = match rows.first_group {
                0 => Tally { ones: in_each, twos: zero, fours: zero, more: zero },
                _ => Tally::of(planes, &offsets[0], in_each),
            };
            let mut place = (rows.first_group as u32, (start + (diagonal + GROUP) as isize) as i32);
            for offsets in &offsets[1..] {
                let tally = Tally::of(planes, offsets, in_each);
                let found = tally.reaches_eight(before, in_both);
                let mask = found.nonzero_mask();
                let mark = count % MARKS;
                found.store(&mut marks.bits[mark]);
                (marks.masks[mark], marks.places[mark]) = (mask, place);
                count += usize::from(mask != 0);
                (before, place) = (tally, (place.0 + 1, place.1 + GROUP as i32));
            }
            if count > MARKS / 2 {
                marks.list(std::mem::take(&mut count), slices.eighth_len, seeds);
            }
        }
        marks.list(count, slices.eighth_len, seeds);
    }
}

/// Makes a vector of each `wanted` plane. A plane is the AND of one of four planes for a code's low
/// bits and one of eight for its high.
#[inline(always)]
fn make_planes<V: Bytes>(bits: &[&[i8]; 5], wanted: u32, column: usize, planes: &mut [i8]) {
    let zero = V::splat(0);
    let all = V::splat(-1);
    let mut has = [[zero; 2]; 5];
    for (has, bits) in has.iter_mut().zip(bits) {
        has[1] = V::load(&bits[column..]);
        has[0] = has[1].add_bits(all, zero).0;
    }
    let planes = &mut planes[column..][..CODES * STRIDE];
    macro_rules! each {
        ($($code:literal)*) => {$(
            if wanted >> $code & 1 == 1 {
                let low = has[0][$code & 1].and(has[1][$code >> 1 & 1]);
                let high = has[2][$code >> 2 & 1].and(has[3][$code >> 3 & 1]).and(has[4][$code >> 4]);
                if $code == PAD { zero } else { low.and(high) }.store(&mut planes[$code * STRIDE..]);
            }
        )*};
    }
    each!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31);
}
