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
//! | to | start from |
//! | --- | --- |
//! | search a library | [`Search`], [`Options`], [`Source`] |
//! | search one library many times | [`Library`], [`Search::run_on`] |
//! | stop a search | [`Cancel`] |
//! | search with a profile | [`StartProfile`], [`Options::predict`], [`ContextModel`] |
//! | align two sequences | [`Pairwise`] |
//! | see what the heuristic misses | [`compare`] |
//! | follow one pair through the stages | [`explain`] |
//! | score domains and show sites | [`Annotations`] |
//! | write results | [`Report`], [`Format`] |
//! | spread a search over machines | [`Shard`], [`PartWriter`], [`merge`] |
//! | pack a library | [`IndexAction`] |
//!
//! Everything documented here stays compatible from release to release.

mod align;
mod annotations;
mod chunk;
mod diagnose;
mod error;
mod input;
mod library;
mod method;
mod options;
mod pairwise;
mod peptides;
mod plan;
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
mod threads;
#[cfg(test)]
mod whole_searches;

pub use align::Mode;
pub use annotations::Annotations;
pub use diagnose::{Comparison, DotRule, Explanation, Focus, compare, explain};
pub use error::{Error, ErrorKind, Result, printable};
pub use input::Source;
pub use library::Shard;
pub use library::pack::IndexAction;
pub use method::StageScores;
pub use options::{FurtherAlignments, Method, Options, RankBy, StartProfile, Strands};
pub use pairwise::{Aligned, Pairwise, Wanted};
pub use report::{ComparisonFormat, ExplanationFormat, Figure, Format, Report, Style};
pub use results::{Alignment, Hit, QueryResult, Side};
pub use scoring::{ContextModel, GapShape, Matrix, Scoring};
pub use search::{Cancel, Library, Search};
pub use sequence::{Alphabet, Label};
pub use shard::{PartWriter, merge};
pub use simd::Simd;

/// fasta36's quirks, which the `fasta` command needs: its syntax for the names of libraries, and
/// the habits of its programs. They may change in any release, which is why `fasta-cli` pins this
/// crate's exact version.
#[doc(hidden)]
pub mod internal {
    pub use crate::input::names::{is_database, resolve};
    pub use crate::options::{Declared, Habits, flag_of, with_flags};
    pub use crate::report::{BLAST_VERSION, BlastStyle, OriginalStyle, SubjectIds};
}
