//! The FASTA method (Lipman and Pearson 1985; Pearson and Lipman 1988), a file for each stage.
//!
//! | stage | file | score |
//! | --- | --- | --- |
//! | ktup hash | [`ktup`] | |
//! | diagonal runs | [`runs`] | `init1` |
//! | join | [`join`] | `initn` |
//! | band | [`opt`] | `opt` |
//! | Smith-Waterman | [`crate::align`] | `score` |
//!
//! [`Stages::of`] takes one pair through the first four, and gives the scores that are printed.

pub(crate) mod join;
pub(crate) mod ktup;
pub(crate) mod opt;
pub(crate) mod runs;
mod stages;
#[cfg(test)]
mod tests;

pub use stages::StageScores;
pub(crate) use stages::{Rules, Stages};
