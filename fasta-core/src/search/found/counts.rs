//! The stages at which pairs are dropped, and how many get to each.

use serde::{Deserialize, Serialize};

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
