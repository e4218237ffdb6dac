//! A path with the score of each column, so that any part of it can be judged by itself.

use std::ops::Range;

use super::{Path, Step};
use crate::scoring::{Gaps, Profile};
use crate::sequence::{Code, PAD};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Column {
    pub step: Step,
    /// The subject's residue, if the column has one.
    pub residue: Code,
    /// How far it moves along the subject: by one residue or none, or by a codon of 2 to 4 bases.
    pub width: u8,
    /// The first column of a gap pays for opening it.
    pub score: i32,
}

/// Where frames can shift, the protein is the query here and the DNA is the subject.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct ScoredPath {
    pub score: i32,
    pub query: Range<usize>,
    pub subject: Range<usize>,
    pub columns: Vec<Column>,
}

impl ScoredPath {
    /// `subject` holds the residues that the path spans.
    pub fn new(path: &Path, query: &Profile, subject: &[Code], gaps: Gaps) -> Self {
        let mut columns = Vec::with_capacity(path.steps.len());
        let (mut i, mut j) = (path.query.start, 0);
        for run in path.steps.chunk_by(|a, b| a == b) {
            let (step, len) = (run[0], run.len());
            let in_gap = |k: usize| if k == 0 { -gaps.first() } else { -gaps.extend };
            let column = |residue, width, score| Column { step, residue, width, score };
            match step {
                Step::Pair => columns.extend(
                    (i..).zip(&subject[j..][..len]).map(|(i, &b)| column(b, 1, query.score(i, b))),
                ),
                Step::Query => columns.extend((0..len).map(|k| column(PAD, 0, in_gap(k)))),
                Step::Subject => {
                    columns.extend((0..len).map(|k| column(subject[j + k], 1, in_gap(k))));
                }
            }
            i += if step == Step::Subject { 0 } else { len };
            j += if step == Step::Query { 0 } else { len };
        }
        Self::starting_at([path.query.start, path.subject.start], columns)
    }

    pub fn starting_at([i, j]: [usize; 2], columns: Vec<Column>) -> Self {
        let [rows, across] = extent(&columns);
        let score = columns.iter().map(|column| i64::from(column.score)).sum::<i64>();
        let score = score.clamp(i32::MIN.into(), i32::MAX.into()) as i32;
        Self { score, query: i..i + rows, subject: j..j + across, columns }
    }

    /// Each column with the query and subject positions that it starts from.
    pub fn cells(&self) -> impl Iterator<Item = (Column, usize, usize)> + '_ {
        let (mut i, mut j) = (self.query.start, self.subject.start);
        self.columns.iter().map(move |&column| {
            let cell = (column, i, j);
            i += usize::from(column.step != Step::Subject);
            j += usize::from(column.width);
            cell
        })
    }

    /// The query position and the subject residue of each aligned pair.
    pub fn pairs(&self) -> Vec<(usize, Code)> {
        let mut pairs = Vec::with_capacity(self.columns.len());
        let mut i = self.query.start;
        for run in self.columns.chunk_by(|a, b| a.step == b.step) {
            if run[0].step == Step::Pair {
                pairs.extend(
                    run.iter().enumerate().map(|(offset, column)| (i + offset, column.residue)),
                );
            }
            i += if run[0].step == Step::Subject { 0 } else { run.len() };
        }
        pairs
    }

    /// The paths of some `ranges` of its columns, which are in order and do not overlap.
    pub fn parts(&self, ranges: &[Range<usize>]) -> Vec<Self> {
        let (mut at, mut passed) = ([self.query.start, self.subject.start], 0);
        let part = |range: &Range<usize>| {
            let skipped = extent(&self.columns[passed..range.start]);
            let start = [at[0] + skipped[0], at[1] + skipped[1]];
            let part = Self::starting_at(start, self.columns[range.clone()].to_vec());
            (at, passed) = ([part.query.end, part.subject.end], range.end);
            part
        };
        ranges.iter().map(part).collect()
    }

    /// Adds the pairs with positive scores that lie next to its ends, between the cells `first`
    /// and `last`. It must have no frameshifts.
    pub fn lengthen(
        &mut self,
        query: &Profile,
        subject: &[Code],
        first: [usize; 2],
        last: [usize; 2],
    ) {
        let pair = |(i, j): (usize, usize)| {
            let score = query.score(i, subject[j]);
            (score > 0).then_some(Column { step: Step::Pair, residue: subject[j], width: 1, score })
        };
        let before = (first[0]..self.query.start).rev().zip((first[1]..self.subject.start).rev());
        let before: Vec<_> = before.map_while(pair).collect();
        let after = (self.query.end..last[0]).zip(self.subject.end..last[1]);
        let after: Vec<_> = after.map_while(pair).collect();
        if !before.is_empty() || !after.is_empty() {
            let start = [self.query.start - before.len(), self.subject.start - before.len()];
            let columns =
                before.into_iter().rev().chain(self.columns.drain(..)).chain(after).collect();
            *self = Self::starting_at(start, columns);
        }
    }

    /// Its steps, if it has no frameshifts.
    pub fn path(&self) -> Path {
        Path {
            score: self.score,
            query: self.query.clone(),
            subject: self.subject.clone(),
            steps: self.columns.iter().map(|column| column.step).collect(),
        }
    }
}

/// How far `columns` move along the query and along the subject.
fn extent(columns: &[Column]) -> [usize; 2] {
    let rows = columns.iter().filter(|column| column.step != Step::Subject).count();
    [rows, columns.iter().map(|column| usize::from(column.width)).sum()]
}
