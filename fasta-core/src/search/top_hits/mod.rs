//! Gathers one query's hits from all workers.

mod allowance;
mod best;
mod held;
mod histogram;
mod limits;
mod spill;
mod subjects;
mod tally;

pub(crate) use allowance::allowance;
pub(crate) use best::BestHits;
pub(crate) use limits::Place;
pub(crate) use spill::Spill;
