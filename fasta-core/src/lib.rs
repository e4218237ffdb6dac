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
#[cfg(feature = "benchmarks")]
#[doc(hidden)]
pub mod benchmarks;
mod chunk;
mod diagnose;
mod error;
mod input;
mod library;
mod method;
mod options;
mod pairwise;
mod prefilter;
mod query;
mod random;
mod report;
mod results;
mod scoring;
mod search;
mod sequence;
mod shard;
mod simd;
mod stats;
#[cfg(test)]
mod testing;
mod text;

pub use error::{Error, ErrorKind, Result};
pub use input::Source;
pub use method::StageScores;
pub use options::{Method, Options, Strands};
pub use results::{Alignment, Hit, QueryResult, Side};
pub use scoring::{Matrix, Scoring};
pub use search::Search;
pub use sequence::{Alphabet, Label};
pub use simd::Simd;

/// What the `fasta` command needs beyond the API. It may change in any release, which is why
/// `fasta-cli` pins this crate's exact version.
#[doc(hidden)]
pub mod internal {
    pub use crate::align::Mode;
    pub use crate::diagnose::{compare, explain};
    pub use crate::error::printable;
    pub use crate::input::names::resolve;
    pub use crate::library::Shard;
    pub use crate::library::pack::IndexAction;
    pub use crate::options::{DotRule, Focus, FurtherAlignments, StartProfile};
    pub use crate::pairwise::{Pairwise, Wanted};
    pub use crate::report::{Format, Report, Style, View};
    pub use crate::scoring::GapShape;
    pub use crate::scoring::pssm::Pssm;
    pub use crate::shard::{PartWriter, merge};
}
