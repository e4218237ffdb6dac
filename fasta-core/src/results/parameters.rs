//! The settings that a report names.

use serde::{Deserialize, Serialize};

use super::cutoffs::Cutoffs;
use super::program::Program;
use crate::options::{Kind, Method};
use crate::scoring::{Gaps, Matrix};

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
    /// Whether the gates are those of the table of spaced words.
    #[serde(default)]
    pub has_spaced_words: bool,
    /// Whether the rows are matches, and not whole optimal paths.
    #[serde(default)]
    pub is_trimmed: bool,
    /// How many pieces a set of peptides has. Part files do not keep it.
    #[serde(default)]
    pub pieces: Option<usize>,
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
    /// The program that has this job in the FASTA package.
    pub fn program(&self) -> Program {
        match (self.method, self.kind, self.shifts_within_codons) {
            _ if self.is_separate => Program::Lalign,
            (Method::Fasts, Kind::TranslatedLibrary, _) => Program::Tfasts,
            (Method::Fastm, Kind::TranslatedLibrary, _) => Program::Tfastm,
            (Method::Fastf, Kind::TranslatedLibrary, _) => Program::Tfastf,
            (Method::Fasts, ..) => Program::Fasts,
            (Method::Fastm, ..) => Program::Fastm,
            (Method::Fastf, ..) => Program::Fastf,
            (_, Kind::TranslatedQuery, false) => Program::Fastx,
            (_, Kind::TranslatedQuery, true) => Program::Fasty,
            (_, Kind::TranslatedLibrary, false) => Program::Tfastx,
            (_, Kind::TranslatedLibrary, true) => Program::Tfasty,
            (Method::Fasta | Method::Blast | Method::Classic, ..) => Program::Fasta,
            (Method::Sw, ..) => Program::Ssearch,
            (Method::Global, ..) => Program::Ggsearch,
            (Method::Glocal, ..) => Program::Glsearch,
        }
    }

    /// A heuristic and its word length.
    pub fn heuristic(&self) -> String {
        if self.has_spaced_words {
            return format!("{}, spaced words", self.program());
        }
        format!(
            "{} heuristic, ktup {}",
            if self.method == Method::Blast { "BLAST".into() } else { self.program().to_string() },
            self.ktup.unwrap_or(0)
        )
    }

    /// The matrix and the gap costs, as fasta36 gives them.
    pub fn scoring(&self) -> String {
        let gaps =
            self.gaps.allowed().map(|gaps| format!(", open/ext: {}/{}", -gaps.open, -gaps.extend));
        format!(
            "{} matrix ({}:{}){}",
            self.matrix,
            self.extremes.0,
            self.extremes.1,
            gaps.unwrap_or_default()
        )
    }

    /// The method, in words.
    pub fn algorithm(&self) -> &'static str {
        match self.method {
            _ if self.is_separate => "Waterman-Eggert",
            Method::Fasta => "FASTA, rescored by Smith-Waterman",
            Method::Blast => "BLAST's seeding, rescored by Smith-Waterman",
            Method::Classic => "classic FASTA, rescored by Smith-Waterman",
            Method::Fasts => "peptides in any order, placed without gaps",
            Method::Fastm => "pieces in their order, placed without gaps",
            Method::Fastf => "a mixture of peptides, placed without gaps",
            Method::Sw => "Smith-Waterman",
            Method::Global => "Global/Global affine Needleman-Wunsch",
            Method::Glocal => "Global/Local affine Needleman-Wunsch",
        }
    }

    /// Those of a comparison without gates or a cut-off.
    pub fn exact(method: Method, matrix: &Matrix, gaps: Gaps, statistics: String) -> Self {
        Self {
            method,
            kind: Kind::plain(matrix.alphabet),
            matrix: matrix.name.clone(),
            extremes: matrix.extremes(),
            gaps,
            statistics,
            ..Self::default()
        }
    }
}
