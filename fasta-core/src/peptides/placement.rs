//! What is found for a set in one subject.

use crate::sequence::Code;

/// One peptide on the subject.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Placement {
    /// Its first position there.
    pub start: usize,
    pub residues: Vec<Code>,
    pub score: i32,
}

/// Placements that do not overlap, in the order of the subject.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Joined {
    pub placements: Vec<Placement>,
    /// ln of the chance that an unrelated subject of this length does as well.
    pub ln_p: f64,
}
