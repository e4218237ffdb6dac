//! The FASTA method as published, with nothing in front of it: every pair gets `init1` and `initn`.

mod filter;
mod scan;
#[cfg(test)]
mod tests;

pub(super) use filter::Classic;
pub(crate) use filter::stage_scores;
