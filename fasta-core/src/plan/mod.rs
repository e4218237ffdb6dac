//! Options, checked and with their defaults filled in. Workers see a [`Plan`] and never the options.

mod cache;
mod heuristic;
mod resolved;
mod scoring;

pub(crate) use cache::Plans;
pub(crate) use heuristic::{BlastSettings, Heuristic, Tier, USUAL_DNA_KTUP};
pub(crate) use resolved::{BASE_CHANGE_COST, FRAMESHIFT_COST, Further, Model, Plan};
pub(crate) use scoring::matrix_and_gaps;
