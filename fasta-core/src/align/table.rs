//! The whole table of a short pair, for what needs every cell: gap costs of any shape (Waterman,
//! Smith and Beyer 1976), all optimal alignments, and further ones that share no pair with those
//! before (Waterman and Eggert 1987).

use std::collections::BTreeMap;

use num_bigint::BigUint;

use super::linear::Grid;
use super::{Mode, NEVER, Path, Step};
use crate::scoring::GapShape;

/// The most cells, at 13 bytes each.
pub(crate) const MAX_CELLS: usize = 25_000_000;

const STEPS: [Step; 3] = [Step::Pair, Step::Query, Step::Subject];

/// A cell, and the kind of step that led into it. A start counts as a pair.
type Node = (usize, usize, Step);

pub(crate) struct Table<'a> {
    grid: &'a Grid<'a>,
    mode: Mode,
    /// By length, unless they are affine.
    gap_costs: Option<Vec<i32>>,
    /// The best score into each cell by each kind of step.
    cells: Vec<[i32; 3]>,
    /// Pairs that earlier alignments have taken.
    is_taken: Vec<bool>,
    /// A local alignment ends where it first reaches this.
    ceiling: i32,
}

impl<'a> Table<'a> {
    pub fn new(grid: &'a Grid<'a>, mode: Mode, shape: &GapShape) -> Self {
        let (m, n) = (grid.query.len(), grid.subject.len());
        let costs = (0..=m.max(n)).map(|len| shape.cost(grid.gaps, len.max(1)) as i32);
        let mut table = Self {
            grid,
            mode,
            gap_costs: (*shape != GapShape::Affine).then(|| costs.collect()),
            cells: vec![[NEVER; 3]; (m + 1) * (n + 1)],
            is_taken: vec![false; (m + 1) * (n + 1)],
            ceiling: i32::MAX,
        };
        table.fill(0, m);
        table
    }

    fn index(&self, i: usize, j: usize) -> usize {
        i * (self.grid.subject.len() + 1) + j
    }

    fn value(&self, (i, j, step): Node) -> i32 {
        self.cells[self.index(i, j)][step as usize]
    }

    /// The best score into a cell, as a textbook prints it. None outside the band.
    pub fn cell(&self, i: usize, j: usize) -> Option<i32> {
        let best = self.cells[self.index(i, j)].into_iter().fold(NEVER, i32::max);
        self.grid.band.contains(i, j).then_some(if self.mode == Mode::Local {
            best.max(0)
        } else {
            best
        })
    }

    /// Calls `visit` with each way into `node`: the node before, or none for a start, and the score.
    #[inline(always)]
    fn ways_into(&self, (i, j, step): Node, mut visit: impl FnMut(Option<Node>, i32)) {
        let Grid { query, subject, gaps, .. } = self.grid;
        let is_local = self.mode == Mode::Local;
        if step == Step::Pair && (i == 0 || j == 0) {
            return if !is_local && self.mode.may_skip(i, j) {
                visit(None, 0)
            };
        }
        let mut has_way = false;
        let mut from = |before: Node, gain: i32| {
            let value = self.value(before);
            if value > if is_local { 0 } else { NEVER } && value < self.ceiling {
                has_way = true;
                visit(Some(before), value + gain);
            }
        };
        if step == Step::Pair {
            if !self.is_taken[self.index(i, j)] {
                let score = query.score(i - 1, subject[j - 1]);
                STEPS.into_iter().for_each(|before| from((i - 1, j - 1, before), score));
                if is_local && !has_way {
                    visit(None, score);
                }
            }
            return;
        }
        // A gap along an edge where ends are free would only repeat a free end.
        let (room, other, is_on_free_edge) = match step {
            Step::Query => {
                (i, Step::Subject, self.mode.may_skip(1, 0) && (j == 0 || j == subject.len()))
            }
            _ => (j, Step::Query, self.mode.may_skip(0, 1) && (i == 0 || i == query.len())),
        };
        let back = |len, before| {
            if step == Step::Query { (i - len, j, before) } else { (i, j - len, before) }
        };
        match &self.gap_costs {
            _ if room == 0 || is_on_free_edge => {}
            None => {
                from(back(1, Step::Pair), -gaps.first());
                from(back(1, step), -gaps.extend);
                from(back(1, other), -gaps.first());
            }
            Some(costs) => {
                for (len, cost) in costs[..=room].iter().enumerate().skip(1) {
                    from(back(len, Step::Pair), -cost);
                    from(back(len, other), -cost);
                }
            }
        }
    }

    /// Fills the rows from `first` on, until one past `last` comes out as it was.
    fn fill(&mut self, first: usize, last: usize) {
        for i in first..=self.grid.query.len() {
            let mut has_changed = self.gap_costs.is_some();
            for j in self.grid.band.columns(i, self.grid.subject.len()) {
                let mut cell = [NEVER; 3];
                self.ways_into((i, j, Step::Pair), |_, score| cell[0] = cell[0].max(score));
                self.ways_into((i, j, Step::Query), |_, score| cell[1] = cell[1].max(score));
                self.ways_into((i, j, Step::Subject), |_, score| cell[2] = cell[2].max(score));
                let index = self.index(i, j);
                has_changed |= std::mem::replace(&mut self.cells[index], cell) != cell;
            }
            if i > last && !has_changed {
                break;
            }
        }
    }

    /// The best score, and the nodes where an alignment can end with it.
    fn ends(&self) -> (i32, Vec<Node>) {
        let m = self.grid.query.len();
        let n = self.grid.subject.len();
        let is_local = self.mode == Mode::Local;
        let mut best = if is_local { 1 } else { NEVER + 1 };
        let mut ends = Vec::new();
        for (i, row) in self.cells.chunks(n + 1).enumerate() {
            for (j, cell) in
                row.iter().enumerate().filter(|&(j, _)| self.mode.may_skip(m - i, n - j))
            {
                for (&step, &score) in STEPS[..if is_local { 1 } else { 3 }].iter().zip(cell) {
                    if score > best {
                        (best, ends) = (score, Vec::new());
                    }
                    if score == best {
                        ends.push((i, j, step));
                    }
                }
            }
        }
        (if ends.is_empty() { 0 } else { best }, ends)
    }

    fn best_ways_into(&self, node: Node) -> Vec<Option<Node>> {
        let mut ways = Vec::new();
        self.ways_into(node, |before, score| {
            ways.extend((score == self.value(node)).then_some(before))
        });
        ways
    }

    /// The number of optimal alignments, and the first `most` of them. A local one neither starts
    /// nor ends with a stretch that scores zero.
    pub fn optima(mut self, most: usize) -> (BigUint, Vec<Path>) {
        if self.mode == Mode::Local {
            self.ceiling = self.ends().0;
            self.fill(0, self.grid.query.len());
        }
        // Each node hands the number of ways on from it to those before it.
        let mut onward: BTreeMap<Node, BigUint> =
            self.ends().1.into_iter().map(|end| (end, 1u8.into())).collect();
        let mut count = BigUint::ZERO;
        while let Some((node, ways)) = onward.pop_last() {
            for before in self.best_ways_into(node) {
                *before.map_or(&mut count, |before| onward.entry(before).or_default()) += &ways;
            }
        }
        (count, self.paths(most))
    }

    /// Up to `most` optimal alignments, by depth-first search from their ends.
    pub fn paths(&self, most: usize) -> Vec<Path> {
        let (score, ends) = self.ends();
        let mut paths = Vec::new();
        let mut trail: Vec<Node> = Vec::new();
        let mut choices = vec![ends.into_iter().map(Some).collect::<Vec<_>>().into_iter()];
        while let Some(choice) =
            choices.last_mut().filter(|_| paths.len() < most).map(Iterator::next)
        {
            match choice {
                Some(Some(node)) => {
                    trail.push(node);
                    choices.push(self.best_ways_into(node).into_iter());
                }
                Some(None) => paths.push(self.path(score, &trail)),
                None => _ = (choices.pop(), trail.pop()),
            }
        }
        paths
    }

    /// The path of nodes that run from an alignment's end to its start.
    fn path(&self, score: i32, trail: &[Node]) -> Path {
        let (mut i, mut j, _) = trail[trail.len() - 1];
        if self.mode == Mode::Local {
            (i, j) = (i - 1, j - 1);
        }
        let query = i..trail[0].0;
        let subject = j..trail[0].1;
        let mut steps = Vec::new();
        for &(next_i, next_j, step) in trail.iter().rev() {
            steps.extend(std::iter::repeat_n(step, (next_i - i).max(next_j - j)));
            (i, j) = (next_i, next_j);
        }
        Path { score, query, subject, steps }
    }

    /// Bars these pairs, in rising order, from later alignments.
    pub fn take(&mut self, pairs: impl Iterator<Item = (usize, usize)>) {
        let mut first = usize::MAX;
        let mut last = 0;
        for (i, j) in pairs {
            let index = self.index(i + 1, j + 1);
            self.is_taken[index] = true;
            (first, last) = (first.min(i + 1), i + 1);
        }
        self.fill(first, last);
    }

    /// Local alignments in falling order of score, no two of which pair the same residues.
    pub fn separate_paths(mut self) -> impl Iterator<Item = Path> + 'a {
        std::iter::from_fn(move || self.paths(1).pop().inspect(|path| self.take(path.pairs())))
    }
}
