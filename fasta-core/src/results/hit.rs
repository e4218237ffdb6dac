//! A subject and its alignments with the query.

use serde::{Deserialize, Serialize};

use super::alignment::{Alignment, Rank, Significance};
use crate::sequence::Label;

/// A library sequence that is like the query.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Hit {
    pub(crate) subject: Label,
    pub(crate) alignments: Vec<Alignment>,
    /// In an iterated search, the round in which it was first good enough for a profile.
    #[serde(default)]
    pub(crate) round: Option<usize>,
    /// The most that it competes with for a place among the best. Only `--fast` sets one.
    #[serde(default)]
    pub(crate) allowance: Option<Significance>,
}

impl Hit {
    pub(crate) fn new(subject: Label, alignments: Vec<Alignment>) -> Self {
        Self { subject, alignments, round: None, allowance: None }
    }

    /// The rank with which it competes.
    pub(crate) fn standing(&self) -> Rank {
        let own = self.best().rank();
        self.allowance.map_or(own, |allowance| Rank(own.0.max(allowance.ln_evalue), own.1))
    }

    /// The bit score with which it competes or, without statistics, its raw score.
    pub(crate) fn standing_merit(&self) -> f64 {
        self.best().merit().min(self.allowance.map_or(f64::INFINITY, |allowance| allowance.bits))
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
