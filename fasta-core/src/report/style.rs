//! The settings that all formats share.

use std::path::Path;

use super::stand_in::BlastStyle;
use crate::options::Options;

/// The version of the program, as reports give it.
pub(super) const VERSION: &str = env!("CARGO_PKG_VERSION");

/// How much a report shows, and how wide.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Style {
    /// The command line, for the report's first line.
    pub command: String,
    /// The most subjects whose alignments are shown.
    pub max_alignments: usize,
    /// Columns in a line of an alignment.
    pub width: usize,
    /// Characters in a line of the summary.
    pub line_width: usize,
    /// Characters of the names beside an alignment.
    pub name_width: usize,
    /// Do not cut the title above an alignment.
    pub whole_titles: bool,
    /// Colour alignments with escape codes, for a terminal.
    pub colour: bool,
    /// Lay reports out as the FASTA package does. It is no part of the API.
    #[doc(hidden)]
    pub original: Option<OriginalStyle>,
    /// Lay reports out as BLAST+ does. It is no part of the API.
    #[doc(hidden)]
    pub blast: Option<BlastStyle>,
}

impl Default for Style {
    fn default() -> Self {
        Self {
            command: "fasta".into(),
            max_alignments: usize::MAX,
            width: 60,
            line_width: 100,
            name_width: 6,
            whole_titles: false,
            colour: false,
            original: None,
            blast: None,
        }
    }
}

/// What the FASTA package's reports say about a search, and a result does not hold.
#[derive(Clone, Debug)]
pub struct OriginalStyle {
    /// The name that the program was called by.
    pub(super) name: &'static str,
    /// The query's file, as the command line has it.
    pub(super) query_argument: String,
    /// Whether the context of an alignment is cut so that it ends with a line.
    pub(super) fills_lines: bool,
    pub(super) options: Options,
}

impl OriginalStyle {
    /// For the program `name` and a search with `options`. With `fills_lines`, their context must be
    /// a line and a half.
    pub fn new(name: &'static str, query: &Path, options: &Options, fills_lines: bool) -> Self {
        Self {
            name,
            query_argument: query.display().to_string(),
            fills_lines,
            options: options.clone(),
        }
    }
}
