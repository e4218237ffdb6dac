//! What a result's alignments were scored with, so that any part of one can be scored afterwards.

use super::alignment::Alignment;
use crate::scoring::pssm::Pssm;
use crate::scoring::{Gaps, Matrix};
use crate::sequence::{Code, code};

#[derive(Clone, Debug)]
pub(crate) struct Scorer {
    pub matrix: Matrix,
    pub pssm: Option<Pssm>,
    pub gaps: Gaps,
    pub frameshift_cost: i32,
}

impl Scorer {
    /// The score of two residues, of which the query's is at `position`, from 0.
    pub fn pair(&self, position: usize, query: Code, subject: Code) -> i32 {
        let plain = &self.matrix.rows[usize::from(query)];
        let pssm = self.pssm.as_ref().filter(|pssm| position < pssm.residues.len());
        let row = match pssm {
            Some(pssm) if code(pssm.residues[position]) == query => pssm.row(position, plain),
            _ => *plain,
        };
        row[usize::from(subject)].into()
    }

    /// What each column adds to the score. DNA must have its query turned, as it had in the search.
    pub fn columns(&self, alignment: &Alignment) -> Vec<i32> {
        let start = alignment.query.range.start;
        let pair = |before, query, subject| self.pair(start + before, query, subject);
        alignment.column_scores(pair, self.gaps, self.frameshift_cost)
    }
}
