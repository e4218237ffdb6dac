//! An alignment's path: what each column does, and what any part of it scores.

use std::ops::Range;

use super::alignment::{Alignment, mark};
use super::side::Side;
use crate::align::Block;
use crate::align::trim::LONG_GAP;
use crate::scoring::Gaps;
use crate::sequence::{Code, code};

impl Alignment {
    /// Each column as SAM has it: `M` is a pair, `I` a query residue that the subject lacks, and
    /// `D` the reverse. `F` and `R` are the frameshifts `/` and `\`, and `N` is a residue of the
    /// subject between two peptides of a set.
    pub(crate) fn operations(&self) -> impl Iterator<Item = char> + '_ {
        (0..self.marks.len()).map(|column| self.operation(column))
    }

    fn operation(&self, column: usize) -> char {
        let letter = |side: &Side| side.row.as_bytes().get(column).copied();
        match (self.marks.as_bytes()[column], letter(&self.query), letter(&self.subject)) {
            (mark::BETWEEN, ..) => 'N',
            (_, Some(b'/'), _) | (_, _, Some(b'/')) => 'F',
            (_, Some(b'\\'), _) | (_, _, Some(b'\\')) => 'R',
            (mark::GAP_IN_QUERY, ..) | (_, Some(b'-'), _) => 'D',
            (mark::GAP, ..) | (_, _, Some(b'-')) => 'I',
            _ => 'M',
        }
    }

    /// The runs of equal [operations](Self::operations), with their lengths. Pairs are passed over
    /// without a look at each.
    fn runs(&self) -> Vec<(usize, char)> {
        let marks = self.marks.as_bytes();
        let mut runs: Vec<(usize, char)> = Vec::new();
        let mut passed = 0;
        for column in memchr::memchr3_iter(mark::GAP, mark::GAP_IN_QUERY, mark::BETWEEN, marks) {
            runs.extend((column > passed).then_some((column - passed, 'M')));
            match (runs.last_mut(), self.operation(column)) {
                (Some((len, last)), operation) if *last == operation => *len += 1,
                (_, operation) => runs.push((1, operation)),
            }
            passed = column + 1;
        }
        runs.extend((marks.len() > passed).then_some((marks.len() - passed, 'M')));
        runs
    }

    /// The path as a CIGAR string, such as `12M2D30M`. `I` is a query residue that the subject
    /// lacks and `D` the reverse; `F` and `R` are frameshifts of one base less and one more.
    /// `N` lies between two peptides of a set.
    pub fn cigar(&self) -> String {
        cigar_of(self.operations())
    }

    /// The number of columns in which a residue stands against a gap.
    pub fn gaps(&self) -> usize {
        self.operations().filter(|operation| matches!(operation, 'I' | 'D')).count()
    }

    /// The number of gaps, however long each is.
    pub fn gap_openings(&self) -> usize {
        self.runs().iter().filter(|(_, operation)| matches!(operation, 'I' | 'D')).count()
    }

    /// Its runs of aligned pairs, each as a range of the query and one of the subject.
    pub(crate) fn blocks(&self) -> Vec<Block> {
        let sides = [&self.query, &self.subject];
        // How far along each row the next run starts, in the units of its range.
        let mut passed = [0usize; 2];
        let mut blocks = Vec::new();
        for (len, operation) in self.runs() {
            let stretches = [0, 1].map(|number| {
                let (side, start) = (sides[number], passed[number]);
                let unit = if side.frame.is_some() { 3 } else { 1 };
                passed[number] = match (operation, number) {
                    ('M', _) | ('I', 0) | ('D' | 'N', 1) => start + unit * len,
                    ('F', _) if unit == 3 => start.saturating_sub(len),
                    ('R', _) if unit == 3 => start + len,
                    _ => start,
                };
                let [from, to] = [start, passed[number]].map(|at| at.min(side.range.len()));
                match side.is_reverse {
                    true => side.range.end - to..side.range.end - from,
                    false => side.range.start + from..side.range.start + to,
                }
            });
            blocks.extend((operation == 'M').then_some(stretches));
        }
        blocks
    }

    /// Its stretches between frameshifts, each from a pair to a pair and with the scores of the whole.
    pub(crate) fn between_frameshifts(&self) -> Vec<Self> {
        let operations: Vec<_> = self.operations().collect();
        if !operations.iter().any(|operation| matches!(operation, 'F' | 'R')) {
            return vec![self.clone()];
        }
        let (mut blocks, mut start) = (self.blocks().into_iter(), 0);
        let mut pieces = Vec::new();
        for piece in operations.split(|operation| matches!(operation, 'F' | 'R')) {
            let runs = piece.chunk_by(|a, b| a == b).filter(|run| run[0] == 'M').count();
            let own: Vec<_> = blocks.by_ref().take(runs).collect();
            let is_pair = |operation: &char| *operation == 'M';
            if let Some((first, last)) =
                piece.iter().position(is_pair).zip(piece.iter().rposition(is_pair))
            {
                let (mut part, columns) = (self.clone(), start + first..=start + last);
                for (number, side) in [&mut part.query, &mut part.subject].into_iter().enumerate() {
                    let [a, b] = [&own[0][number], &own[runs - 1][number]];
                    side.range = a.start.min(b.start)..a.end.max(b.end);
                    side.row = side.row[columns.clone()].into();
                }
                part.marks = self.marks[columns].into();
                pieces.push(part);
            }
            start += piece.len() + 1;
        }
        pieces
    }

    /// The stretches of the query that it covers, which are all that it spans but its long gaps.
    pub(crate) fn covered_in_query(&self) -> Vec<Range<usize>> {
        let long_gap = LONG_GAP * if self.query.frame.is_some() { 3 } else { 1 };
        let mut ranges: Vec<_> = self.blocks().into_iter().map(|[query, _]| query).collect();
        ranges.sort_unstable_by_key(|range| range.start);
        ranges.dedup_by(|next, before| {
            let is_near = next.start < before.end + long_gap;
            before.end = if is_near { next.end } else { before.end };
            is_near
        });
        ranges
    }

    /// What each column adds to the score, so that any part of the alignment can be scored.
    /// `pair` is given the number of query residues before a column, and its two residues.
    pub(crate) fn column_scores(
        &self,
        pair: impl Fn(usize, Code, Code) -> i32,
        gaps: Gaps,
        frameshift_cost: i32,
    ) -> Vec<i32> {
        let mut query_residues = 0;
        let mut previous = 'M';
        let score = |(operation, (query, subject, _))| {
            let score = match operation {
                'M' => pair(query_residues, code(query), code(subject)),
                'N' => 0,
                'F' | 'R' => -frameshift_cost,
                _ if operation == previous => -gaps.extend,
                _ => -gaps.first(),
            };
            query_residues += usize::from(matches!(operation, 'M' | 'I'));
            previous = operation;
            score
        };
        self.operations().zip(self.columns()).map(score).collect()
    }
}

/// Runs of equal `symbols`, with their lengths.
pub(crate) fn runs(symbols: impl Iterator<Item = char>) -> Vec<(usize, char)> {
    let mut runs: Vec<(usize, char)> = Vec::new();
    for symbol in symbols {
        match runs.last_mut() {
            Some((len, last)) if *last == symbol => *len += 1,
            _ => runs.push((1, symbol)),
        }
    }
    runs
}

/// Runs as their length and then their symbol.
pub(crate) fn cigar_of(symbols: impl Iterator<Item = char>) -> String {
    runs(symbols).iter().map(|(len, symbol)| format!("{len}{symbol}")).collect()
}
