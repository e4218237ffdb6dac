//! Chooses the pairs that are aligned: a batch of queries and a chunk of the library go in, and
//! candidates with their seeds come out. [`Prefilter`] is the way in.
//!
//! | kind | for | its kernels |
//! | --- | --- | --- |
//! | [`seeded`] | the default | [`planes`] or [`word_lists`], [`seed_filter`], a band |
//! | [`words`] | `--fast`, and DNA by default | tables of the whole batch's spaced words |
//! | [`dense`] | ktup 1 | every diagonal, a subject to each lane |
//! | [`classic`] | the method as published | its own scan, a band |
//! | [`blast`] | BLAST's method | [`neighbours`], [`seed_filter`] |
//!
//! Each is a [`filter::Filter`], and a query's route chooses among them.
//! What they hold scores against is in [`thresholds`].

mod audit;
mod blast;
mod candidate;
mod classic;
mod composition;
mod dense;
mod filter;
mod layout;
pub(crate) mod neighbours;
mod planes;
mod probe;
mod seed_filter;
pub(crate) mod seed_scores;
mod seeded;
mod select;
#[cfg(test)]
mod tests;
mod thresholds;
mod word_lists;
mod words;

pub(crate) use audit::{Audit, GateScore};
pub(crate) use candidate::{Candidate, Chosen, Seed, Selection};
pub(crate) use classic::stage_scores;
pub(crate) use layout::IndexedChunk;
pub(crate) use seed_filter::Scratch;
pub(crate) use seed_scores::{GROUP, surroundings};
pub(crate) use select::{Group, Prefilter, audit};
