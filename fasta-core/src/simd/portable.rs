//! 128-bit lanes as plain arrays, in loops that the compiler turns into SSE2 or NEON.

use super::{Bytes, CODES, Kernel, Lanes, Vectors};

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
    ($name:ident, $cell:ty, $lanes:literal, [$($op:ident: $scalar:ident),*]) => {
        #[derive(Clone, Copy)]
        #[repr(align(16))]
        struct $name([$cell; $lanes]);

        impl Lanes for $name {
            type Cell = $cell;
            const LANES: usize = $lanes;

            #[inline(always)]
            fn splat(cell: $cell) -> Self {
                Self([cell; $lanes])
            }

            #[inline(always)]
            fn load(cells: &[$cell]) -> Self {
                Self(*cells.first_chunk().expect("a whole vector"))
            }

            #[inline(always)]
            fn store(self, cells: &mut [$cell]) {
                cells[..$lanes].copy_from_slice(&self.0);
            }

            $(#[inline(always)]
            fn $op(mut self, other: Self) -> Self {
                for lane in 0..$lanes {
                    self.0[lane] = self.0[lane].$scalar(other.0[lane]);
                }
                self
            })*

            #[inline(always)]
            fn any_greater(self, other: Self) -> bool {
                let mut any = false;
                for lane in 0..$lanes {
                    any |= self.0[lane] > other.0[lane];
                }
                any
            }

            #[inline(always)]
            fn shift_up<const BY: usize>(self, mut fill: Self) -> Self {
                for lane in BY..$lanes {
                    fill.0[lane] = self.0[lane - BY];
                }
                fill
            }
        }
    };
}

lanes!(I8, i8, 16, [add: saturating_add, sub: saturating_sub, max: max, min: min]);
lanes!(I16, i16, 8, [add: saturating_add, sub: saturating_sub, max: max, min: min]);
lanes!(I32, i32, 4, [add: wrapping_add, sub: wrapping_sub, max: max, min: min]);

impl Bytes for I8 {
    #[inline(always)]
    fn lookup(mut self, table: &[i8; CODES]) -> Self {
        for cell in &mut self.0 {
            *cell = table[*cell as usize % CODES];
        }
        self
    }

    #[inline(always)]
    fn greater_mask(self, other: Self) -> u64 {
        (0..16).fold(0, |mask, lane| mask | u64::from(self.0[lane] > other.0[lane]) << lane)
    }

    #[inline(always)]
    fn gather(source: &[u8], starts: &[u32], offset: usize) -> Self {
        let bytes: &[u8; 16] =
            source[starts[0] as usize + offset..].first_chunk().expect("a whole vector");
        Self(bytes.map(|byte| byte as i8))
    }

    #[inline(always)]
    fn interleave(self, other: Self) -> (Self, Self) {
        let (mut low, mut high) = (self, other);
        for lane in 0..8 {
            (low.0[2 * lane], low.0[2 * lane + 1]) = (self.0[lane], other.0[lane]);
            (high.0[2 * lane], high.0[2 * lane + 1]) = (self.0[lane + 8], other.0[lane + 8]);
        }
        (low, high)
    }
}
