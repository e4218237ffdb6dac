//! Reports for people to read, and fasta36's and BLAST's layouts of them.

pub(super) mod aligned;
pub(super) mod blast;
pub(super) mod comparison;
pub(super) mod explanation;
mod histogram;
mod keyed;
mod measures;
pub(super) mod original;
pub(super) mod overview;
mod pair;
pub(super) mod readable;
mod stages;
mod summary;
mod title;
mod view;
