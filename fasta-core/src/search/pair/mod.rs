//! The work on one view of the query and one region, once it has been scored.
//!
//! | stage | file | turns |
//! | --- | --- | --- |
//! | trace | [`trace`], [`further`], [`separate`] | the pair into paths, best first |
//! | judge | [`judge`] | a path into its corrected score and E-value |
//! | keep | [`keep`], [`unmask`], [`placing`] | those that may be reported into a hit |
//!
//! [`stages`] calls them in that order.

mod further;
mod judge;
mod keep;
mod placing;
mod separate;
mod stage_scores;
mod stages;
mod trace;
mod unmask;

pub(super) use placing::placed;
pub(crate) use stage_scores::{ReadingPair, reading_pairs};
pub(super) use stages::Pair;
pub(crate) use trace::Rectangle;
