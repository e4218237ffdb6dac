//! Gathers one query's hits from all workers.

mod best;
mod histogram;
mod lock;
mod spill;
mod subjects;

pub(crate) use best::{BestHits, Place};
pub(crate) use lock::lock;
pub(crate) use spill::Spill;
