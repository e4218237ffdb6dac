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
    /// AVX-512 F and BW, and VBMI if the CPU has it.
    Avx512,
    /// AVX2.
    Avx2,
    /// Plain Rust that the compiler vectorises, for any CPU.
    Portable,
}

/// An instruction set that this CPU is known to have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Backend {
    simd: Simd,
    /// Whether AVX-512 comes with its byte permutes.
    has_vbmi: bool,
}

impl Backend {
    pub fn new(wanted: Simd) -> Result<Self> {
        Self::available().find(|b| wanted == Simd::Auto || b.simd == wanted).ok_or_else(|| {
            Error::usage(format_args!("this CPU does not have {wanted:?}"))
                .help("set `simd` to auto")
        })
    }

    /// Every back end that can run here, fastest first.
    pub fn available() -> impl Iterator<Item = Self> {
        [(Simd::Avx512, true), (Simd::Avx512, false), (Simd::Avx2, false), (Simd::Portable, false)]
            .into_iter()
            .map(|(simd, has_vbmi)| Self { simd, has_vbmi })
            .filter(|backend| backend.simd == Simd::Portable || backend.is_detected())
    }

    #[cfg(target_arch = "x86_64")]
    fn is_detected(self) -> bool {
        let has_lanes = match self.simd {
            Simd::Avx512 => is_x86_feature_detected!("avx512bw"),
            _ => is_x86_feature_detected!("avx2"),
        };
        has_lanes
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("popcnt")
            && (!self.has_vbmi || is_x86_feature_detected!("avx512vbmi"))
    }

    #[cfg(not(target_arch = "x86_64"))]
    fn is_detected(self) -> bool {
        false
    }

    /// Lanes in a vector of bytes.
    pub fn lanes(self) -> usize {
        match self.simd {
            Simd::Avx512 => 64,
            Simd::Avx2 => 32,
            _ => 16,
        }
    }

    pub fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match (self.simd, self.has_vbmi) {
            #[cfg(target_arch = "x86_64")]
            // SAFETY: a `Backend` is made only by `available`, which found its features.
            (Simd::Avx512, true) => unsafe { avx512::run_with_vbmi(kernel) },
            #[cfg(target_arch = "x86_64")]
            // SAFETY: as above.
            (Simd::Avx512, false) => unsafe { avx512::run(kernel) },
            #[cfg(target_arch = "x86_64")]
            // SAFETY: as above.
            (Simd::Avx2, _) => unsafe { avx2::run(kernel) },
            _ => portable::run(kernel),
        }
    }
}
