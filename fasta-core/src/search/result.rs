//! What a search found for one query.

use serde::{Deserialize, Serialize};

use super::cutoffs::Cutoffs;
use super::kind::Kind;
use super::{Alignment, Method};
use crate::library::Size;
use crate::scoring::{Gaps, Matrix};
use crate::sequence::{Alphabet, Label};

/// One query's hits, with all that shaped them.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct QueryResult {
    pub(crate) query: Label,
    /// The query's bases, in a search of DNA against DNA.
    pub(crate) bases: String,
    /// In a shard's result, checksums of the query and of the library.
    pub(crate) digests: [u32; 2],
    pub(crate) query_file: String,
    pub(crate) library_file: String,
    pub(crate) library: Size,
    pub(crate) parameters: Parameters,
    pub(crate) counts: Counts,
    pub(crate) histogram: Vec<super::histogram::Bar>,
    /// Every subject's score, if that was asked for.
    #[serde(skip)]
    pub(crate) all_scores: Vec<(Label, i32)>,
    /// In an iterated search, how many new subjects each round found for the profile.
    #[serde(default)]
    pub(crate) rounds: Vec<usize>,
    /// What the last round searched with, if that was asked for.
    #[serde(skip)]
    pub(crate) profile: Option<crate::scoring::pssm::Pssm>,
    pub(crate) hits: Vec<Hit>,
}

impl QueryResult {
    /// The query.
    pub fn query(&self) -> &Label {
        &self.query
    }

    /// The hits, by E-value, then score, then place in the library.
    pub fn hits(&self) -> &[Hit] {
        &self.hits
    }

    /// The number of sequences that the E-values are for.
    pub(crate) fn effective_size(&self) -> u64 {
        self.parameters.library_size.unwrap_or(self.library.sequences)
    }

    /// Every alignment with its subject, in the order of a report.
    pub(crate) fn alignments(&self) -> impl Iterator<Item = (&Label, &Alignment)> {
        self.hits
            .iter()
            .flat_map(|hit| hit.alignments.iter().map(|alignment| (&hit.subject, alignment)))
    }
}

/// A library sequence that is like the query.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Hit {
    pub(crate) subject: Label,
    pub(crate) alignments: Vec<Alignment>,
    /// In an iterated search, the round in which it was first good enough for a profile.
    #[serde(default)]
    pub(crate) round: Option<usize>,
}

impl Hit {
    pub(crate) fn new(subject: Label, alignments: Vec<Alignment>) -> Self {
        Self { subject, alignments, round: None }
    }

    /// The library sequence.
    pub fn subject(&self) -> &Label {
        &self.subject
    }

    /// Its best alignment with the query.
    pub fn best(&self) -> &Alignment {
        &self.alignments[0]
    }

    /// The best alignment, then any others to separate parts of the subject.
    pub fn alignments(&self) -> &[Alignment] {
        &self.alignments
    }
}

/// The settings that one query was searched with, defaults filled in.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Parameters {
    pub method: Method,
    pub kind: Kind,
    /// Whether subjects are searched in windows, and count by their bases.
    pub is_windowed: bool,
    pub shifts_within_codons: bool,
    pub matrix: String,
    /// The matrix's highest and lowest score.
    pub extremes: (i32, i32),
    pub gaps: Gaps,
    pub ktup: Option<usize>,
    pub is_gated: bool,
    pub cutoffs: Cutoffs,
    /// Whether this is lalign36's job.
    pub is_separate: bool,
    /// The number of sequences that E-values are for, if the user gave it.
    pub library_size: Option<u64>,
    /// Settings that have no field of their own, in words.
    pub remarks: Vec<String>,
    /// A line on where the E-values come from, or why there are none.
    pub statistics: String,
}

impl Parameters {
    /// The name of the program that has this job in the FASTA package.
    pub fn program(&self) -> &'static str {
        match self.method {
            _ if self.is_separate => "LALIGN",
            _ if self.kind == Kind::TranslatedQuery => {
                if self.shifts_within_codons {
                    "FASTY"
                } else {
                    "FASTX"
                }
            }
            _ if self.kind == Kind::TranslatedLibrary => {
                if self.shifts_within_codons {
                    "TFASTY"
                } else {
                    "TFASTX"
                }
            }
            Method::Fasta | Method::Blast => "FASTA",
            Method::Sw => "SSEARCH",
            Method::Global => "GGSEARCH",
            Method::Glocal => "GLSEARCH",
        }
    }

    /// A heuristic and its word length.
    pub fn heuristic(&self) -> String {
        format!(
            "{} heuristic, ktup {}",
            if self.method == Method::Blast { "BLAST" } else { self.program() },
            self.ktup.unwrap_or(0)
        )
    }

    /// The method, in words.
    pub fn algorithm(&self) -> &'static str {
        match self.method {
            _ if self.is_separate => "Waterman-Eggert",
            Method::Fasta => "FASTA, rescored by Smith-Waterman",
            Method::Blast => "BLAST's seeding, rescored by Smith-Waterman",
            Method::Sw => "Smith-Waterman",
            Method::Global => "Global/Global affine Needleman-Wunsch",
            Method::Glocal => "Global/Local affine Needleman-Wunsch",
        }
    }

    /// Those of a comparison without gates or a cut-off.
    pub fn exact(method: Method, matrix: &Matrix, gaps: Gaps, statistics: String) -> Self {
        Self {
            method,
            kind: if matrix.alphabet == Alphabet::Dna { Kind::Dna } else { Kind::Protein },
            matrix: matrix.name.clone(),
            extremes: matrix.extremes(),
            gaps,

            statistics,
            ..Self::default()
        }
    }
}

/// The stages at which a pair can be dropped, in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Stage {
    /// No run of hot spots reaches the floor.
    Runs,
    /// No ungapped segment scores enough.
    Init1,
    /// The band does not score enough.
    Opt,
    /// Smith-Waterman, and the cut-off on its E-value.
    Score,
}

impl Stage {
    pub fn name(self) -> &'static str {
        ["runs", "init1", "opt", "score"][self as usize]
    }
}

/// How many pairs entered each [`Stage`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Counts(pub [u64; 4]);

impl Counts {
    /// Counts pairs by the stage that each got to.
    pub fn of(stages: impl IntoIterator<Item = Stage>) -> Self {
        let mut ended = [0; 4];
        stages.into_iter().for_each(|stage| ended[stage as usize] += 1);
        Self(std::array::from_fn(|stage| ended[stage..].iter().sum()))
    }

    pub fn add(&mut self, other: Self) {
        self.0.iter_mut().zip(other.0).for_each(|(count, more)| *count += more);
    }

    pub fn entered(&self, stage: Stage) -> u64 {
        self.0[stage as usize]
    }
}
