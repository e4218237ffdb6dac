//! The path of a frameshift alignment whose score and end are known.
//!
//! The vector kernel fills the table before the end, and the path is walked back through it. A table
//! that is too large to keep is filled twice: once to note the state at the start of each block of
//! columns, and then block by block from the last.

use super::codons::{Codon, WIDTHS};
use super::kernel::{Advance, Front, ShiftAligner};
use crate::align::kept::{MAX_KEPT, StripedTable, column_len, with_cells};
use crate::align::{self, End, ScoredPath, Step};
use crate::sequence::{Code, PAD};
use crate::simd::{Cell, Kernel};

/// A pair looks back over this many columns, which each block therefore shares with the one before.
const LOOK_BACK: usize = 5;

/// One step of a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Column {
    /// A residue against this many bases, which are read as this amino acid.
    Pair(usize, Code),
    /// A residue against a gap.
    Residue,
    /// A codon against a gap.
    Codon,
}

/// The alignment that ends at `end`.
pub(crate) fn scored_path(aligner: &ShiftAligner, dna: &[Codon], end: End) -> ScoredPath {
    let ShiftAligner { profile, gaps, codons, .. } = aligner;
    let traced = within(aligner, dna, end, MAX_KEPT / 2);
    let mut previous = None;
    let scored = |&(column, i, j): &(Column, usize, usize)| {
        let goes_on = previous.replace(column) == Some(column);
        let in_gap = if goes_on { -gaps.extend } else { -gaps.first() };
        let (step, width, (score, residue)) = match column {
            Column::Pair(width, _) => {
                (Step::Pair, width, codons.pair(profile.row(i), dna[j + width - 1], width))
            }
            Column::Residue => (Step::Query, 0, (in_gap, PAD)),
            Column::Codon => (Step::Subject, 3, (in_gap, codons.plain(dna[j + 2]))),
        };
        align::Column { step, residue, width: width as u8, score }
    };
    let start = traced.first().map_or([0, 0], |&(_, i, j)| [i, j]);
    ScoredPath::starting_at(start, traced.iter().map(scored).collect())
}

/// The columns of the alignment that ends at `end`, each with the residue and the base that it
/// starts at. Tries ever larger rectangles before the end, until one holds an alignment with its score.
pub(super) fn within(
    aligner: &ShiftAligner,
    dna: &[Codon],
    end: End,
    max_cells: usize,
) -> Vec<(Column, usize, usize)> {
    if end.score <= 0 {
        return Vec::new();
    }
    let mut residues = 64 + end.score as usize;
    loop {
        let rows = end.query.saturating_sub(residues)..end.query;
        let first_base = end.subject.saturating_sub(3 * (residues.min(end.query) + residues / 8));
        let is_whole = rows.start == 0 && first_base == 0;
        let part = aligner.of_rows(rows.clone());
        let dna = &dna[first_base..end.subject];
        let found = match end.score < i16::CLIPPED {
            true => walk::<i16>(&part, dna, end.score, max_cells),
            false => walk::<i32>(&part, dna, end.score, max_cells),
        };
        if let Some(columns) = found {
            return columns
                .into_iter()
                .rev()
                .map(|(column, i, j)| (column, rows.start + i, first_base + j))
                .collect();
        }
        assert!(!is_whole, "the whole table reaches the score");
        residues *= 4;
    }
}

/// The columns from the last corner of the table back, if that cell has `score`.
fn walk<C: Cell + bytemuck::Pod>(
    aligner: &ShiftAligner,
    dna: &[Codon],
    score: i32,
    max_cells: usize,
) -> Option<Vec<(Column, usize, usize)>>
where
    for<'a> Advance<'a, C>: Kernel,
{
    let rows = aligner.profile.len();
    let column = column_len::<C>(rows, aligner.backend);
    let block = (max_cells / column).max(2 * LOOK_BACK);
    let starts: Vec<_> = (0..dna.len().saturating_sub(LOOK_BACK).max(1)).step_by(block).collect();
    let mut fronts = vec![Front::<C>::new(aligner)];
    for pair in starts.windows(2) {
        let mut front = fronts[fronts.len() - 1].clone();
        aligner.backend.run(Advance {
            aligner,
            front: &mut front,
            dna: &dna[pair[0]..pair[1]],
            kept: &mut [],
        });
        fronts.push(front);
    }
    let mut walker =
        Walker { aligner, dna, i: rows, j: dna.len(), left: score, gap: 0, columns: Vec::new() };
    for (start, mut front) in starts.into_iter().zip(fronts).rev() {
        let dna = &dna[start..walker.j];
        let is_first = walker.j == walker.dna.len() && walker.columns.is_empty();
        with_cells(column * dna.len(), |kept: &mut [C]| {
            aligner.backend.run(Advance { aligner, front: &mut front, dna, kept });
            let table = StripedTable::new(kept, rows, aligner.backend);
            let cell = |i: usize, j: usize| {
                if i == 0 || j == 0 { 0 } else { table.cell(i, j - start - 1) }
            };
            (!is_first || cell(rows, walker.j) == score)
                .then(|| walker.walk(cell, if start == 0 { 0 } else { start + LOOK_BACK }))
        })?;
        if walker.left == 0 {
            break;
        }
    }
    Some(walker.columns)
}

struct Walker<'a> {
    aligner: &'a ShiftAligner,
    dna: &'a [Codon],
    /// The residues and the bases before the part that has been walked.
    i: usize,
    j: usize,
    /// The score of what comes before that part and before the gap.
    left: i32,
    /// The codons so far of a gap whose start has not been reached.
    gap: usize,
    columns: Vec<(Column, usize, usize)>,
}

impl Walker<'_> {
    /// Goes back until the score is used up, or only `stop` bases are left. It prefers a pair, then a
    /// gap in the DNA, and a short gap to a long one.
    fn walk(&mut self, cell: impl Fn(usize, usize) -> i32, stop: usize) {
        let ShiftAligner { profile, gaps, codons, .. } = self.aligner;
        while self.left > 0 && self.j > stop {
            let Self { i, j, left, .. } = *self;
            let before_gap = |len: usize| i64::from(left) + gaps.cost(len);
            if self.gap == 0 {
                let pair = WIDTHS.into_iter().find_map(|width| {
                    let (score, read) = codons.pair(profile.row(i - 1), self.dna[j - 1], width);
                    (width <= j && cell(i - 1, j - width) + score == left)
                        .then_some((width, read, score))
                });
                if let Some((width, read, score)) = pair {
                    (self.i, self.j, self.left) = (i - 1, j - width, left - score);
                    self.columns.push((Column::Pair(width, read), self.i, self.j));
                    continue;
                }
                if let Some(len) =
                    (1..i).find(|&len| i64::from(cell(i - len, j)) == before_gap(len))
                {
                    self.columns.extend((i - len..i).rev().map(|row| (Column::Residue, row, j)));
                    self.i -= len;
                    self.left = before_gap(len) as i32;
                    continue;
                }
            }
            self.j -= 3;
            self.gap += 1;
            self.columns.push((Column::Codon, i, self.j));
            if i64::from(cell(i, self.j)) == before_gap(self.gap) {
                self.left = before_gap(std::mem::take(&mut self.gap)) as i32;
            }
        }
    }
}
