//! What a search can be asked to do.

use serde::{Deserialize, Serialize};

use super::extras::Extras;
use crate::align::Mode;
use crate::error::{Error, Result};
use crate::scoring::Scoring;
use crate::sequence::Alphabet;
use crate::simd::Simd;

/// How pairs are compared.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Method {
    /// Hot spots, runs and a band choose the pairs that get Smith-Waterman.
    #[default]
    Fasta,
    /// Smith-Waterman on every pair.
    Sw,
    /// All of the query with all of each subject.
    Global,
    /// All of the query, inside each subject.
    Glocal,
    /// Words that score well and their ungapped extensions choose the pairs, as in BLAST.
    Blast,
}

impl Method {
    pub(crate) fn is_heuristic(self) -> bool {
        matches!(self, Self::Fasta | Self::Blast)
    }

    pub(crate) fn mode(self) -> Mode {
        match self {
            Self::Global => Mode::Global,
            Self::Glocal => Mode::Glocal,
            _ => Mode::Local,
        }
    }

    /// The exact method that is nearest to `mode`.
    pub(crate) fn of_mode(mode: Mode) -> Self {
        match mode {
            Mode::Local => Self::Sw,
            Mode::Glocal => Self::Glocal,
            Mode::Global | Mode::EndsFree => Self::Global,
        }
    }
}

/// The strands of DNA that are searched: the query's, or the library's if the query is a protein.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strands {
    /// Both.
    #[default]
    Both,
    /// The one in the file.
    Forward,
    /// Its reverse complement.
    Reverse,
}

impl Strands {
    /// Whether each strand that is searched is the reverse one.
    pub(crate) fn reversals(self) -> &'static [bool] {
        match self {
            Self::Both => &[false, true],
            Self::Forward => &[false],
            Self::Reverse => &[true],
        }
    }
}

/// The settings of a search. Start from `Options::default()` and set the fields you need; `None`
/// stands for the default that suits the sequences.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// How pairs are compared.
    pub method: Method,
    /// How pairs of residues are scored.
    pub scoring: Scoring,
    /// What the queries are made of. By default it is told from each one's letters.
    pub query_alphabet: Option<Alphabet>,
    /// What the library is made of. By default it is told from its first sequences.
    pub library_alphabet: Option<Alphabet>,
    /// The strands of DNA that are searched.
    pub strands: Strands,
    /// NCBI's number for the genetic code. The standard code is 1.
    pub genetic_code: u8,
    /// Compare DNA with DNA as proteins, in six frames each.
    pub translate_both: bool,
    /// The cost of a frameshift. By default 20.
    pub frameshift_cost: Option<i32>,
    /// Let frameshifts fall within codons as well as between them.
    pub frameshifts_within_codons: bool,
    /// Only subjects of these lengths are searched, and count towards E-values.
    pub subject_lengths: Option<std::ops::RangeInclusive<usize>>,
    /// The cost of opening a gap: one of `k` residues costs `gap_open + k * gap_extend`.
    pub gap_open: Option<i32>,
    /// The cost of each residue of a gap.
    pub gap_extend: Option<i32>,
    /// The length of the words that make hot spots.
    pub ktup: Option<usize>,
    /// The highest E-value to report.
    pub max_evalue: Option<f64>,
    /// The most subjects to report for a query.
    pub max_hits: Option<usize>,
    /// Work out E-values as if the library had this many sequences.
    pub library_size: Option<u64>,
    /// Let a shared bias in composition raise a hit's E-value. On by default.
    pub bias_correction: bool,
    /// Mask the query's low-complexity stretches: they start no hit and add nothing to its E-value.
    pub mask_low_complexity: bool,
    /// Mask lower-case residues likewise, in queries and subjects.
    pub mask_lower_case: bool,
    /// The most rounds. After each, a profile is made of the hits for the next to search with.
    pub iterations: usize,
    /// The highest E-value of a hit that goes into a profile. By default 0.002.
    pub inclusion_evalue: Option<f64>,
    /// Take every pair through to Smith-Waterman.
    pub no_gate: bool,
    /// Work out `init1`, `initn` and `opt` for each hit. On by default.
    pub stage_scores: bool,
    /// Worker threads. By default, one for each CPU that the process may use.
    pub threads: Option<usize>,
    /// The instruction set.
    pub simd: Simd,
    #[doc(hidden)]
    pub extras: Extras,
}

impl Options {
    /// Refuses E-values that no hit could be held against.
    pub(crate) fn check_evalues(&self) -> Result<()> {
        let limits = [
            ("the highest E-value", self.max_evalue),
            ("the lowest E-value", self.extras.min_evalue),
            ("the E-value for inclusion", self.inclusion_evalue),
        ];
        match limits.iter().find(|(_, limit)| limit.is_some_and(|e| e.is_nan() || e < 0.0)) {
            Some((name, Some(limit))) => {
                Err(Error::usage(format_args!("{name} is {limit}, but must be zero or more")))
            }
            _ => Ok(()),
        }
    }

    /// Whether each alignment is the best local one of what others have left.
    pub(crate) fn is_local(&self) -> bool {
        self.method.mode() == Mode::Local && self.extras.separate.is_none()
    }

    /// Whether the options need every pair's exact score.
    pub(crate) fn scores_all(&self) -> bool {
        !self.method.is_heuristic()
            || self.no_gate
            || self.extras.histogram
            || self.extras.all_scores
            || self.extras.min_hits > 0
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            method: Method::Fasta,
            scoring: Scoring::Default,
            query_alphabet: None,
            library_alphabet: None,
            strands: Strands::Both,
            genetic_code: 1,
            translate_both: false,
            frameshift_cost: None,
            frameshifts_within_codons: false,
            subject_lengths: None,
            gap_open: None,
            gap_extend: None,
            ktup: None,
            max_evalue: None,
            max_hits: None,
            library_size: None,
            bias_correction: true,
            mask_low_complexity: false,
            mask_lower_case: false,
            extras: Extras::default(),
            iterations: 1,
            inclusion_evalue: None,
            no_gate: false,
            stage_scores: true,
            threads: None,
            simd: Simd::Auto,
        }
    }
}
