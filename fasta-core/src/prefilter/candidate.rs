//! What a prefilter hands on.

use crate::chunk::Region;
use crate::results::{Counts, Gate};

/// A place where a pair looks related.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Seed {
    /// The subject's position less the query's.
    pub diagonal: isize,
    /// A position of the query, less than 16 from what made the seed.
    pub row: usize,
    /// The best score that the gates saw there, up to 255.
    pub score: u8,
}

/// A view of a query and a region of the library that are worth aligning.
#[derive(Debug)]
pub(crate) struct Candidate {
    pub view: usize,
    pub region: Region,
    /// Empty if the prefilter does not tell where the match is.
    pub seeds: Vec<Seed>,
    /// A guess at its score, or zero. It only decides how and when the pair is aligned.
    pub estimate: i32,
}

/// What a prefilter chose for one query in one chunk.
pub(crate) enum Selection {
    /// The query has no gates.
    Everything,
    Chosen(Chosen),
}

#[derive(Default)]
pub(crate) struct Chosen {
    pub candidates: Vec<Candidate>,
    pub counts: Counts,
}

impl Chosen {
    pub(super) fn append(&mut self, mut other: Self) {
        self.candidates.append(&mut other.candidates);
        self.counts.add(other.counts);
    }
}

/// What one kind of prefilter made of the windows of a layout.
pub(super) struct Outcome {
    /// The gate that each window got to.
    pub gates: Vec<Gate>,
    /// Seeds with their windows, in the order of the windows.
    pub seeds: Vec<(usize, Seed)>,
}

impl From<Vec<Gate>> for Outcome {
    fn from(gates: Vec<Gate>) -> Self {
        Self { gates, seeds: Vec::new() }
    }
}
