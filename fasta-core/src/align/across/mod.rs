//! One query against many subjects at once, a subject to each byte lane.
//!
//! Cells are stored as `score - 128`, so a saturating add also applies the floor at zero. A lane
//! that reaches 255 may have been clipped.

mod differences;
mod kernel;
mod pass;
mod table;

pub(super) use differences::LastRows;
pub(crate) use kernel::{CLIPPED, Measure, SegmentEnds, scores, screen, ungapped};
pub(crate) use table::is_spread;
