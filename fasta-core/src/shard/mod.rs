//! Part files: the results of one shard, and their merging.
//!
//! Version 1 is JSON Lines. The first line has `format` (`"fasta part"`), `version`, `shard` (`number` and `of`) and a
//! checksum of the `options`. Each line after it is one query's results, in the program's own fields;
//! read them with `fasta merge -m json`. The last has checksums of the `queries`, of the `library`, and of
//! all bytes before it (`checksum`).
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
