//! Domains, sites and variants, and what an alignment says about each.
//!
//! They are attached to finished results, so they change no hit and no score. A domain's score is
//! the sum of the alignment's columns that it spans (Mills and Pearson, 2013).

mod attach;
mod fasta36;
mod feature_table;
mod feature_types;
mod gff;
mod interproscan;
mod overlap;
mod read;
mod script;
mod store;
#[cfg(test)]
mod tests;

pub use attach::Annotations;
pub(crate) use overlap::{Detail, Overlap, Region, Site, overlaps};
