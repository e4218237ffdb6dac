//! Results in every output format, with a file for each.

mod annotations;
mod diagnosis;
mod encoding;
mod format;
mod number;
mod pictures;
mod sequences;
mod stand_in;
mod style;
mod tables;
mod text;
mod titles;
mod totals;
mod writer;

pub use diagnosis::{ComparisonFormat, ExplanationFormat, Figure};
pub use format::Format;
pub use stand_in::{BLAST_VERSION, BlastStyle, SubjectIds};
pub use style::{OriginalStyle, Style};
pub use writer::Report;
