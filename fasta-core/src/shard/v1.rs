//! The lines of a part file of version 1.
//!
//! The names and the order of these fields are the file format, so none may change. A new field
//! needs `#[serde(default)]`, which lets older files be read.

use serde::{Deserialize, Serialize};

pub(super) const FORMAT: &str = "fasta part";
pub(super) const VERSION: u32 = 1;

/// The first line.
#[derive(Serialize, Deserialize)]
pub(super) struct Header {
    pub format: String,
    pub version: u32,
    pub shard: Shard,
    /// A checksum of the options and of the program's version.
    pub options: u32,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) struct Shard {
    /// From 1.
    pub number: u64,
    pub of: u64,
}

/// The last line: checksums of all queries, of the library, and of the lines before it.
#[derive(Serialize, Deserialize)]
pub(super) struct Trailer {
    pub queries: u32,
    pub library: u32,
    pub checksum: u32,
}

/// Each line between the first and the last.
#[derive(Serialize, Deserialize)]
pub(super) struct QueryResult {
    pub query: Label,
    pub bases: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub qualities: String,
    /// Checksums of the query's residues and of the library.
    pub digests: [u32; 2],
    pub query_file: String,
    pub library_file: String,
    pub library: Size,
    pub parameters: Parameters,
    /// The pairs that entered the seed, ungapped, banded and exact stages.
    pub counts: [u64; 4],
    pub histogram: Vec<Bar>,
    #[serde(default)]
    pub rounds: Vec<usize>,
    #[serde(default)]
    pub discounted: Vec<Discount>,
    pub hits: Vec<Hit>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub runner_up: Option<Hit>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Label {
    pub title: String,
    pub number: u64,
    pub len: usize,
    pub offset: i64,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub title_separators: Vec<usize>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub taxids: Vec<u32>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Size {
    pub sequences: u64,
    pub residues: u64,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Parameters {
    pub method: Method,
    pub kind: Kind,
    pub is_windowed: bool,
    pub shifts_within_codons: bool,
    pub matrix: String,
    pub extremes: (i32, i32),
    pub gaps: Gaps,
    pub ktup: Option<usize>,
    pub is_gated: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub has_spaced_words: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_trimmed: bool,
    pub cutoffs: Cutoffs,
    pub is_separate: bool,
    pub library_size: Option<u64>,
    pub remarks: Vec<String>,
    pub statistics: String,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Method {
    Fasta,
    Sw,
    Global,
    Glocal,
    Blast,
    Classic,
    Fasts,
    Fastm,
    Fastf,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Kind {
    Protein,
    Dna,
    TranslatedQuery,
    TranslatedLibrary,
    TranslatedBoth,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Gaps {
    pub open: i32,
    pub extend: i32,
}

/// JSON has no infinity, so an E-value without a limit is stored as `null`.
#[derive(Serialize, Deserialize)]
pub(super) struct Cutoffs {
    pub max_evalue: Option<f64>,
    pub min_evalue: Option<f64>,
    pub max_repeat_evalue: Option<f64>,
    pub min_hits: usize,
    pub max_hits: usize,
    /// The stage whose score orders the hits, if the E-value does not.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rank_by: Option<RankBy>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub filters: Option<Filters>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Filters {
    pub min_identity: f64,
    pub min_query_cover: f64,
    pub min_subject_cover: f64,
    pub no_self_hits: bool,
    pub top_percent: Option<f64>,
    pub best_per_region: Option<usize>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum RankBy {
    Score,
    Init1,
    Initn,
    Opt,
    Raw,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Bar {
    pub from: i32,
    pub observed: u64,
    pub expected: Option<f64>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Discount {
    pub subject: u64,
    pub before: f64,
    pub after: f64,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Hit {
    pub subject: Label,
    pub alignments: Vec<Alignment>,
    #[serde(default)]
    pub round: Option<usize>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub allowance: Option<Significance>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Alignment {
    pub score: i32,
    pub significance: Option<Significance>,
    pub stages: Option<StageScores>,
    pub query: Side,
    pub subject: Side,
    pub marks: String,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Significance {
    pub bits: f64,
    pub ln_evalue: f64,
}

#[derive(Serialize, Deserialize)]
pub(super) struct StageScores {
    pub init1: i32,
    pub initn: i32,
    pub opt: i32,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Side {
    pub range: std::ops::Range<usize>,
    pub row: String,
    pub is_reverse: bool,
    pub frame: Option<i8>,
    pub flanks: [String; 2],
    /// A range of the subject and its residues.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub excerpt: Option<(std::ops::Range<usize>, String)>,
}
