//! What scoring a pair has shown of its best alignment, before that is traced.

use super::End;
use super::lane_set::STEP;

/// A `reach` is the number of the subject's residues up to the alignment's end, rounded up to whole
/// steps of the kernel that scores many subjects at once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Peak {
    /// The pair is traced without being scored first.
    Unscored,
    /// Its score is under the least that was asked for.
    TooLow,
    /// An upper bound, which is nearly always the score.
    AtMost {
        score: i32,
        reach: Option<usize>,
    },
    Exactly {
        score: i32,
        reach: Option<usize>,
        end: Option<End>,
    },
}

impl Peak {
    /// An upper bound with no word on where the alignment ends.
    pub fn at_most(score: i32) -> Self {
        Self::AtMost { score, reach: None }
    }

    /// The score or its upper bound, if the pair has one.
    pub fn score(self) -> Option<i32> {
        match self {
            Self::Unscored | Self::TooLow => None,
            Self::AtMost { score, .. } | Self::Exactly { score, .. } => Some(score),
        }
    }

    pub fn end(self) -> Option<End> {
        if let Self::Exactly { end, .. } = self { end } else { None }
    }

    pub(super) fn reach(self) -> Option<usize> {
        match self {
            Self::Unscored | Self::TooLow => None,
            Self::AtMost { reach, .. } | Self::Exactly { reach, .. } => reach,
        }
    }

    /// The same, or [`Self::TooLow`] if it is under `least`.
    pub fn at_least(self, least: i32) -> Self {
        if self.score().is_some_and(|score| score < least) { Self::TooLow } else { self }
    }
}

impl From<End> for Peak {
    fn from(end: End) -> Self {
        let reach = Some(end.subject.next_multiple_of(STEP));
        Self::Exactly { score: end.score, reach, end: Some(end) }
    }
}
