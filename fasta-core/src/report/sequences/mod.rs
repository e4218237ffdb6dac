//! Formats that hold sequences: alignments on the query, matched stretches, and queries without hits.

pub(super) mod multiple;
pub(super) mod records;
