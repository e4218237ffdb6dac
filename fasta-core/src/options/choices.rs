//! The values that options can have.

use serde::{Deserialize, Serialize};

use crate::align::Mode;
use crate::peptides::SetKind;
use crate::scoring::pssm::Pssm;
use crate::sequence::Code;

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
    /// The FASTA method as published: every pair gets `init1` and `initn`, those with a high `initn`
    /// get the band, and those with a high `opt` get Smith-Waterman.
    Classic,
    /// The query is short peptides in unknown order, parted by commas.
    Fasts,
    /// The query is peptides or oligonucleotides in their order, parted by commas.
    Fastm,
    /// The query is a mixture from Edman degradation: each position's residues are known, but not
    /// which peptide has which.
    Fastf,
}

impl Method {
    /// What its queries are, if they are sets of peptides.
    pub(crate) fn set_kind(self) -> Option<SetKind> {
        match self {
            Self::Fasts => Some(SetKind::Unordered),
            Self::Fastm => Some(SetKind::Ordered),
            Self::Fastf => Some(SetKind::Mixed),
            _ => None,
        }
    }

    pub(crate) fn is_heuristic(self) -> bool {
        matches!(self, Self::Fasta | Self::Blast | Self::Classic)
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

/// The highest E-value of a further alignment to a subject. It is never above the best one's limit.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum FurtherAlignments {
    /// The same as for the best.
    #[default]
    Same,
    /// The best one's limit, divided by this.
    Divided(f64),
    /// This. With zero, there are none.
    UpTo(f64),
}

/// The score that puts a query's hits in order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum RankBy {
    /// The E-value of the Smith-Waterman score.
    #[default]
    Score,
    /// The best ungapped segment.
    Init1,
    /// The best chain of segments.
    Initn,
    /// The best alignment in the band.
    Opt,
    /// The raw score, as in ggsearch36. It is no part of the API.
    #[doc(hidden)]
    Raw,
}

/// What queries are scored with in their first round.
#[derive(Clone, Debug)]
pub struct StartProfile(pub(crate) Origin);

#[derive(Clone, Debug)]
pub(crate) enum Origin {
    /// Each with the one that has its residues. They are from the file of this name.
    Profiles(String, Vec<Pssm>),
    /// What other sequences have at the query's residues.
    Aligned(Vec<Vec<Code>>),
}
