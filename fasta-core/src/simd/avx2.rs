//! 256-bit lanes.

use std::arch::x86_64::*;

use super::x86::{load16, load16_at, x86_lanes};
use super::{Bytes, Kernel, Lanes, Vectors};
use crate::sequence::CODES;

struct Avx2;

impl Vectors for Avx2 {
    type I8 = I8;
    type I16 = I16;
    type I32 = I32;
}

#[target_feature(enable = "avx2,bmi1,popcnt")]
pub(super) fn run<K: Kernel>(kernel: K) -> K::Output {
    kernel.run::<Avx2>()
}

x86_lanes!(I8(__m256i), i8, _mm256_loadu_si256, _mm256_storeu_si256, _mm256_set1_epi8,
    [add: _mm256_adds_epi8, sub: _mm256_subs_epi8, max: _mm256_max_epi8, min: _mm256_min_epi8],
    _mm256_cmpgt_epi8);
x86_lanes!(I16(__m256i), i16, _mm256_loadu_si256, _mm256_storeu_si256, _mm256_set1_epi16,
    [add: _mm256_adds_epi16, sub: _mm256_subs_epi16, max: _mm256_max_epi16, min: _mm256_min_epi16],
    _mm256_cmpgt_epi16);
x86_lanes!(I32(__m256i), i32, _mm256_loadu_si256, _mm256_storeu_si256, _mm256_set1_epi32,
    [add: _mm256_add_epi32, sub: _mm256_sub_epi32, max: _mm256_max_epi32, min: _mm256_min_epi32],
    _mm256_cmpgt_epi32);

#[inline(always)]
fn any(mask: __m256i) -> bool {
    // SAFETY: called only by this file's vector types, which exist only under `run`.
    unsafe { _mm256_movemask_epi8(mask) != 0 }
}

#[inline(always)]
fn shift_bytes(v: __m256i, fill: __m256i, bytes: usize) -> __m256i {
    // SAFETY: as in `any`.
    unsafe {
        let by16 = _mm256_permute2x128_si256::<0x02>(v, fill);
        match bytes {
            1 => _mm256_alignr_epi8::<15>(v, by16),
            2 => _mm256_alignr_epi8::<14>(v, by16),
            4 => _mm256_alignr_epi8::<12>(v, by16),
            8 => _mm256_alignr_epi8::<8>(v, by16),
            _ => by16,
        }
    }
}

/// `value`, which the compiler must work out here. Left to itself, it puts off the carries of a
/// chain of adders until it runs out of registers.
#[inline]
#[target_feature(enable = "avx2")]
fn pinned(mut value: __m256i) -> __m256i {
    // SAFETY: there is no instruction.
    unsafe {
        std::arch::asm!("/* {0} */", inout(ymm_reg) value, options(nomem, nostack, preserves_flags))
    };
    value
}

impl Bytes for I8 {
    #[inline(always)]
    fn lookup(self, table: &[i8; CODES]) -> Self {
        // A shuffle gives zero for an index with its top bit set; each offset sets that bit for
        // the codes of the other half.
        // SAFETY: the type is in use, so the CPU has AVX2.
        Self(unsafe {
            let low = _mm256_broadcastsi128_si256(load16(table));
            let high = _mm256_broadcastsi128_si256(load16(&table[16..]));
            _mm256_or_si256(
                _mm256_shuffle_epi8(low, _mm256_add_epi8(self.0, _mm256_set1_epi8(0x70))),
                _mm256_shuffle_epi8(high, _mm256_sub_epi8(self.0, _mm256_set1_epi8(16))),
            )
        })
    }

    #[inline(always)]
    fn greater_mask(self, other: Self) -> u64 {
        // SAFETY: as in `lookup`.
        u64::from(unsafe { _mm256_movemask_epi8(_mm256_cmpgt_epi8(self.0, other.0)) } as u32)
    }

    #[inline(always)]
    fn nonzero_mask(self) -> u64 {
        // SAFETY: as in `lookup`.
        u64::from(!unsafe {
            _mm256_movemask_epi8(_mm256_cmpeq_epi8(self.0, _mm256_setzero_si256()))
        } as u32)
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        // SAFETY: as in `lookup`.
        Self(unsafe { _mm256_and_si256(self.0, other.0) })
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        // SAFETY: as in `lookup`.
        Self(unsafe { _mm256_or_si256(self.0, other.0) })
    }

    #[inline(always)]
    fn add_bits(self, b: Self, c: Self) -> (Self, Self) {
        // SAFETY: as in `lookup`.
        unsafe {
            // Each of `b` and `c` is used once, so it can come straight from memory.
            let odd = pinned(_mm256_xor_si256(self.0, b.0));
            let sums = pinned(_mm256_xor_si256(odd, c.0));
            let carries =
                _mm256_or_si256(_mm256_andnot_si256(sums, odd), _mm256_andnot_si256(odd, self.0));
            (Self(sums), Self(pinned(carries)))
        }
    }

    #[inline(always)]
    unsafe fn gather(source: &[u8], starts: &[u32]) -> Self {
        // SAFETY: as in `lookup`; the caller vouches for the bytes.
        Self(unsafe {
            _mm256_set_m128i(load16_at(source, starts[16]), load16_at(source, starts[0]))
        })
    }

    #[inline(always)]
    fn interleave(self, other: Self) -> (Self, Self) {
        // SAFETY: as in `lookup`.
        unsafe {
            (
                Self(_mm256_unpacklo_epi8(self.0, other.0)),
                Self(_mm256_unpackhi_epi8(self.0, other.0)),
            )
        }
    }
}
