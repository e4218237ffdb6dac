//! The path of a local alignment whose score and end are known.
//!
//! A small table is kept whole by the striped kernel, and walked back. A larger one is filled
//! backwards from the end, and only where cells stay within a drop of the best
//! so far. Reaching the known score proves the path optimal; otherwise the drop is widened. A pair
//! that would need too many cells goes to the linear-space method.

use super::linear::Grid;
use super::{Band, End, Mode, NEVER, Path, Step};
use crate::scoring::{Gaps, Profile};
use crate::sequence::{CODES, Code};

/// The most cells, of one byte each, that are kept.
const MAX_CELLS: usize = 16 << 20;

// Where a cell's H came from, and whether its E and F extend a gap.
const FROM_E: u8 = 1;
const FROM_F: u8 = 2;
const E_EXTENDS: u8 = 4;
const F_EXTENDS: u8 = 8;

/// The path through a table whose H, up to the column before the end, is `cell(i, j)`. It prefers a
/// pair to a gap, and a short gap to a long one. None if it would need a cell that is not known.
#[inline(always)]
pub(super) fn through(
    cell: impl Fn(usize, usize) -> Option<i32>,
    query: &Profile,
    subject: &[Code],
    gaps: Gaps,
    end: End,
) -> Option<Path> {
    let (steps, [i, j]) = walk_back(cell, query, subject, gaps, end, |_, left| left <= 0)?;
    Some(Path { score: end.score, query: i..end.query, subject: j..end.subject, steps })
}

/// The steps that lead to `end`, and the point that they start from. That is the first on the way
/// back that `is_start`, which is also given the score up to there.
#[inline(always)]
pub(super) fn walk_back(
    cell: impl Fn(usize, usize) -> Option<i32>,
    query: &Profile,
    subject: &[Code],
    gaps: Gaps,
    end: End,
    is_start: impl Fn([usize; 2], i32) -> bool,
) -> Option<(Vec<Step>, [usize; 2])> {
    let End { query: mut i, subject: mut j, score: mut left } = end;
    let mut steps = Vec::with_capacity(i.min(j) + 32);
    while !is_start([i, j], left) {
        let before_pair = left - query.score(i - 1, subject[j - 1]);
        if cell(i - 1, j - 1)? == before_pair {
            steps.push(Step::Pair);
            (i, j, left) = (i - 1, j - 1, before_pair);
            continue;
        }
        let (step, len) = (1..=i.max(j)).find_map(|len| {
            let before = Some(i32::try_from(i64::from(left) + gaps.cost(len)).ok()?);
            if len <= i && cell(i - len, j) == before {
                Some((Step::Query, len))
            } else {
                (len <= j && cell(i, j - len) == before).then_some((Step::Subject, len))
            }
        })?;
        steps.extend(std::iter::repeat_n(step, len));
        *(if step == Step::Query { &mut i } else { &mut j }) -= len;
        left += gaps.cost(len) as i32;
    }
    steps.reverse();
    Some((steps, [i, j]))
}

#[inline(never)]
pub(super) fn local(query: &Profile, subject: &[Code], gaps: Gaps, end: End) -> Path {
    within(query, subject, gaps, end, MAX_CELLS)
}

pub(super) fn within(
    query: &Profile,
    subject: &[Code],
    gaps: Gaps,
    end: End,
    max_cells: usize,
) -> Path {
    let path = |steps: Vec<Step>| {
        let count = |other| steps.iter().filter(|&&step| step != other).count();
        let query = end.query - count(Step::Subject)..end.query;
        let subject = end.subject - count(Step::Query)..end.subject;
        Path { score: end.score, query, subject, steps }
    };
    let mut sum = 0;
    for len in 0..=end.query.min(end.subject) {
        if sum == end.score {
            return path(vec![Step::Pair; len]);
        }
        if len == end.query.min(end.subject) || sum < 0 {
            break;
        }
        sum += query.score(end.query - 1 - len, subject[end.subject - 1 - len]);
    }
    let mut drop = 3 * gaps.first().clamp(1, 100) + 4;
    loop {
        let mut table = DropTable::default();
        match table.fill(query, subject, gaps, end, drop, max_cells) {
            Some((i, j)) => return path(table.walk(i, j)),
            None if table.cells.len() > max_cells || drop > end.score => break,
            None => drop *= 3,
        }
    }
    Grid { query, subject, gaps, band: Band::ALL }.path_to(end, Mode::Local)
}

/// Row `i` and column `j` count residues backwards from the end.
#[derive(Default)]
struct DropTable {
    cells: Vec<u8>,
    /// For each row, its first column and that column's place in `cells`.
    rows: Vec<(usize, usize)>,
}

impl DropTable {
    /// The first cell that reaches the score, if one does.
    fn fill(
        &mut self,
        query: &Profile,
        subject: &[Code],
        gaps: Gaps,
        end: End,
        drop: i32,
        max_cells: usize,
    ) -> Option<(usize, usize)> {
        let n = end.subject;
        let first = gaps.first();
        let extend = gaps.extend;
        // H and F by column. As the end is the first of its score, every suffix of the alignment
        // that ends there scores above zero: it ends in a pair, and no lower cell matters.
        let mut last = vec![(0, NEVER)];
        let mut from = 1;
        let mut to = 1;
        let mut best = 0;
        for i in 1..=end.query {
            let row = query.row(end.query - i);
            let floor = (best - drop).max(1);
            to = (to + 1).min(n + 1);
            last.resize(last.len().max(to), (NEVER, NEVER));
            self.rows.push((from, self.cells.len()));
            let mut diagonal = std::mem::replace(&mut last[from - 1], (NEVER, NEVER)).0;
            let mut left = NEVER;
            let mut e = NEVER;
            let codes = subject[n + 1 - to..n + 1 - from].iter().rev();
            self.cells.extend(last[from..to].iter_mut().zip(codes).map(|((h, f), &code)| {
                let mut trace = if e - extend > left - first { E_EXTENDS } else { 0 };
                trace |= if *f - extend > *h - first { F_EXTENDS } else { 0 };
                e = (e - extend).max(left - first);
                *f = (*f - extend).max(*h - first);
                let pair = diagonal + i32::from(row[usize::from(code) % CODES]);
                trace |= if *f > pair { FROM_F } else { 0 };
                trace |= if e > pair.max(*f) { FROM_E } else { 0 };
                left = pair.max(*f).max(e);
                diagonal = std::mem::replace(h, left);
                best = best.max(left);
                trace
            }));
            if best == end.score {
                return (from..to).find(|&j| last[j].0 == best).map(|j| (i, j));
            }
            // Beyond the row above, a cell can only be a gap in the query.
            while to <= n && (e - extend).max(left - first) >= floor {
                self.cells.push(FROM_E | if e - extend > left - first { E_EXTENDS } else { 0 });
                e = (e - extend).max(left - first);
                left = e;
                last.resize(last.len().max(to + 1), (NEVER, NEVER));
                last[to] = (e, NEVER);
                to += 1;
            }
            while from < to && last[from].0 < floor {
                last[from] = (NEVER, NEVER);
                from += 1;
            }
            while from < to && last[to - 1].0 < floor {
                to -= 1;
                last[to] = (NEVER, NEVER);
            }
            if from == to || self.cells.len() > max_cells {
                break;
            }
        }
        None
    }

    /// The steps from a cell back to the origin, which is forwards along the sequences.
    fn walk(&self, mut i: usize, mut j: usize) -> Vec<Step> {
        let mut steps = Vec::with_capacity(i.max(j) + 16);
        let mut in_gap = None;
        while i > 0 {
            let (from, start) = self.rows[i - 1];
            let trace = self.cells[start + j - from];
            let step = in_gap.unwrap_or(match trace & (FROM_E | FROM_F) {
                0 => Step::Pair,
                FROM_F => Step::Query,
                _ => Step::Subject,
            });
            let extends = match step {
                Step::Pair => 0,
                Step::Query => F_EXTENDS,
                Step::Subject => E_EXTENDS,
            };
            in_gap = (trace & extends != 0).then_some(step);
            i -= usize::from(step != Step::Subject);
            j -= usize::from(step != Step::Query);
            steps.push(step);
        }
        steps
    }
}
