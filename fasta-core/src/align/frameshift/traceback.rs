//! The path of a frameshift alignment whose score and end are known. A small table is kept
//! whole. A large one is filled backwards within a widening drop, as in [`crate::align::traceback`].

use super::codons::WIDTHS;
use super::{Codon, ShiftAligner};
use crate::align::kept::{MAX_KEPT, StripedTable, column_len, with_cells};
use crate::align::{End, NEVER};
use crate::sequence::Code;
use crate::simd::{Cell, MAX_LANES};

/// The most cells, of one byte each, that are kept at a time. The rest are worked out again.
const MAX_CELLS: usize = 16 << 20;

// The low bits of a cell tell where its H came from: a width's number, or one of these.
const FROM_E: u8 = 3;
const FROM_F: u8 = 4;
const E_EXTENDS: u8 = 8;
const F_EXTENDS: u8 = 16;

/// One step of a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Column {
    /// A residue against so many bases, which are read as this amino acid.
    Pair(usize, Code),
    /// A residue against a gap.
    Residue,
    /// A codon against a gap.
    Codon,
}

/// The columns of the alignment that ends at `end`, each with the residue and the base that it
/// starts at.
pub(crate) fn trace(
    aligner: &ShiftAligner,
    dna: &[Codon],
    end: End,
) -> Vec<(Column, usize, usize)> {
    through_table(aligner, dna, end).unwrap_or_else(|| within(aligner, dna, end, MAX_CELLS))
}

/// Walks back through a table that the vector kernel fills, of the bases that the protein up to the
/// end can span with a few gaps. None if that is too large, or does not hold the alignment.
pub(super) fn through_table(
    aligner: &ShiftAligner,
    dna: &[Codon],
    end: End,
) -> Option<Vec<(Column, usize, usize)>> {
    let ShiftAligner { profile, gaps, codons, backend, .. } = aligner;
    let first = end.subject.saturating_sub(3 * (end.query + end.query / 8 + 32));
    let dna = &dna[first..end.subject];
    if (profile.len() + MAX_LANES) * dna.len() > MAX_KEPT || end.score >= i16::CLIPPED {
        return None;
    }
    with_cells(column_len::<i16>(profile.len(), *backend) * dna.len(), |cells| {
        aligner.keep_table(dna, cells);
        let table = StripedTable::new(cells, profile.len(), *backend);
        let cell = |i: usize, j: usize| if i == 0 || j == 0 { 0 } else { table.cell(i, j - 1) };
        let (mut i, mut j) = (end.query, dna.len());
        (cell(i, j) == end.score).then_some(())?;
        let mut columns = Vec::new();
        while cell(i, j) > 0 {
            let left = cell(i, j);
            let pair = WIDTHS.into_iter().enumerate().find_map(|(number, width)| {
                let (score, read) = codons.score(profile.row(i - 1), dna[j - 1][number]);
                let score = score - if number == 0 { 0 } else { codons.shift };
                (width <= j && cell(i - 1, j - width) + score == left).then_some((width, read))
            });
            if let Some((width, read)) = pair {
                (i, j) = (i - 1, j - width);
                columns.push((Column::Pair(width, read), i, first + j));
                continue;
            }
            let (column, len) = (1..i.max(j)).find_map(|len| {
                let before = i64::from(left) + gaps.cost(len);
                if len < i && i64::from(cell(i - len, j)) == before {
                    Some((Column::Residue, len))
                } else {
                    (3 * len < j && i64::from(cell(i, j - 3 * len)) == before)
                        .then_some((Column::Codon, len))
                }
            })?;
            for _ in 0..len {
                (i, j) = if column == Column::Residue { (i - 1, j) } else { (i, j - 3) };
                columns.push((column, i, first + j));
            }
        }
        columns.reverse();
        Some(columns)
    })
}

pub(super) fn within(
    aligner: &ShiftAligner,
    dna: &[Codon],
    end: End,
    max_cells: usize,
) -> Vec<(Column, usize, usize)> {
    let mut drop = aligner.gaps.first().min(100) + aligner.codons.shift.min(30) + 4;
    if end.score <= 0 {
        return Vec::new();
    }
    loop {
        let mut table = Table {
            aligner,
            dna,
            end,
            drop,
            max_cells,
            cells: Vec::new(),
            rows: Vec::new(),
            saved: Vec::new(),
        };
        if let Some((i, j)) =
            table.fill(Front { row: 0, cells: vec![(0, NEVER)], from: 0, best: 0 }, end.query)
        {
            return table.walk(i, j);
        }
        assert!(drop <= end.score, "with no drop at all, the score is reached");
        drop *= 2;
    }
}

/// Row `i` and column `j` count residues and bases backwards from the end.
struct Table<'a> {
    aligner: &'a ShiftAligner,
    dna: &'a [Codon],
    end: End,
    drop: i32,
    max_cells: usize,
    /// Where each stretch of rows starts. Only the last stretch's cells are kept.
    saved: Vec<Front>,
    cells: Vec<u8>,
    /// For each row, its first column and that column's place in `cells`.
    rows: Vec<(usize, usize)>,
}

/// All that is needed to go on from a row.
#[derive(Clone)]
struct Front {
    row: usize,
    /// H and F, from column `from`.
    cells: Vec<(i32, i32)>,
    from: usize,
    best: i32,
}

impl Table<'_> {
    /// The score and amino acid of the pair that leads into `(i, j)` by the width of this number.
    #[inline(always)]
    fn pair(&self, i: usize, j: usize, width: usize) -> (i32, Code) {
        let ShiftAligner { profile, codons, .. } = self.aligner;
        let symbol = self.dna[self.end.subject + WIDTHS[width] - j - 1][width];
        let (score, code) = codons.score(profile.row(self.end.query - i), symbol);
        (score - if width == 0 { 0 } else { codons.shift }, code)
    }

    /// Fills the rows after `front` up to `last`. Gives the first cell that reaches the score.
    fn fill(&mut self, front: Front, last: usize) -> Option<(usize, usize)> {
        let first = self.aligner.gaps.first();
        let extend = self.aligner.gaps.extend;
        let drop = self.drop;
        let Front { row: start, cells: mut above, mut from, mut best } = front;
        for i in start + 1..=last {
            if i == start + 1 || self.cells.len() > self.max_cells {
                self.saved.push(Front { row: i - 1, cells: above.clone(), from, best });
                self.cells.clear();
                self.rows.clear();
            }
            self.rows.push((from, self.cells.len()));
            let floor = (best - drop).max(1);
            let mut row: Vec<(i32, i32)> = Vec::with_capacity(above.len() + 16);
            let mut gaps = [NEVER; 3];
            let mut last_alive = 0;
            for (k, j) in (from..=self.end.subject).enumerate() {
                if k > above.len() + 3 && k > last_alive + 3 {
                    break;
                }
                let mut h = NEVER;
                let mut trace = 0;
                for (number, width) in WIDTHS.into_iter().enumerate() {
                    let before = above.get(k.wrapping_sub(width)).filter(|cell| cell.0 > NEVER);
                    if let Some(score) = before
                        .map(|cell| cell.0 + self.pair(i, j, number).0)
                        .filter(|&score| score > h)
                    {
                        (h, trace) = (score, number as u8);
                    }
                }
                let left = row.get(k.wrapping_sub(3)).map_or(NEVER, |cell| cell.0);
                let e = &mut gaps[k % 3];
                let (up, f) = above.get(k).copied().unwrap_or((NEVER, NEVER));
                let extends = if *e - extend > left - first { E_EXTENDS } else { 0 }
                    | if f - extend > up - first { F_EXTENDS } else { 0 };
                *e = (*e - extend).max(left - first);
                let f = (f - extend).max(up - first);
                for (score, source) in [(*e, FROM_E), (f, FROM_F)] {
                    if score > h {
                        (h, trace) = (score, source);
                    }
                }
                self.cells.push(trace | extends);
                if h == self.end.score {
                    return Some((i, j));
                }
                if h >= floor {
                    (best, last_alive) = (best.max(h), k);
                }
                row.push(if h >= floor { (h, f) } else { (NEVER, NEVER) });
            }
            let dead = row.iter().position(|cell| cell.0 > NEVER)?;
            (above, from) = (row[dead..=last_alive].to_vec(), from + dead);
        }
        None
    }

    /// The columns from a cell back to the origin, which is forwards along the sequences.
    fn walk(&mut self, mut i: usize, mut j: usize) -> Vec<(Column, usize, usize)> {
        let mut columns = Vec::new();
        let mut in_gap = None;
        while i > 0 {
            if self.saved.last().is_some_and(|front| front.row == i) {
                self.saved.pop();
                let front = self.saved.pop().expect("the stretch before");
                self.fill(front, i);
            }
            let (from, start) = self.rows[i - 1 - self.saved.last().map_or(0, |front| front.row)];
            let trace = self.cells[start + j - from];
            let source = in_gap.unwrap_or(trace & 7);
            let (column, extends, residues, bases) = match source {
                FROM_E => (Column::Codon, E_EXTENDS, 0, 3),
                FROM_F => (Column::Residue, F_EXTENDS, 1, 0),
                number => {
                    let width = WIDTHS[usize::from(number)];
                    (Column::Pair(width, self.pair(i, j, number.into()).1), 0, 1, width)
                }
            };
            columns.push((column, self.end.query - i, self.end.subject - j));
            in_gap = (trace & extends != 0).then_some(source);
            (i, j) = (i - residues, j - bases);
        }
        columns
    }
}
