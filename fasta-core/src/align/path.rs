//! An alignment as a path through the table.

use std::ops::Range;

/// One column of an alignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Step {
    /// A residue of each.
    Pair,
    /// A query residue against a gap.
    Query,
    /// A subject residue against a gap.
    Subject,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Path {
    pub score: i32,
    pub query: Range<usize>,
    pub subject: Range<usize>,
    pub steps: Vec<Step>,
}

impl Path {
    /// The same path, shifted by `rows` query residues and `columns` subject residues.
    pub fn moved(self, rows: usize, columns: usize) -> Self {
        Self {
            query: rows + self.query.start..rows + self.query.end,
            subject: columns + self.subject.start..columns + self.subject.end,
            ..self
        }
    }

    /// Each step with the query and subject positions that it starts from.
    pub fn cells(&self) -> impl Iterator<Item = (Step, usize, usize)> + '_ {
        let (mut i, mut j) = (self.query.start, self.subject.start);
        self.steps.iter().map(move |&step| {
            let cell = (step, i, j);
            i += usize::from(step != Step::Subject);
            j += usize::from(step != Step::Query);
            cell
        })
    }

    /// Its runs of pairs: the stretch of the query and that of the subject.
    pub fn blocks(&self) -> Vec<[Range<usize>; 2]> {
        let (mut i, mut j) = (self.query.start, self.subject.start);
        let mut blocks = Vec::new();
        for run in self.steps.chunk_by(|a, b| a == b) {
            blocks.extend((run[0] == Step::Pair).then_some([i..i + run.len(), j..j + run.len()]));
            i += if run[0] == Step::Subject { 0 } else { run.len() };
            j += if run[0] == Step::Query { 0 } else { run.len() };
        }
        blocks
    }

    /// The positions of the residues that are paired.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        self.cells().filter(|cell| cell.0 == Step::Pair).map(|(_, i, j)| (i, j))
    }
}
