//! BLAST databases of versions 4 and 5, as `makeblastdb` writes them.
//!
//! A database is one or more *volumes*, which alias files may list. A volume is three files: an index
//! of offsets, the headers in binary ASN.1, and the encoded residues. The other files of a database
//! serve look-ups by id, and are not read.

mod alias;
mod ber;
mod database;
mod deflines;
mod index;
mod name;
mod residues;
mod seq_id;
#[cfg(test)]
mod tests;
mod volume;

pub(super) use database::{Database, DatabaseReader};
pub use name::is_database;
