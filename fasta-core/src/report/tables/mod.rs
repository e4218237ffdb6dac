//! Reports for programs to read: tab-separated rows, SAM and JSON.

pub(super) mod columns;
pub(super) mod features;
pub(super) mod json;
mod mapping;
pub(super) mod sam;
pub(super) mod scores;
pub(super) mod tabular;
pub(super) mod xml;
