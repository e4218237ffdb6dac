//! A set of peptides, ready to be placed.

use super::linked::Linked;
use super::mixture::{MOST_PEPTIDES, Mixture};
use super::placement::Joined;
use super::places::Subject;
use crate::scoring::Matrix;
use crate::sequence::{Code, Composition};
use crate::simd::Backend;

/// How the peptides of a set belong together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SetKind {
    Unordered,
    Ordered,
    Mixed,
}

/// A longer peptide is better served by an alignment with gaps, and its shortfalls outgrow a byte.
const LONGEST_PEPTIDE: usize = 200;

pub(crate) enum PeptideSet {
    Linked(Linked),
    Mixture(Mixture),
}

impl PeptideSet {
    /// `background` is what unrelated subjects are made of. The error says what is wrong with the set.
    pub fn new(
        kind: SetKind,
        peptides: &[&[Code]],
        matrix: &Matrix,
        background: &Composition,
    ) -> Result<Self, String> {
        if let Some(long) = peptides.iter().find(|peptide| peptide.len() > LONGEST_PEPTIDE) {
            return Err(format!(
                "it has a piece of {} residues, and the limit is {LONGEST_PEPTIDE}; commas part the pieces",
                long.len()
            ));
        }
        match kind {
            SetKind::Mixed if peptides.len() > MOST_PEPTIDES => Err(format!(
                "it has {} peptides, and a mixture may have {MOST_PEPTIDES}",
                peptides.len()
            )),
            SetKind::Mixed => Ok(Self::Mixture(Mixture::new(peptides, matrix, background))),
            _ => Ok(Self::Linked(Linked::new(
                peptides,
                kind == SetKind::Ordered,
                matrix,
                background,
            ))),
        }
    }

    /// The best placements on a subject, if any counts. Those with an ln P above `limit` may be
    /// left out.
    pub fn join(&self, subject: &mut Subject, limit: f64, backend: Backend) -> Option<Joined> {
        match self {
            Self::Linked(linked) => linked.join(subject, limit, backend),
            Self::Mixture(mixture) => mixture.join(subject, backend),
        }
    }
}
