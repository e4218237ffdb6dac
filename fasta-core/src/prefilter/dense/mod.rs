//! The prefilter at ktup 1, where every diagonal is scored: a pair needs a good ungapped segment.

mod filter;
mod striped;
mod swapped;
#[cfg(test)]
mod tests;

pub(super) use filter::Dense;
pub(super) use swapped::SwappedDense;
