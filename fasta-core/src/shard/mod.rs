//! Part files: the results of one shard, and their merging. `docs/formats.md` has the layout.
//!
//! A shard knows the whole library's size, so its E-values are final and merging only ranks hits.

mod convert;
mod fingerprint;
mod merge;
mod reader;
mod soundness;
#[cfg(test)]
mod tests;
mod v1;
mod writer;

pub use merge::merge;
pub use writer::PartWriter;
