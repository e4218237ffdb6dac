//! What the AVX2 and AVX-512 back ends share.

use std::arch::x86_64::{__m128i, _mm_loadu_si128};

/// Implements [`Lanes`](super::Lanes) for a wrapper of an x86 register, from the intrinsics of its cell type.
macro_rules! x86_lanes {
    ($name:ident$(<$flag:ident>)?($register:ty), $cell:ty, $load:ident, $store:ident, $splat:ident,
     [$($op:ident: $intrinsic:ident),*], $greater:ident) => {
        #[derive(Clone, Copy)]
        struct $name<$(const $flag: bool)?>($register);

        impl<$(const $flag: bool)?> Lanes for $name<$($flag)?> {
            type Cell = $cell;
            const LANES: usize = size_of::<$register>() / size_of::<$cell>();

            #[inline(always)]
            fn splat(cell: $cell) -> Self {
                // SAFETY: the type is in use, so the CPU has the instruction (see `simd`).
                Self(unsafe { $splat(cell) })
            }

            #[inline(always)]
            fn load(cells: &[$cell]) -> Self {
                // SAFETY: as in `splat`; the slice is cut to a register's length.
                Self(unsafe { $load(cells[..Self::LANES].as_ptr().cast()) })
            }

            #[inline(always)]
            fn store(self, cells: &mut [$cell]) {
                // SAFETY: as in `load`.
                unsafe { $store(cells[..Self::LANES].as_mut_ptr().cast(), self.0) }
            }

            $(#[inline(always)]
            fn $op(self, other: Self) -> Self {
                // SAFETY: as in `splat`.
                Self(unsafe { $intrinsic(self.0, other.0) })
            })*

            #[inline(always)]
            fn any_greater(self, other: Self) -> bool {
                // SAFETY: as in `splat`.
                any(unsafe { $greater(self.0, other.0) })
            }

            #[inline(always)]
            fn shift_up<const BY: usize>(self, fill: Self) -> Self {
                Self(shift_bytes(self.0, fill.0, BY * size_of::<$cell>()))
            }
        }
    };
}
pub(super) use x86_lanes;

/// Sixteen bytes from the start of `bytes`.
#[inline(always)]
pub(super) fn load16<T>(bytes: &[T]) -> __m128i {
    // SAFETY: every x86-64 CPU has SSE2, and the slice is cut to at least 16 bytes.
    unsafe { _mm_loadu_si128(bytes[..16].as_ptr().cast()) }
}

/// Sixteen bytes of `source` from `start`.
///
/// # Safety
///
/// They must be there.
#[inline(always)]
pub(super) unsafe fn load16_at(source: &[u8], start: u32) -> __m128i {
    // SAFETY: as in `load16`; the caller vouches for the bytes.
    unsafe { _mm_loadu_si128(source.as_ptr().add(start as usize).cast()) }
}
