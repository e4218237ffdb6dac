//! The work on one view of the query and one region, once it has been scored.
//!
//! | stage | file | turns |
//! | --- | --- | --- |
//! | trace | [`trace`], [`further`], [`repeats`], [`separate`] | the pair into paths, best first |
//! | trim | [`matches`], by the rule of [`crate::align::trim`] | a path into its matches |
//! | judge | [`judge`] | a match into its corrected score and E-value |
//! | keep | [`keep`], [`unmask`], [`placing`] | those that may be reported into a hit |
//!
//! [`stages`] calls them in that order.

mod further;
mod judge;
mod keep;
mod matches;
mod placing;
mod repeats;
mod separate;
mod stage_scores;
mod stages;
mod trace;
mod unmask;

pub(super) use placing::placed;
pub(crate) use stage_scores::{ReadingPair, reading_pairs};
pub(super) use stages::Pair;
pub(crate) use trace::Rectangle;
