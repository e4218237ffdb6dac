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

/// A large table that is read at random. On Linux it asks for huge pages, with which far fewer
/// look-ups miss the processor's cache of addresses.
pub(crate) enum Large<T> {
    Mapped(memmap2::MmapMut, usize),
    Plain(Vec<T>),
}

const HUGE_PAGE: usize = 2 << 20;

impl<T: bytemuck::Pod> Large<T> {
    pub fn zeros(len: usize) -> Self {
        let bytes = len * size_of::<T>();
        let is_worth_it = cfg!(target_os = "linux") && bytes >= HUGE_PAGE / 2;
        match is_worth_it
            .then(|| memmap2::MmapMut::map_anon(bytes.next_multiple_of(HUGE_PAGE) + HUGE_PAGE))
        {
            Some(Ok(map)) => {
                #[cfg(target_os = "linux")]
                let _ = map.advise(memmap2::Advice::HugePage);
                Self::Mapped(map, bytes)
            }
            _ => Self::Plain(vec![T::zeroed(); len]),
        }
    }
}

impl<T: bytemuck::Pod> std::ops::Deref for Large<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        match self {
            Self::Mapped(map, bytes) => {
                bytemuck::cast_slice(&map[map.as_ptr().align_offset(HUGE_PAGE)..][..*bytes])
            }
            Self::Plain(cells) => cells,
        }
    }
}

impl<T: bytemuck::Pod> std::ops::DerefMut for Large<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        match self {
            Self::Mapped(map, bytes) => {
                let skip = map.as_ptr().align_offset(HUGE_PAGE);
                bytemuck::cast_slice_mut(&mut map[skip..][..*bytes])
            }
            Self::Plain(cells) => cells,
        }
    }
}
