//! A subject and its alignments with the query.

use serde::{Deserialize, Serialize};

use super::alignment::Alignment;
use crate::sequence::Label;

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
