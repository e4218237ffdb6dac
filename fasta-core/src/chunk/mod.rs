//! The share of the library that one job searches, prepared once for all queries.

mod cutter;
mod regions;

pub(crate) use cutter::{Cutter, WINDOW_OVERLAP, WINDOW_STEP};
pub(crate) use regions::{Chunk, Region, Subjects, slices};
