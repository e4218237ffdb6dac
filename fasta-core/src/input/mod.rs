//! Bytes to sequences: compression, encodings, formats, and positions for errors.

mod ahead;
mod blast_db;
mod compression;
mod detect;
mod dots;
mod fasta;
mod fastq;
mod flat;
mod gff;
mod lines;
mod map;
mod members;
mod modifications;
pub(crate) mod msa;
pub(crate) mod names;
pub(crate) mod packed;
mod pir;
mod prose;
mod reader;
mod record;
mod source;
mod stream;
#[cfg(test)]
mod tests;
mod text_lines;
mod tidy;

pub(crate) use reader::Reader;
pub(crate) use source::Rereadable;
pub use source::Source;
pub(crate) use text_lines::TextLines;
