//! What a search found for one query.

use serde::{Deserialize, Serialize};

use super::alignment::Alignment;
use super::counts::Counts;
use super::parameters::Parameters;
use crate::library::Size;
use crate::sequence::Label;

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
    pub(crate) histogram: Vec<Bar>,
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

/// The pairs that scored from `from` up to the next bar's. The first and last are open-ended.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Bar {
    pub from: i32,
    pub observed: u64,
    pub expected: Option<f64>,
}
