//! The settings that all formats share.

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
    /// Characters of the names beside an alignment.
    pub name_width: usize,
    /// Do not cut the title above an alignment.
    pub whole_titles: bool,
    /// Colour alignments with escape codes, for a terminal.
    pub colour: bool,
}

impl Default for Style {
    fn default() -> Self {
        Self {
            command: "fasta".into(),
            max_alignments: usize::MAX,
            width: 60,
            name_width: 6,
            whole_titles: false,
            colour: false,
        }
    }
}
