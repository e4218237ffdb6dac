//! Chooses an instruction set, and runs kernels with it.

use super::{Kernel, portable};
#[cfg(target_arch = "x86_64")]
use super::{avx2, avx512};
use crate::error::{Error, Result};

/// An instruction set for the vector kernels. Results are the same on all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Simd {
    /// The widest that this CPU has.
    #[default]
    Auto,
    /// AVX-512 F and BW.
    Avx512,
    /// AVX2.
    Avx2,
    /// Plain Rust that the compiler vectorises, for any CPU.
    Portable,
}

/// An instruction set that this CPU is known to have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Backend(Simd);

impl Backend {
    pub fn new(wanted: Simd) -> Result<Self> {
        Self::available().find(|b| wanted == Simd::Auto || b.0 == wanted).ok_or_else(|| {
            Error::usage(format_args!("this CPU does not have {wanted:?}")).help("use --simd auto")
        })
    }

    /// Every back end that can run here, widest first.
    pub fn available() -> impl Iterator<Item = Self> {
        let has = |simd: &Simd| match simd {
            #[cfg(target_arch = "x86_64")]
            Simd::Avx512 | Simd::Avx2
                if !is_x86_feature_detected!("bmi1") || !is_x86_feature_detected!("popcnt") =>
            {
                false
            }
            #[cfg(target_arch = "x86_64")]
            Simd::Avx512 => is_x86_feature_detected!("avx512bw"),
            #[cfg(target_arch = "x86_64")]
            Simd::Avx2 => is_x86_feature_detected!("avx2"),
            other => *other == Simd::Portable,
        };
        [Simd::Avx512, Simd::Avx2, Simd::Portable].into_iter().filter(has).map(Self)
    }

    /// Lanes in a vector of bytes.
    pub fn lanes(self) -> usize {
        match self.0 {
            Simd::Avx512 => 64,
            Simd::Avx2 => 32,
            _ => 16,
        }
    }

    pub fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            // SAFETY: a `Backend` is made only by `available`, which found its features.
            Simd::Avx512 => unsafe { avx512::run(kernel) },
            #[cfg(target_arch = "x86_64")]
            // SAFETY: a `Backend` is made only by `available`, which found its features.
            Simd::Avx2 => unsafe { avx2::run(kernel) },
            _ => portable::run(kernel),
        }
    }
}
