//! One small lane interface and its back ends.
//!
//! A kernel is written once, as a [`Kernel`] generic over [`Vectors`], and [`Backend::run`]
//! compiles it for each instruction set. The x86 vector types are private to this module and
//! reach a kernel only through `run`, after the CPU has been asked: that is what makes their safe
//! methods sound. Whatever a kernel calls in its loops must be `#[inline(always)]`, and must not
//! be a closure, or it would be compiled without the instruction set.
#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod backend;
mod lanes;
mod memory;
mod portable;
#[cfg(test)]
mod tests;
#[cfg(target_arch = "x86_64")]
mod x86;

pub(crate) use backend::Backend;
pub use backend::Simd;
pub(crate) use lanes::{Bytes, Cell, Kernel, Lanes, MAX_LANES, Starts, Vectors};
pub(crate) use memory::{Aligned, Large, prefetch};
