//! 128-bit lanes for any CPU, through the `wide` crate: NEON on ARM, SSE2 on x86-64, and arrays
//! elsewhere. Left to itself, the compiler does not keep long chains of byte arrays in vectors.

use bytemuck::cast;
use wide::{ShuffleExt, i8x16, i16x8, i32x4, u8x16};

use super::{Bytes, Kernel, Lanes, Vectors};
use crate::sequence::CODES;

struct Portable;

impl Vectors for Portable {
    type I8 = I8;
    type I16 = I16;
    type I32 = I32;
}

#[inline(never)]
pub(super) fn run<K: Kernel>(kernel: K) -> K::Output {
    kernel.run::<Portable>()
}

macro_rules! lanes {
    ($name:ident($vector:ident), $cell:ty, $lanes:literal, [$($op:ident: $function:path),*]) => {
        #[derive(Clone, Copy)]
        struct $name($vector);

        impl Lanes for $name {
            type Cell = $cell;
            const LANES: usize = $lanes;

            #[inline(always)]
            fn splat(cell: $cell) -> Self {
                Self($vector::splat(cell))
            }

            #[inline(always)]
            fn load(cells: &[$cell]) -> Self {
                Self($vector::new(*cells.first_chunk().expect("a whole vector")))
            }

            #[inline(always)]
            fn store(self, cells: &mut [$cell]) {
                cells[..$lanes].copy_from_slice(&self.0.to_array());
            }

            $(#[inline(always)]
            fn $op(self, other: Self) -> Self {
                Self($function(self.0, other.0))
            })*

            #[inline(always)]
            fn any_greater(self, other: Self) -> bool {
                self.0.simd_gt(other.0).any()
            }

            #[inline(always)]
            fn shift_up<const BY: usize>(self, fill: Self) -> Self {
                let cells = self.0.to_array();
let mut shifted = fill.0.to_array();
                for lane in BY..$lanes {
                    shifted[lane] = cells[lane - BY];
                }
                Self($vector::new(shifted))
            }
        }
    };
}

lanes!(I8(i8x16), i8, 16, [add: i8x16::saturating_add, sub: i8x16::saturating_sub, max: i8x16::max, min: i8x16::min]);
lanes!(I16(i16x8), i16, 8, [add: i16x8::saturating_add, sub: i16x8::saturating_sub, max: i16x8::max, min: i16x8::min]);
lanes!(I32(i32x4), i32, 4, [add: std::ops::Add::add, sub: std::ops::Sub::sub, max: i32x4::max, min: i32x4::min]);

impl Bytes for I8 {
    #[inline(always)]
    fn lookup(self, table: &[i8; CODES]) -> Self {
        if cfg!(any(target_feature = "neon", target_feature = "ssse3")) {
            return Self(cast::<_, [i8x16; 2]>(*table).shuffle_wrapping(cast(self.0)));
        }
        // SSE2 has no shuffle of bytes, and this is faster than what the crate does in its place.
        Self(i8x16::new(self.0.to_array().map(|cell| table[cell as usize % CODES])))
    }

    #[inline(always)]
    fn greater_mask(self, other: Self) -> u64 {
        self.0.simd_gt(other.0).to_bitmask().into()
    }

    #[inline(always)]
    fn nonzero_mask(self) -> u64 {
        u64::from(self.0.simd_eq(i8x16::splat(0)).to_bitmask() ^ 0xffff)
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline(always)]
    fn add_bits(self, b: Self, c: Self) -> (Self, Self) {
        // On ARM the carries are one bitwise select.
        let odd = b.0 ^ c.0;
        (Self(odd ^ self.0), Self(((self.0 ^ b.0) & odd) ^ b.0))
    }

    #[inline(always)]
    unsafe fn gather(source: &[u8], starts: &[u32]) -> Self {
        Self(cast::<[u8; 16], _>(
            *source[starts[0] as usize..].first_chunk().expect("a whole vector"),
        ))
    }

    #[inline(always)]
    fn interleave(self, other: Self) -> (Self, Self) {
        let (a, b): (u8x16, u8x16) = (cast(self.0), cast(other.0));
        (Self(cast(u8x16::unpack_low(a, b))), Self(cast(u8x16::unpack_high(a, b))))
    }
}
