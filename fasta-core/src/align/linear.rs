//! Optimal paths in linear space, by divide and conquer (Myers and Miller 1988).

use std::iter::repeat_n;
use std::ops::Range;

use super::{Band, End, Mode, NEVER, Path, Step, reference};
use crate::scoring::{Gaps, Profile};
use crate::sequence::{CODES, Code};

/// The table of one pair.
pub(crate) struct Grid<'a> {
    pub query: &'a Profile,
    pub subject: &'a [Code],
    pub gaps: Gaps,
    pub band: Band,
}

/// H and F for each column of a row.
type Cells = Vec<(i32, i32)>;

impl Grid<'_> {
    /// A best alignment in `mode`. The band must hold one.
    pub fn best_path(&self, mode: Mode) -> Path {
        let end = match mode {
            Mode::Global => End { score: 0, query: self.query.len(), subject: self.subject.len() },
            _ => reference::best_end(self.query, self.subject, self.gaps, mode, self.band),
        };
        self.path_to(end, mode)
    }

    /// A best alignment in `mode` that ends at `end`.
    pub(super) fn path_to(&self, end: End, mode: Mode) -> Path {
        let mut start = (mode == Mode::Global).then_some((0, 0));
        if start.is_none() {
            self.sweep(0..end.query, 0..end.subject, true, self.gaps.open, |i, columns, cells| {
                let starts = columns.filter(|&j| cells[j].0 == end.score);
                let mut starts = starts.map(|j| (end.query - i, end.subject - j));
                start = starts.find(|&(i, j)| mode.may_skip(i, j));
                start.is_none()
            });
        }
        let (i, j) = start.expect("the score was reached from some start");
        let query = i..end.query;
        let subject = j..end.subject;
        let mut steps = Vec::new();
        let score = self.divide(query.clone(), subject.clone(), [self.gaps.open; 2], &mut steps);
        Path { score, query, subject, steps }
    }

    /// Fills a rectangle from its first corner, or `backwards` from its last, and returns the last
    /// row. A gap in the subject that starts at that corner opens for `corner_open`. Stops when
    /// `visit`, given each row's number, columns and cells, returns false.
    fn sweep(
        &self,
        rows: Range<usize>,
        columns: Range<usize>,
        backwards: bool,
        corner_open: i32,
        mut visit: impl FnMut(usize, Range<usize>, &Cells) -> bool,
    ) -> Cells {
        let n = columns.len();
        let first = self.gaps.first();
        let extend = self.gaps.extend;
        let mut codes = self.subject[columns.clone()].to_vec();
        let mut band = self.band.seen_from(rows.start, columns.start);
        if backwards {
            codes.reverse();
            band = self.band.seen_back_from(rows.end, columns.end);
        }
        let mut cells = vec![(NEVER, NEVER); n + 1];
        for j in band.columns(0, n) {
            cells[j].0 = -self.gaps.cost(j) as i32;
        }
        let mut go_on = visit(0, band.columns(0, n), &cells);
        for i in 1..=rows.len() {
            let inside = band.columns(i, n);
            if !go_on || inside.is_empty() {
                break;
            }
            let row = self.query.row(if backwards { rows.end - i } else { rows.start + i - 1 });
            let from = inside.start.max(1);
            let edge = if inside.start == 0 { -corner_open - i as i32 * extend } else { NEVER };
            let mut diagonal = std::mem::replace(&mut cells[from - 1], (edge, edge)).0;
            let mut e = edge - first;
            for ((h, f), &code) in cells[from..inside.end].iter_mut().zip(&codes[from - 1..]) {
                *f = (*f - extend).max(*h - first);
                let here = (diagonal + i32::from(row[usize::from(code) % CODES])).max(*f);
                diagonal = std::mem::replace(h, here.max(e));
                e = (e - extend).max(here - first);
            }
            go_on = visit(i, inside, &cells);
        }
        cells
    }

    /// Appends the best path across a rectangle and returns its score. A gap in the subject at the
    /// first or the last corner opens for `opens`: nothing, if it goes on outside.
    fn divide(
        &self,
        rows: Range<usize>,
        columns: Range<usize>,
        opens: [i32; 2],
        steps: &mut Vec<Step>,
    ) -> i32 {
        let n = columns.len();
        let open = self.gaps.open;
        if rows.is_empty() {
            steps.extend(repeat_n(Step::Subject, n));
            return -self.gaps.cost(n) as i32;
        }
        if n == 0 {
            steps.extend(repeat_n(Step::Query, rows.len()));
            return -opens[0].min(opens[1]) - rows.len() as i32 * self.gaps.extend;
        }
        if rows.len() == 1 {
            return self.one_row(rows.start, columns, opens, steps);
        }
        let middle = rows.start + rows.len() / 2;
        let (score, in_gap, j) = {
            let upper =
                self.sweep(rows.start..middle, columns.clone(), false, opens[0], |_, _, _| true);
            let lower =
                self.sweep(middle..rows.end, columns.clone(), true, opens[1], |_, _, _| true);
            let crossings = (0..=n).flat_map(|j| {
                let above = upper[j];
                let below = lower[n - j];
                let gap = above.1.saturating_add(below.1).saturating_add(open);
                [(gap, true, j), (above.0.saturating_add(below.0), false, j)]
            });
            crossings.max_by_key(|crossing| crossing.0).expect("a column")
        };
        let left = columns.start..columns.start + j;
        let right = columns.start + j..columns.end;
        if in_gap {
            self.divide(rows.start..middle - 1, left, [opens[0], 0], steps);
            steps.extend([Step::Query; 2]);
            self.divide(middle + 1..rows.end, right, [0, opens[1]], steps);
        } else {
            self.divide(rows.start..middle, left, [opens[0], open], steps);
            self.divide(middle..rows.end, right, [open, opens[1]], steps);
        }
        score
    }

    /// One query residue: it is paired with a subject residue, or stands against a gap.
    fn one_row(
        &self,
        i: usize,
        columns: Range<usize>,
        opens: [i32; 2],
        steps: &mut Vec<Step>,
    ) -> i32 {
        let n = columns.len();
        let around = |before, after| -(self.gaps.cost(before) + self.gaps.cost(after)) as i32;
        let fits = |k: &usize| {
            self.band.contains(i, columns.start + k) && self.band.contains(i + 1, columns.start + k)
        };
        let unpaired = (0..=n).filter(fits).map(|k| {
            let open = if k == 0 {
                opens[0]
            } else if k == n {
                opens[1]
            } else {
                self.gaps.open
            };
            (around(k, n - k) - open - self.gaps.extend, k, Step::Query, n - k)
        });
        let paired = (0..n).map(|k| {
            let score = self.query.score(i, self.subject[columns.start + k]);
            (around(k, n - k - 1) + score, k, Step::Pair, n - k - 1)
        });
        let (score, before, step, after) =
            unpaired.chain(paired).max_by_key(|way| way.0).expect("a column");
        steps.extend(
            repeat_n(Step::Subject, before).chain([step]).chain(repeat_n(Step::Subject, after)),
        );
        score
    }
}
