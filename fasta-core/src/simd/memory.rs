//! Aligned buffers and prefetching for the kernels.

/// Cells whose first is on a cache line's edge, so that no vector straddles two lines.
#[derive(Default)]
pub(crate) struct Aligned<T> {
    cells: Vec<T>,
    skip: usize,
}

impl<T: Copy> Aligned<T> {
    pub fn filled(cell: T, len: usize) -> Self {
        let mut cells = vec![cell; len + 64 / size_of::<T>()];
        let skip = cells.as_ptr().align_offset(64).min(64 / size_of::<T>());
        cells.truncate(skip + len);
        Self { cells, skip }
    }
}

impl<T> std::ops::Deref for Aligned<T> {
    type Target = [T];
    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.cells[self.skip..]
    }
}

impl<T> std::ops::DerefMut for Aligned<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.cells[self.skip..]
    }
}

/// Asks for the cache line of `cell`, which will soon be read.
#[inline(always)]
pub(crate) fn prefetch<T>(cell: &T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 CPU has SSE, and a prefetch reads nothing.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(std::ptr::from_ref(cell).cast());
    }
    let _ = cell;
}
