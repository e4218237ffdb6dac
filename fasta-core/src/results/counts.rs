//! The gates at which a prefilter drops pairs, and how many get to each.

use serde::{Deserialize, Serialize};

/// The gates at which a pair can be dropped, in order. Formats that programs read name each after
/// the stage of the FASTA method that it stands in for.
///
/// As the outcome for a pair, it is the gate at which the pair stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Gate {
    /// The pair needs a seed.
    #[serde(rename = "runs")]
    Seed,
    /// It needs an ungapped segment that scores enough.
    #[serde(rename = "init1")]
    Ungapped,
    /// It needs a banded alignment that scores enough.
    #[serde(rename = "opt")]
    Band,
    /// Its exact score needs an E-value within the cut-off.
    #[serde(rename = "score")]
    Passed,
}

impl Gate {
    /// The stage of the FASTA method that the gate stands in for.
    pub fn name(self) -> &'static str {
        ["runs", "init1", "opt", "score"][self as usize]
    }
}

/// How many pairs entered each [`Gate`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Counts(pub [u64; 4]);

impl Counts {
    /// Counts pairs by the stage that each got to.
    pub fn of(stages: impl IntoIterator<Item = Gate>) -> Self {
        let mut ended = [0; 4];
        stages.into_iter().for_each(|stage| ended[stage as usize] += 1);
        Self(std::array::from_fn(|stage| ended[stage..].iter().sum()))
    }

    pub fn add(&mut self, other: Self) {
        self.0.iter_mut().zip(other.0).for_each(|(count, more)| *count += more);
    }

    pub fn entered(&self, stage: Gate) -> u64 {
        self.0[stage as usize]
    }
}
