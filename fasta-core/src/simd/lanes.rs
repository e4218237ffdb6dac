//! The lane interface, over which every kernel is written.

use crate::sequence::CODES;

/// The most lanes that any back end has.
pub(crate) const MAX_LANES: usize = 64;

/// The number in one lane.
pub(crate) trait Cell:
    Copy + Ord + Default + From<i8> + Into<i32> + Send + Sync + 'static
{
    /// Stands for minus infinity. With [`Cell::HIGH`] it leaves 32-bit cells room not to wrap.
    const LOW: Self;
    const HIGH: Self;
    /// What a local score of zero is stored as.
    const ZERO: i32;
    /// The local score of a cell that may have been clipped.
    const CLIPPED: i32;
    /// `value`, or the nearer of `LOW` and `HIGH`.
    fn clip(value: i32) -> Self;
}

macro_rules! cell {
    ($cell:ty, $low:expr, $high:expr, $zero:expr) => {
        impl Cell for $cell {
            const LOW: Self = $low;
            const HIGH: Self = $high;
            const ZERO: i32 = $zero;
            const CLIPPED: i32 = Self::HIGH as i32 - Self::ZERO;
            #[inline(always)]
            fn clip(value: i32) -> Self {
                value.clamp(Self::LOW.into(), Self::HIGH.into()) as Self
            }
        }
    };
}
cell!(i8, i8::MIN, i8::MAX, -128);
cell!(i16, i16::MIN, i16::MAX, 0);
cell!(i32, -(1 << 29), 1 << 29, 0);

/// A vector of cells. Bytes and 16-bit cells saturate; 32-bit cells wrap.
pub(crate) trait Lanes: Copy {
    type Cell: Cell;
    const LANES: usize;
    fn splat(cell: Self::Cell) -> Self;
    /// The first `LANES` of `cells`.
    fn load(cells: &[Self::Cell]) -> Self;
    fn store(self, cells: &mut [Self::Cell]);
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn max(self, other: Self) -> Self;
    fn min(self, other: Self) -> Self;
    fn any_greater(self, other: Self) -> bool;
    /// Moves each cell up by `BY` lanes, a power of two below `LANES`, and fills from `fill`,
    /// whose lanes must be equal.
    fn shift_up<const BY: usize>(self, fill: Self) -> Self;

    /// The cell of one lane.
    #[inline(always)]
    fn lane(self, lane: usize) -> Self::Cell {
        self.to_array()[lane % Self::LANES]
    }

    /// The cells, followed by zeros.
    #[inline(always)]
    fn to_array(self) -> [Self::Cell; MAX_LANES] {
        let mut cells = [Self::Cell::default(); MAX_LANES];
        self.store(&mut cells);
        cells
    }
}

/// A vector of bytes, seen also as `LANES / 16` groups of 16.
pub(crate) trait Bytes: Lanes<Cell = i8> {
    /// Whether [`Bytes::lookup`] costs no more than a load.
    const HAS_QUICK_LOOKUP: bool = false;
    /// `table[cell]` for each cell, which must be a residue code.
    fn lookup(self, table: &[i8; CODES]) -> Self;
    /// Bit `l` tells whether lane `l` is greater than `other`'s.
    fn greater_mask(self, other: Self) -> u64;
    /// Bit `l` tells whether lane `l` is not zero.
    fn nonzero_mask(self) -> u64;
    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    /// Adds the three bit by bit, and gives the sums and the carries.
    fn add_bits(self, b: Self, c: Self) -> (Self, Self);
    /// Group `g` is the 16 bytes of `source` at `starts[16 * g]`.
    ///
    /// # Safety
    ///
    /// `source` must have 16 bytes at each of `starts`.
    unsafe fn gather(source: &[u8], starts: &[u32]) -> Self;
    /// Within each group, the cells of both in turn: first the lower halves, then the upper.
    fn interleave(self, other: Self) -> (Self, Self);

    /// Sixteen columns: lane `l` of column `c` is `source[starts[l] + offset + c]`.
    #[inline(always)]
    fn transpose(source: &[u8], starts: &Starts, offset: usize) -> [Self; 16] {
        let source = &source[offset..][..starts.last + 16];
        macro_rules! rows {
            ($($r:literal)*) => { [$(Self::gather(source, &starts.places[$r..])),*] };
        }
        // SAFETY: `source` has 16 bytes at the last start.
        let rows = unsafe { rows!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15) };
        // A perfect shuffle rotates the 8-bit (row, column) index by one bit.
        shuffle(shuffle(shuffle(shuffle(rows))))
    }
}

/// Where each lane starts in a text. The highest start is kept, so that one bounds check serves all.
pub(crate) struct Starts {
    places: [u32; MAX_LANES],
    last: usize,
}

impl Starts {
    #[inline(always)]
    pub fn new(places: [u32; MAX_LANES]) -> Self {
        Self { places, last: places.iter().fold(0, |a, &b| b.max(a)) as usize }
    }
}

#[inline(always)]
fn shuffle<V: Bytes>(rows: [V; 16]) -> [V; 16] {
    // Written out, because a loop would be left rolled and the rows would go through memory.
    macro_rules! interleaved {
        ($($r:literal)*) => { [$(rows[$r].interleave(rows[$r + 8]).0, rows[$r].interleave(rows[$r + 8]).1),*] };
    }
    interleaved!(0 1 2 3 4 5 6 7)
}

/// The vector types of one back end.
pub(crate) trait Vectors {
    type I8: Bytes;
    type I16: Lanes<Cell = i16>;
    type I32: Lanes<Cell = i32>;
}

/// Work that is compiled once for each back end. `run` must be `#[inline(always)]`.
pub(crate) trait Kernel {
    type Output;
    fn run<S: Vectors>(self) -> Self::Output;
}
