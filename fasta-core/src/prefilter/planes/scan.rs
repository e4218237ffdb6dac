//! Counts the identities of each group of rows on every diagonal.
//!
//! Byte `j` of a letter's *plane* has a bit for each eighth of the text, which is set where the
//! eighth has that letter at `j`. So the bytes at `d + i` in the plane of query residue `i` are row
//! `i` of the diagonals from `d` on, and the slots of a group are summed by carry-save adders:
//! 14 loads and about 50 operations for 4,096 cells with AVX2.
//!
//! Planes are made just ahead of their use, and lie only [`STRIDE`] apart. As the scan moves on,
//! each overwrites what the next is done with, so all stay in the first-level cache.

use std::ops::Range;

use super::slices::{DIAGONALS, MARGIN, ROWS, Slices};
use super::slots::{ALIKE, COUNTED, SHARED, SLOTS, class, counted_rows};
use crate::prefilter::seed_scores::{GROUP, Seeds};
use crate::sequence::{CODES, Code, PAD};
use crate::simd::{Aligned, Bytes, Kernel, MAX_LANES, Vectors};

/// Bytes from one plane to the next: room for the rows and for the vectors ahead of them.
const STRIDE: usize = (ROWS + GROUP).next_multiple_of(MAX_LANES) + 2 * MAX_LANES;

/// Any 16-bit offset leaves room for a vector in this many bytes, which saves checking it.
const REACH: usize = (1 << 16) + MAX_LANES;

/// A worker's memory for the scan.
pub(crate) struct Planes {
    bytes: Aligned<i8>,
    results: Aligned<i8>,
}

impl Default for Planes {
    fn default() -> Self {
        Self {
            bytes: Aligned::filled(0, DIAGONALS + STRIDE + REACH),
            results: Aligned::filled(0, HELD * MAX_LANES),
        }
    }
}

/// Up to [`ROWS`] rows of a query, after the group before them.
pub(crate) struct Rows {
    first_group: usize,
    /// For each group, where each of its counted rows starts in the planes.
    offsets: Vec<[u16; COUNTED]>,
    /// A bit for each residue whose plane is needed.
    wanted: u32,
}

impl Rows {
    /// Rows without a code get the padding's plane, which is empty.
    pub(super) fn new(first_group: usize, groups: &[[Code; GROUP]]) -> Self {
        let mut wanted = 0;
        let of_group = |(number, group): (usize, &[Code; GROUP])| {
            counted_rows(group).map(|row| {
                let plane = usize::from(class(group[row]));
                wanted |= 1 << plane;
                (plane * STRIDE + number * GROUP + row) as u16
            })
        };
        let offsets = groups.iter().enumerate().map(of_group).collect();
        Self { first_group, offsets, wanted }
    }
}

/// For each cell of a vector, the filled slots of one group.
#[derive(Clone, Copy)]
struct Tally<V> {
    ones: V,
    twos: V,
    fours: V,
    eights: V,
}

impl<V: Bytes> Tally<V> {
    /// Of the rows at `offsets` in `planes`.
    #[inline(always)]
    fn of(planes: &[i8; REACH], offsets: &[u16; COUNTED]) -> Self {
        macro_rules! slot {
            ($slot:expr) => {{
                let row = V::load(&planes[usize::from(offsets[$slot])..]);
                match $slot + SHARED >= SLOTS {
                    true => row.or(V::load(&planes[usize::from(offsets[$slot + SHARED])..])),
                    false => row,
                }
            }};
        }
        let (ones, twos) = slot!(0).add_bits(slot!(1), slot!(2));
        let (ones, a) = ones.add_bits(slot!(3), slot!(4));
        let (ones, b) = ones.add_bits(slot!(5), slot!(6));
        let (twos, fours) = twos.add_bits(a, b);
        let (ones, a) = ones.add_bits(slot!(7), slot!(8));
        let (ones, b) = ones.add_bits(slot!(9), slot!(10));
        let (twos, carry) = twos.add_bits(a, b);
        // Where both are set the count is eight or more, and then the lower bits do not matter.
        Self { ones, twos, fours: fours.or(carry), eights: fours.and(carry) }
    }

    /// The count and one more.
    #[inline(always)]
    fn incremented(self) -> Self {
        let zero = V::splat(0);
        let (ones, carry) = self.ones.add_bits(V::splat(-1), zero);
        let (twos, carry) = self.twos.add_bits(carry, zero);
        Self {
            ones,
            twos,
            fours: self.fours.or(carry),
            eights: self.eights.or(self.fours.and(carry)),
        }
    }

    /// The cells where the two counts and `extra` come to eight or more.
    #[inline(always)]
    fn reaches_eight(self, other: Self, extra: V) -> V {
        let carry = majority(self.ones, other.ones, extra);
        let carry = majority(self.twos, other.twos, carry);
        majority(self.fours, other.fours, carry).or(self.eights).or(other.eights)
    }
}

#[inline(always)]
fn majority<V: Bytes>(a: V, b: V, c: V) -> V {
    a.and(b).or(a.or(b).and(c))
}

/// This many vectors of results are listed together.
const HELD: usize = u128::BITS as usize;

/// Results that wait to be listed: for each of a few vectors of diagonals, those of every group.
///
/// The scan only stores them. One in five has a bit set, and no branch could foresee which.
struct Results<'a> {
    bits: &'a mut [i8],
    /// Each one's group, and its first column, counted from that of the first.
    places: [(u32, u32); HELD],
}

impl Results<'_> {
    /// Lists the first `count`, which start at `first_column`, in rounds that take one byte from each.
    #[inline(always)]
    fn list<V: Bytes>(
        &self,
        count: usize,
        first_column: isize,
        eighth_len: usize,
        seeds: &mut Seeds,
    ) {
        let mut masks = [0; HELD];
        // A bit for each vector with bytes left to list. A list of them would be written at places
        // that depend on the loads, and the processor would hold later loads back.
        let mut waiting = 0u128;
        for (bits, mask) in
            self.bits[..count * V::LANES].chunks_exact(V::LANES).zip(&mut masks).rev()
        {
            *mask = V::load(bits).nonzero_mask();
            waiting = 2 * waiting + u128::from(*mask != 0);
        }
        while waiting != 0 {
            let mut round = std::mem::take(&mut waiting);
            while round != 0 {
                let index = round.trailing_zeros() as usize % HELD;
                let own = round & round.wrapping_neg();
                round ^= own;
                let (group, column) = self.places[index];
                let lane = masks[index].trailing_zeros() as usize % V::LANES;
                masks[index] &= masks[index].wrapping_sub(1);
                waiting |= std::hint::select_unpredictable(masks[index] != 0, own, 0);

                let column = (column as usize + lane).wrapping_add_signed(first_column);
                let mut eighths =
                    if column < eighth_len { self.bits[index * V::LANES + lane] as u8 } else { 0 };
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
        let Self { planes: Planes { bytes, results }, slices, rows, diagonals, seeds, .. } = self;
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
        let groups = offsets.len() - 1;
        let place = |index: usize| {
            let (step, group) = (index / groups, index % groups);
            ((rows.first_group + group) as u32, (step * V::LANES + (group + 1) * GROUP) as u32)
        };
        let results = Results { bits: results, places: std::array::from_fn(place) };
        let end = (diagonals.end - start).max(0) as usize;
        let together = HELD / groups * V::LANES;
        for first in (0..end).step_by(together) {
            let mut count = 0;
            for diagonal in (first..end.min(first + together)).step_by(V::LANES) {
                make_planes::<V>(&bits, rows.wanted, diagonal + ahead, bytes);
                let planes = bytes[diagonal..].first_chunk().expect("room for any offset");
                let mut before = match rows.first_group {
                    0 => Tally { ones: zero, twos: zero, fours: zero, eights: zero },
                    _ => Tally::of(planes, &offsets[0]),
                };
                if EXTRA >= 2 {
                    before = before.incremented();
                }
                let stored = results.bits[count * V::LANES..].chunks_exact_mut(V::LANES);
                for (offsets, stored) in offsets[1..].iter().zip(stored) {
                    let mut tally = Tally::of(planes, offsets);
                    if EXTRA >= 2 {
                        tally = tally.incremented();
                    }
                    tally.reaches_eight(before, in_both).store(stored);
                    before = tally;
                }
                count += groups;
            }
            results.list::<V>(count, start + first as isize, slices.eighth_len, seeds);
        }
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
    macro_rules! plane {
        ($code:expr) => {{
            let code = $code as usize;
            let low = has[0][code & 1].and(has[1][code >> 1 & 1]);
            low.and(has[2][code >> 2 & 1].and(has[3][code >> 3 & 1]).and(has[4][code >> 4]))
        }};
    }
    macro_rules! each {
        ($($code:literal)*) => {$(
            if wanted >> $code & 1 == 1 {
                let plane = match $code {
                    PAD => zero,
                    code if code == ALIKE[0].0 => plane!(code).or(plane!(ALIKE[0].1)),
                    code if code == ALIKE[1].0 => plane!(code).or(plane!(ALIKE[1].1)),
                    code => plane!(code),
                };
                plane.store(&mut planes[$code * STRIDE..]);
            }
        )*};
    }
    // V, X and Y have no planes of their own.
    each!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 23 26 27);
}
