//! Memory for the tables that tracebacks walk through.

use std::cell::RefCell;
use std::sync::Mutex;

use crate::simd::{Aligned, Backend, Cell, Large, MAX_LANES};
use crate::threads::lock;

/// The most cells of a table that is kept whole.
pub(crate) const MAX_KEPT: usize = 16 << 20;

/// The most that a column of a kept table has besides its rows, on any back end.
pub(crate) const ROWS_OF_PADDING: usize = 3 * MAX_LANES;

/// A thread keeps a table of up to this many bytes for itself. Larger ones are rare, and are shared.
const LARGEST_OWN: usize = 4 << 20;

thread_local! {
    static OWN: RefCell<Aligned<i32>> = RefCell::default();
}

/// The large tables that no thread is using, up to [`MOST_SPARE`]. Others go back to the system.
static SPARE: Mutex<Vec<Large<i32>>> = Mutex::new(Vec::new());
const MOST_SPARE: usize = 2;

/// Calls `work` with at least `len` cells, which hold whatever an earlier table left.
pub(super) fn with_cells<C: bytemuck::Pod, T>(len: usize, work: impl FnOnce(&mut [C]) -> T) -> T {
    let bytes = len * size_of::<C>();
    let room = bytes.div_ceil(size_of::<i32>()).next_power_of_two();
    if bytes <= LARGEST_OWN {
        return OWN.with_borrow_mut(|cells| {
            if cells.len() < room {
                *cells = Aligned::filled(0, room);
            }
            work(bytemuck::cast_slice_mut(cells))
        });
    }
    let spare = lock(&SPARE).pop().filter(|cells| cells.len() >= room);
    let mut cells = spare.unwrap_or_else(|| Large::zeros(room));
    let outcome = work(bytemuck::cast_slice_mut(&mut cells));
    let mut spare = lock(&SPARE);
    if spare.len() < MOST_SPARE {
        spare.push(cells);
    }
    outcome
}

/// The columns of a table, each in stripes.
pub(super) struct StripedTable<'a, C> {
    cells: &'a [C],
    lanes: usize,
    segments: u32,
}

/// The cells in a column of this many rows.
pub(super) fn column_len<C>(rows: usize, backend: Backend) -> usize {
    rows.max(1).next_multiple_of(backend.lanes() / size_of::<C>())
}

impl<'a, C: Cell> StripedTable<'a, C> {
    pub fn new(cells: &'a [C], rows: usize, backend: Backend) -> Self {
        let lanes = backend.lanes() / size_of::<C>();
        Self { cells, lanes, segments: (column_len::<C>(rows, backend) / lanes) as u32 }
    }

    /// The cell after `i` residues of the query, of which there is at least one, in column `j`.
    #[inline(always)]
    pub fn cell(&self, i: usize, j: usize) -> i32 {
        let row = i as u32 - 1;
        let (lane, segment) = ((row / self.segments) as usize, (row % self.segments) as usize);
        self.column(j)[segment * self.lanes + lane].into()
    }

    #[inline(always)]
    pub fn column(&self, j: usize) -> &[C] {
        let len = self.segments as usize * self.lanes;
        &self.cells[j * len..][..len]
    }
}
