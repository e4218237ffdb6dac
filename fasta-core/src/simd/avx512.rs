//! 512-bit lanes. Needs AVX-512 F and BW only, so Skylake servers qualify. With VBMI, a look-up is
//! one operation instead of three.

use std::arch::x86_64::*;

use super::x86::{load16, load16_at, x86_lanes};
use super::{Bytes, Kernel, Lanes, Vectors};
use crate::sequence::CODES;

struct Avx512<const VBMI: bool>;

impl<const VBMI: bool> Vectors for Avx512<VBMI> {
    type I8 = I8<VBMI>;
    type I16 = I16;
    type I32 = I32;
}

#[target_feature(enable = "avx512f,avx512bw,bmi1,popcnt")]
pub(super) fn run<K: Kernel>(kernel: K) -> K::Output {
    kernel.run::<Avx512<false>>()
}

#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,bmi1,popcnt")]
pub(super) fn run_with_vbmi<K: Kernel>(kernel: K) -> K::Output {
    kernel.run::<Avx512<true>>()
}

x86_lanes!(I8<VBMI>(__m512i), i8, _mm512_loadu_si512, _mm512_storeu_si512, _mm512_set1_epi8,
    [add: _mm512_adds_epi8, sub: _mm512_subs_epi8, max: _mm512_max_epi8, min: _mm512_min_epi8],
    _mm512_cmpgt_epi8_mask);
x86_lanes!(I16(__m512i), i16, _mm512_loadu_si512, _mm512_storeu_si512, _mm512_set1_epi16,
    [add: _mm512_adds_epi16, sub: _mm512_subs_epi16, max: _mm512_max_epi16, min: _mm512_min_epi16],
    _mm512_cmpgt_epi16_mask);
x86_lanes!(I32(__m512i), i32, _mm512_loadu_si512, _mm512_storeu_si512, _mm512_set1_epi32,
    [add: _mm512_add_epi32, sub: _mm512_sub_epi32, max: _mm512_max_epi32, min: _mm512_min_epi32],
    _mm512_cmpgt_epi32_mask);

#[inline(always)]
fn any(mask: impl Into<u64>) -> bool {
    mask.into() != 0
}

#[inline(always)]
fn shift_bytes(v: __m512i, fill: __m512i, bytes: usize) -> __m512i {
    // SAFETY: called only by this file's vector types, which exist only under `run`.
    unsafe {
        let by16 = _mm512_alignr_epi32::<12>(v, fill);
        match bytes {
            1 => _mm512_alignr_epi8::<15>(v, by16),
            2 => _mm512_alignr_epi8::<14>(v, by16),
            4 => _mm512_alignr_epi32::<15>(v, fill),
            8 => _mm512_alignr_epi32::<14>(v, fill),
            16 => by16,
            _ => _mm512_alignr_epi32::<8>(v, fill),
        }
    }
}

impl<const VBMI: bool> Bytes for I8<VBMI> {
    const HAS_QUICK_LOOKUP: bool = VBMI;

    #[inline(always)]
    fn lookup(self, table: &[i8; CODES]) -> Self {
        if VBMI {
            // SAFETY: this type exists only under `run_with_vbmi`.
            return Self(unsafe {
                _mm512_permutexvar_epi8(self.0, _mm512_zextsi256_si512(bytemuck::cast(*table)))
            });
        }
        // SAFETY: the type is in use, so the CPU has AVX-512 BW.
        Self(unsafe {
            let low = _mm512_shuffle_epi8(_mm512_broadcast_i32x4(load16(table)), self.0);
            let is_high = _mm512_test_epi8_mask(self.0, _mm512_set1_epi8(16));
            let high = _mm512_broadcast_i32x4(load16(&table[16..]));
            _mm512_mask_shuffle_epi8(low, is_high, high, self.0)
        })
    }

    #[inline(always)]
    fn greater_mask(self, other: Self) -> u64 {
        // SAFETY: as in `lookup`.
        unsafe { _mm512_cmpgt_epi8_mask(self.0, other.0) }
    }

    #[inline(always)]
    fn nonzero_mask(self) -> u64 {
        // SAFETY: as in `lookup`.
        unsafe { _mm512_test_epi8_mask(self.0, self.0) }
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        // SAFETY: as in `lookup`.
        Self(unsafe { _mm512_and_si512(self.0, other.0) })
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        // SAFETY: as in `lookup`.
        Self(unsafe { _mm512_or_si512(self.0, other.0) })
    }

    #[inline(always)]
    fn add_bits(self, b: Self, c: Self) -> (Self, Self) {
        // SAFETY: as in `lookup`.
        unsafe {
            (
                Self(_mm512_ternarylogic_epi64::<0x96>(self.0, b.0, c.0)),
                Self(_mm512_ternarylogic_epi64::<0xe8>(self.0, b.0, c.0)),
            )
        }
    }

    #[inline(always)]
    unsafe fn gather(source: &[u8], starts: &[u32]) -> Self {
        // SAFETY: as in `lookup`; the caller vouches for the bytes.
        Self(unsafe {
            let v = _mm512_castsi128_si512(load16_at(source, starts[0]));
            let v = _mm512_inserti32x4::<1>(v, load16_at(source, starts[16]));
            let v = _mm512_inserti32x4::<2>(v, load16_at(source, starts[32]));
            _mm512_inserti32x4::<3>(v, load16_at(source, starts[48]))
        })
    }

    #[inline(always)]
    fn interleave(self, other: Self) -> (Self, Self) {
        // SAFETY: as in `lookup`.
        unsafe {
            (
                Self(_mm512_unpacklo_epi8(self.0, other.0)),
                Self(_mm512_unpackhi_epi8(self.0, other.0)),
            )
        }
    }
}
