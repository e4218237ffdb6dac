//! The reason that a pair was passed or dropped.

use serde::Serialize;

use crate::results::Gate;

/// A score and the threshold that it is held against. Neither is above 255.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub(crate) struct GateScore {
    pub score: i32,
    pub floor: i32,
}

/// What the gates made of a pair. Those that it did not reach are None.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Audit {
    /// The gate that it got to.
    pub stage: Gate,
    pub banded: Option<GateScore>,
    pub ungapped: Option<GateScore>,
    pub seeds: Option<usize>,
}

impl Audit {
    /// Of a pair that has met only the first gate.
    pub(super) fn of_seeds(seeds: Option<usize>) -> Self {
        Self { stage: Gate::Seed, banded: None, ungapped: None, seeds }
    }

    /// Takes the pair to the ungapped gate, and on to `next` if it passes.
    pub(super) fn with_ungapped(self, score: i32, floor: i32, next: Gate) -> Self {
        let stage = if score >= floor { next } else { Gate::Ungapped };
        Self { stage, ungapped: Some(GateScore { score, floor }), ..self }
    }

    /// Takes the pair to the band, and on if it passes.
    pub(super) fn with_band(self, score: i32, floor: i32) -> Self {
        let stage = if score >= floor { Gate::Passed } else { Gate::Band };
        Self { stage, banded: Some(GateScore { score, floor }), ..self }
    }
}
