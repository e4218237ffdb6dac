//! Local alignments in falling order of score, no two of which pair the same residues (Waterman and
//! Eggert 1987), for tables that are too large to keep.
//!
//! The table is cut into square tiles, of which only the edges are kept. A tile is filled again from
//! them to trace a path, or when taking a path has changed it. [`super::table`] is the reference.

use std::cmp::Reverse;

use super::linear::Grid;
use super::{Path, Step};
use crate::sequence::CODES;

/// The most cells. Their edges take 940 MB.
pub(crate) const MAX_CELLS: usize = 10_000_000_000;

const TILE: usize = if cfg!(test) { 8 } else { 256 };

const STEPS: [Step; 3] = [Step::Pair, Step::Query, Step::Subject];

/// The best score into a cell by each of [`STEPS`], or zero.
type Cell = [i32; 3];

#[derive(Clone, Default)]
struct Tile {
    /// Its best score, and the first row and column that have it.
    best: (i32, Reverse<[usize; 2]>),
    is_current: bool,
    /// The rows and columns of its pairs that are taken, in order.
    taken: Vec<[usize; 2]>,
}

pub(crate) struct SeparatePaths<'a> {
    grid: &'a Grid<'a>,
    /// Every [`TILE`]th row and column, from 0 on.
    rows: Vec<Vec<Cell>>,
    columns: Vec<Vec<Cell>>,
    tiles: Vec<Vec<Tile>>,
    /// The tile that was filled last, with the row above it and the column to its left.
    cells: Vec<[Cell; TILE + 1]>,
}

impl<'a> SeparatePaths<'a> {
    pub fn new(grid: &'a Grid<'a>) -> Self {
        let [down, across] = [grid.query.len(), grid.subject.len()].map(|len| len.div_ceil(TILE));
        Self {
            grid,
            rows: vec![vec![[0; 3]; across * TILE + 1]; down + 1],
            columns: vec![vec![[0; 3]; down * TILE + 1]; across + 1],
            tiles: vec![vec![Tile::default(); across]; down],
            cells: vec![[[0; 3]; TILE + 1]; TILE + 1],
        }
    }

    fn fill(&mut self, [down, across]: [usize; 2]) {
        let Grid { query, subject, gaps, band } = *self.grid;
        let (first, extend) = (gaps.first(), gaps.extend);
        let (tile, corner) = (&mut self.tiles[down][across], [down * TILE, across * TILE]);
        let codes = &subject[corner[1]..subject.len().min(corner[1] + TILE)];
        let mut taken = tile.taken.iter().peekable();
        let highest = |cell: Cell| cell[0].max(cell[1]).max(cell[2]);
        tile.best = Default::default();
        self.cells[0].copy_from_slice(&self.rows[down][corner[1]..=corner[1] + TILE]);
        for (place, i) in (corner[0] + 1..=query.len()).take(TILE).enumerate() {
            let [above, row] = self.cells.get_disjoint_mut([place, place + 1]).expect("two rows");
            let (inside, scores) = (band.columns(i, subject.len()), query.row(i - 1));
            let [start, end] = [inside.start, inside.end]
                .map(|j| j.saturating_sub(corner[1] + 1).min(codes.len()));
            let mut gains = [0; TILE];
            gains
                .iter_mut()
                .zip(codes)
                .for_each(|(gain, &code)| *gain = scores[usize::from(code) % CODES].into());
            while let Some([_, j]) = taken.next_if(|pair| pair[0] == i) {
                gains[j - corner[1] - 1] = i32::MIN / 2;
            }
            row[0] = self.columns[across][i];
            row[1..=start].fill([0; 3]);
            row[end + 1..].fill([0; 3]);
            let (mut diagonal, mut best) = (highest(above[start]), 0);
            let mut gap = (highest(row[start]) - first).max(row[start][2] - extend);
            for ((cell, &up), gain) in
                row[start + 1..=end].iter_mut().zip(&above[start + 1..]).zip(&gains[start..])
            {
                let pair = (diagonal + gain).max(0);
                diagonal = highest(up);
                *cell = [pair, (diagonal - first).max(up[1] - extend).max(0), gap.max(0)];
                gap = (pair.max(cell[1]) - first).max(gap - extend);
                best = best.max(pair);
            }
            if best > tile.best.0 {
                let offset = row[1..].iter().position(|cell| cell[0] == best).expect("it is there");
                tile.best = (best, Reverse([i, corner[1] + 1 + offset]));
            }
        }
    }

    /// Fills a tile and keeps its edges. If they change, the tiles beyond must be filled too.
    fn update(&mut self, [down, across]: [usize; 2]) {
        self.fill([down, across]);
        let height = TILE.min(self.grid.query.len() - down * TILE);
        let bottom =
            self.rows[down + 1][across * TILE + 1..].iter_mut().zip(&self.cells[height][1..]);
        let right = self.columns[across + 1][down * TILE + 1..].iter_mut();
        let edges = bottom.chain(right.zip(self.cells[1..=height].iter().map(|row| &row[TILE])));
        if edges
            .map(|(kept, cell)| std::mem::replace(kept, *cell) != *cell)
            .fold(false, |a, b| a | b)
        {
            for row in self.tiles[down..].iter_mut().take(2) {
                row[across..].iter_mut().take(2).for_each(|tile| tile.is_current = false);
            }
        }
        self.tiles[down][across].is_current = true;
    }

    /// The path that ends with the pair in this row and column. Ties go as in the reference.
    fn trace(&mut self, end: [usize; 2], score: i32) -> Path {
        let Grid { query, subject, gaps, .. } = *self.grid;
        let ([mut i, mut j], mut step, mut left) = (end, Step::Pair, score);
        let mut steps = Vec::new();
        let mut filled = None;
        while left > 0 {
            let tile = [(i - 1) / TILE, (j - 1) / TILE];
            if filled.replace(tile) != Some(tile) {
                self.fill(tile);
            }
            steps.push(step);
            let gain = |before: Step| match step {
                Step::Pair => query.score(i - 1, subject[j - 1]),
                _ if before == step => -gaps.extend,
                _ => -gaps.first(),
            };
            let from =
                [i - usize::from(step != Step::Subject), j - usize::from(step != Step::Query)];
            let cell = self.cells[from[0] - tile[0] * TILE][from[1] - tile[1] * TILE];
            let order = if step == Step::Subject {
                [Step::Pair, Step::Subject, Step::Query]
            } else {
                STEPS
            };
            let before =
                order.into_iter().find(|&before| cell[before as usize] + gain(before) == left);
            step = before.expect("a cell comes from a pair or a gap");
            ([i, j], left) = (from, cell[step as usize]);
        }
        steps.reverse();
        Path { score, query: i..end[0], subject: j..end[1], steps }
    }
}

impl Iterator for SeparatePaths<'_> {
    type Item = Path;

    fn next(&mut self) -> Option<Path> {
        for down in 0..self.tiles.len() {
            for across in 0..self.tiles[down].len() {
                if !self.tiles[down][across].is_current {
                    self.update([down, across]);
                }
            }
        }
        let (score, Reverse(end)) = self.tiles.iter().flatten().map(|tile| tile.best).max()?;
        let path = (score > 0).then(|| self.trace(end, score))?;
        for (i, j) in path.pairs() {
            let tile = &mut self.tiles[i / TILE][j / TILE];
            tile.taken.insert(
                tile.taken.partition_point(|&other| other < [i + 1, j + 1]),
                [i + 1, j + 1],
            );
            tile.is_current = false;
        }
        Some(path)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::align::table::Table;
    use crate::align::{Band, Mode};
    use crate::scoring::{GapShape, Profile};
    use crate::testing::{any_protein, any_scoring, any_subject, check};

    #[test]
    fn the_paths_are_those_of_the_whole_table() {
        check(
            60,
            (any_scoring(), any_protein(1..=90), any_subject()),
            |((matrix, gaps), query, subject)| {
                let (profile, subject) = (Profile::new(&matrix, &query), subject.of(&query));
                for band in [Band::ALL, Band { low: 1, ..Band::ALL }] {
                    let grid = Grid { query: &profile, subject: &subject, gaps, band };
                    let whole = Table::new(&grid, Mode::Local, &GapShape::Affine).separate_paths();
                    assert!(SeparatePaths::new(&grid).take(8).eq(whole.take(8)));
                }
            },
        );
    }
}
