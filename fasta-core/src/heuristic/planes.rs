//! Hot spots and runs as bits, for proteins at ktup 2: eight cells to a byte, and no index to build.
//!
//! The query's rows fall into groups of 16. A diagonal has a *seed* at a group if, in it and the
//! group before, it has a hot spot and enough identities around it. Identities are counted
//! because they tell relatives from chance far better than a second or third hot spot does.
//!
//! The text is cut into eight stripes. Byte `j` of a letter's *plane* has a bit for each stripe,
//! which is set where the stripe has that letter at `j`. So the bytes at `d + i` in the plane of
//! query residue `i` are row `i` of the diagonals from `d` on, and the sixteen rows of a group are
//! summed by carry-save adders: about 56 operations for 8,192 cells with AVX-512.

use super::rescore::{GROUP, Seeds};
use crate::sequence::{CODES, Code, PAD, code};
use crate::simd::{Aligned, Backend, Bytes, Kernel, Lanes, MAX_LANES, Vectors};

/// Rows and diagonals that are scanned together, so that their planes stay in the first-level cache.
const ROWS: usize = 512;
const DIAGONALS: usize = 26 * MAX_LANES;

/// Bytes from one plane to the next: an odd number of cache lines.
const STRIDE: usize = 35 * 64;

/// Zeros before and after the slices, for diagonals that start or end outside the stripes.
const MARGIN: usize = ROWS + GROUP + MAX_LANES;

/// Any 16-bit offset leaves room for a vector in so many bytes, which saves checking it.
const REACH: usize = (1 << 16) + MAX_LANES;

/// Whether a residue can be an identity.
fn is_known(residue: Code) -> bool {
    residue != code(b'X') && residue != PAD
}

/// The seeds of one pair, as a group's first row and a diagonal: the scalar reference of the scan.
/// A hot spot that has a residue in each of two groups belongs to neither.
pub(crate) fn seeds(query: &[Code], subject: &[Code], identities: usize) -> Vec<(usize, isize)> {
    let mut seeds = Vec::new();
    for diagonal in -(query.len() as isize)..subject.len() as isize {
        let is_same = |i: usize| {
            i < query.len()
                && is_known(query[i])
                && subject.get(i.wrapping_add_signed(diagonal)) == Some(&query[i])
        };
        let (first, mut before) = ((-diagonal).max(0) as usize / GROUP * GROUP, (0, false));
        for row in (first
            ..query.len().min(subject.len().wrapping_add_signed(GROUP as isize - diagonal)))
            .step_by(GROUP)
        {
            let same: [bool; GROUP] = std::array::from_fn(|k| is_same(row + k));
            let (count, has_hot_spot) = (
                same.iter().filter(|&&same| same).count(),
                same.windows(2).any(|two| two == [true; 2]),
            );
            if count + before.0 >= identities && (has_hot_spot || before.1) {
                seeds.push((row, diagonal));
            }
            before = (count, has_hot_spot);
        }
    }
    seeds
}

/// A text with each of its codes' five bits in a slice of its own, laid out as the planes are.
pub(crate) struct Slices {
    /// The length of a stripe. Each also has the group of columns before it and after it.
    stripe: usize,
    bits: [Vec<i8>; 5],
}

impl Slices {
    pub fn new(backend: Backend, text: &[Code]) -> Self {
        backend.run(Slicing(text))
    }

    /// Where each run of diagonals that is scanned together starts, in a stripe.
    pub fn chunks(&self) -> impl Iterator<Item = isize> {
        (-((ROWS + GROUP) as isize)..self.stripe as isize).step_by(DIAGONALS)
    }
}

struct Slicing<'a>(&'a [Code]);

impl Kernel for Slicing<'_> {
    type Output = Slices;

    #[inline(always)]
    fn run<S: Vectors>(self) -> Slices {
        let stripe = self.0.len().div_ceil(8);
        let mut bits = [(); 5].map(|()| vec![0; MARGIN + stripe + STRIDE + MARGIN]);
        for number in 0..8 {
            let start = (number * stripe).saturating_sub(GROUP).min(self.0.len());
            let codes = &self.0[start..self.0.len().min((number + 1) * stripe + GROUP)];
            for (bit, slice) in bits.iter_mut().enumerate() {
                let first = (MARGIN + start).saturating_sub(number * stripe);
                let (tested, set) = (1 << bit, (1u8 << number) as i8);
                for (byte, &code) in slice[first..].iter_mut().zip(codes) {
                    *byte |= if code & tested == 0 { 0 } else { set };
                }
            }
        }
        Slices { stripe, bits }
    }
}

/// A worker's memory for the planes.
pub(crate) struct Planes(Aligned<i8>);

impl Default for Planes {
    fn default() -> Self {
        Self(Aligned::filled(0, STRIDE + REACH))
    }
}

/// Up to [`ROWS`] rows of a query, after the group before them.
pub(crate) struct Rows {
    first_group: usize,
    /// For each group, where each row starts in the planes.
    offsets: Vec<[u16; GROUP]>,
    /// The residues whose planes are needed.
    residues: Vec<usize>,
}

impl Rows {
    pub fn of(query: &[Code]) -> Vec<Self> {
        let rows = |first_row: usize| {
            let mut offsets =
                vec![[0; GROUP]; (query.len() - first_row).min(ROWS).div_ceil(GROUP) + 1];
            let mut is_wanted = [false; CODES];
            for (row, offset) in offsets.as_flattened_mut().iter_mut().enumerate() {
                // The padding's plane is never made, and so stays empty.
                let residue = query
                    .get((first_row + row).wrapping_sub(GROUP))
                    .copied()
                    .filter(|&residue| is_known(residue))
                    .unwrap_or(PAD);
                is_wanted[usize::from(residue)] = residue != PAD;
                *offset = (usize::from(residue) * STRIDE + row) as u16;
            }
            Self {
                first_group: first_row / GROUP,
                offsets,
                residues: (0..CODES).filter(|&residue| is_wanted[residue]).collect(),
            }
        };
        (0..query.len()).step_by(ROWS).map(rows).collect()
    }
}

/// Adds to `seeds` those of `rows` on the diagonals that start in one of [`Slices::chunks`].
pub(crate) struct Scan<'a> {
    pub planes: &'a mut Planes,
    pub slices: &'a Slices,
    pub rows: &'a Rows,
    pub chunk: isize,
    /// From 5 to 8.
    pub identities: usize,
    pub seeds: &'a mut Seeds,
}

/// For each cell of a vector, the identities in one group, and whether it has a hot spot.
#[derive(Clone, Copy)]
struct Tally<V> {
    ones: V,
    twos: V,
    fours: V,
    more: V,
    hot: V,
}

impl<V: Bytes> Tally<V> {
    /// Of the rows at `offsets` in `planes`, with `extra` added to the count.
    #[inline(always)]
    fn of(planes: &[i8; REACH], offsets: &[u16; GROUP], extra: V) -> Self {
        let zero = V::splat(0);
        let (mut ones, mut twos, mut fours, mut more, mut hot, mut last) =
            (extra, zero, zero, zero, zero, zero);
        macro_rules! two_rows {
            ($row:literal) => {{
                let a = V::load(&planes[usize::from(offsets[$row])..]);
                let b = V::load(&planes[usize::from(offsets[$row + 1])..]);
                hot = hot.or(a.and(last.or(b)));
                last = b;
                let carry;
                (ones, carry) = ones.add_bits(a, b);
                carry
            }};
        }
        macro_rules! carry_of {
            ($sum:ident, $a:expr, $b:expr) => {{
                let (a, b, carry);
                (a, b) = ($a, $b);
                ($sum, carry) = $sum.add_bits(a, b);
                carry
            }};
        }
        more = more.or(carry_of!(
            fours,
            carry_of!(twos, two_rows!(0), two_rows!(2)),
            carry_of!(twos, two_rows!(4), two_rows!(6))
        ));
        more = more.or(carry_of!(
            fours,
            carry_of!(twos, two_rows!(8), two_rows!(10)),
            carry_of!(twos, two_rows!(12), two_rows!(14))
        ));
        let _ = last;
        Self { ones, twos, fours, more, hot }
    }

    /// The cells with a hot spot where the two counts and `extra` come to eight or more.
    #[inline(always)]
    fn seeds_with(self, other: Self, extra: V) -> V {
        let carry = extra
            .add_bits(self.ones, other.ones)
            .1
            .add_bits(self.twos, other.twos)
            .1
            .add_bits(self.fours, other.fours)
            .1;
        carry.or(self.more).or(other.more).and(self.hot.or(other.hot))
    }
}

impl Scan<'_> {
    /// A plane is the AND of one of four planes for a code's low bits and one of eight for its high.
    #[inline(always)]
    fn make_planes<V: Bytes>(&mut self) {
        let (start, zero, all) =
            ((MARGIN as isize + self.chunk) as usize, V::splat(0), V::splat(-1));
        let len = DIAGONALS
            .min(self.slices.stripe.wrapping_add_signed(MAX_LANES as isize - self.chunk))
            + GROUP * self.rows.offsets.len();
        for j in (0..len).step_by(V::LANES) {
            let mut bits = [[zero; 2]; 5];
            for (bit, slice) in bits.iter_mut().zip(&self.slices.bits) {
                bit[1] = V::load(&slice[start + j..]);
                bit[0] = bit[1].add_bits(all, zero).0;
            }
            let (mut low, mut high) = ([zero; 4], [zero; 8]);
            for code in 0..8 {
                low[code % 4] = bits[0][code & 1].and(bits[1][code >> 1 & 1]);
                high[code] = bits[2][code & 1].and(bits[3][code >> 1 & 1]).and(bits[4][code >> 2]);
            }
            let planes: &mut [i8; REACH] =
                self.planes.0[j..].first_chunk_mut().expect("room for any offset");
            for &residue in &self.rows.residues {
                low[residue % 4]
                    .and(high[residue / 4 % 8])
                    .store(&mut planes[usize::from((residue * STRIDE) as u16)..]);
            }
        }
    }
}

impl Kernel for Scan<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Vectors>(mut self) {
        self.make_planes::<S::I8>();
        let (offsets, lanes, stripe) = (&self.rows.offsets[..], S::I8::LANES, self.slices.stripe);
        let missing = 8 - self.identities;
        let [in_each, in_both] = [missing >> 1, missing & 1].map(|bit| -(bit as i8));
        let (in_each, in_both) = (S::I8::splat(in_each), S::I8::splat(in_both));
        // Each group's seeds as bits, and the bytes among them that are not zero.
        let (mut found, mut bytes) =
            ([0; ROWS / GROUP * MAX_LANES], [0u16; 2 * ROWS / GROUP * MAX_LANES]);
        for diagonal in (0..DIAGONALS).step_by(lanes) {
            let column = self.chunk + (diagonal + GROUP) as isize;
            if column + ((GROUP * offsets.len() + lanes) as isize) < 0 || column >= stripe as isize
            {
                continue;
            }
            let planes = self.planes.0[diagonal..].first_chunk().expect("room for any offset");
            let (mut before, mut count) = (Tally::of(planes, &offsets[0], in_each), 0);
            for (group, (offsets, found)) in
                offsets[1..].iter().zip(found.chunks_exact_mut(MAX_LANES)).enumerate()
            {
                let tally = Tally::of(planes, offsets, in_each);
                let seeds = tally.seeds_with(before, in_both);
                seeds.store(found);
                before = tally;
                // A few are written whether they are there or not, which saves a branch that cannot be foreseen.
                let mut mask = seeds.nonzero_mask();
                let (mut next, end) = (count, count + mask.count_ones() as usize);
                loop {
                    for _ in 0..lanes.div_ceil(16).max(2) {
                        bytes[next % bytes.len()] =
                            (group * MAX_LANES) as u16 + mask.trailing_zeros() as u16;
                        (next, mask) = (next + 1, mask & mask.wrapping_sub(1));
                    }
                    if mask == 0 {
                        break;
                    }
                }
                count = end;
            }
            for &byte in &bytes[..count] {
                let (group, lane) = (usize::from(byte) / MAX_LANES, usize::from(byte) % MAX_LANES);
                let column = (column as usize).wrapping_add(group * GROUP + lane);
                let mut stripes =
                    if column < stripe { found[usize::from(byte) % found.len()] as u8 } else { 0 };
                while stripes != 0 {
                    self.seeds.push(
                        self.rows.first_group + group,
                        stripes.trailing_zeros() as usize * stripe + column,
                    );
                    stripes &= stripes - 1;
                }
            }
        }
    }
}
