//! Sequence similarity search by the FASTA method, vectorised and on all cores.
//!
//! ```
//! use fasta_core::{Options, Search, Source};
//!
//! let query = Source::memory("query", ">q\nMKVLAAGIVGLLLAQWHPEMCYDD\n");
//! let library = Source::memory("library", ">far\nPPSTNNRKE\n>near\nGGMKVLAAGIVGLLAQWHPEMCYDD\n");
//!
//! let mut options = Options::default();
//! options.max_evalue = Some(1e-3);
//! Search::new(options).run(&query, &library, |result| {
//!     let [hit] = result.hits() else { panic!("one hit") };
//!     assert_eq!(hit.subject().id(), "near");
//!     // BLOSUM50, less 10 + 2 for the gap: a gap of k residues costs open + k * extend.
//!     assert_eq!(hit.best().score(), 154);
//!     Ok(())
//! })?;
//! # Ok::<(), fasta_core::Error>(())
//! ```
//!
//! Everything documented here stays compatible from release to release.

mod align;
mod error;
mod heuristic;
mod input;
mod library;
mod random;
mod report;
mod scoring;
mod search;
mod sequence;
mod simd;
mod stats;
#[cfg(test)]
mod testing;
mod text;

pub use error::{Error, ErrorKind, Result};
pub use heuristic::StageScores;
pub use input::Source;
pub use scoring::{Matrix, Scoring};
pub use search::Search;
pub use search::found::{Alignment, Hit, QueryResult, Side};
pub use search::request::{Method, Options, Strands};
pub use sequence::{Alphabet, Label};
pub use simd::Simd;

/// What the `fasta` command needs beyond the API. It may change in any release, which is why
/// `fasta-cli` pins this crate's exact version.
#[doc(hidden)]
pub mod internal {
    pub use crate::align::Mode;
    pub use crate::error::printable;
    pub use crate::input::names::resolve;
    pub use crate::library::Shard;
    pub use crate::library::pack::Chore;
    pub use crate::report::{Format, Report, Style, View};
    pub use crate::scoring::GapShape;
    pub use crate::scoring::pssm::Pssm;
    pub use crate::search::commands::{Pairwise, PartWriter, Wanted, compare, explain, merge};
    pub use crate::search::request::{DotRule, Focus, Repeats, Start};
}
