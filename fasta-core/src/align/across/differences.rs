//! Global and glocal scores of many subjects at once, in bytes however long they are.
//!
//! Cells hold only the differences between neighbours (Suzuki and Kasahara 2018), which stay small.
//! Adding two extensions to each pair's score makes a gap cost its opening alone. With `u` and `v`
//! the steps of H down and across into a cell, and `a` and `b` what a gap offers the next cell:
//!
//! ```text
//! z = max(score, a_left, b_above)                       H less the H diagonally before it
//! u = z - v_above                v = z - u_left
//! a = max(a_left, z - open) - v_above
//! b = max(b_above, z - open) - u_left
//! ```

use super::table::{MAX_SPREAD, ScoreTable};
use crate::align::Mode;
use crate::align::lane_set::{LaneSet, STEP};
use crate::scoring::{Gaps, Profile};
use crate::simd::{Bytes, Kernel, MAX_LANES, Vectors};

/// Columns that are moved on together.
const COLUMNS: usize = 4;

/// The last row of each subject's table.
pub(crate) struct LastRows {
    /// For each column of the lane set, the step of the last row into it in each lane.
    steps: Vec<i8>,
    lanes: usize,
    /// For each subject, the index of its first step. None if it has no lane.
    starts: Vec<Option<usize>>,
    extend: i32,
    first_score: i32,
}

impl LastRows {
    /// None if the differences could outgrow a byte. `highest` is the query's highest score.
    pub fn new(
        query: &Profile,
        highest: i32,
        gaps: Gaps,
        mode: Mode,
        set: &LaneSet,
    ) -> Option<Self> {
        if highest + 2 * gaps.first() > i8::MAX.into() {
            return None;
        }
        let mut raised = query.clone();
        raised
            .rows
            .as_flattened_mut()
            .iter_mut()
            .for_each(|score| *score = score.saturating_add(2 * gaps.extend as i8));
        let lanes = set.backend.lanes();
        let mut next = [0; MAX_LANES];
        let mut starts = vec![None; set.subjects];
        for end in &set.ends {
            starts[end.subject] =
                Some(std::mem::replace(&mut next[end.lane], end.step) * STEP * lanes + end.lane);
        }
        let steps = set.backend.run(Sweep { query: &raised, gaps, mode, set });
        Some(Self {
            steps,
            lanes,
            starts,
            extend: gaps.extend,
            first_score: -gaps.cost(query.len()) as i32,
        })
    }

    /// The scores of the whole query with a subject's first 0, 1, ... `len` residues.
    pub fn scores(&self, subject: usize, len: usize) -> Option<impl Iterator<Item = i32>> {
        let steps = self.steps[self.starts[subject]?..].iter().step_by(self.lanes).take(len);
        let mut score = self.first_score;
        Some([score].into_iter().chain(steps.map(move |&step| {
            score += i32::from(step) - self.extend;
            score
        })))
    }
}

struct Sweep<'a> {
    query: &'a Profile,
    gaps: Gaps,
    mode: Mode,
    set: &'a LaneSet,
}

impl Kernel for Sweep<'_> {
    type Output = Vec<i8>;

    #[inline(always)]
    fn run<S: Vectors>(self) -> Vec<i8> {
        if self.query.rows.len() <= MAX_SPREAD {
            self.sweep::<S::I8, COLUMNS>()
        } else {
            self.sweep::<S::I8, 0>()
        }
    }
}

impl Sweep<'_> {
    #[inline(always)]
    fn sweep<V: Bytes, const SPREAD: usize>(&self) -> Vec<i8> {
        let open = V::splat(self.gaps.open as i8);
        let minus_open = V::splat(-self.gaps.open as i8);
        let is_global = self.mode == Mode::Global;
        let along_top = V::splat(if is_global { 0 } else { self.gaps.extend as i8 });
        let mut table = ScoreTable::<V, COLUMNS, SPREAD>::new(self.query);
        // `u` and `a` of the last column.
        let mut left = vec![[along_top; 2]; self.query.len()];
        let mut steps = vec![0; self.set.columns.len()];
        let mut ends = self.set.ends.iter().peekable();
        // All bits are set in the lanes where a subject starts.
        let mut starting = Some([-1; MAX_LANES]);
        let passes = self
            .set
            .columns
            .chunks_exact(COLUMNS * V::LANES)
            .zip(steps.chunks_exact_mut(COLUMNS * V::LANES));
        for (number, (codes, steps)) in passes.enumerate() {
            let mut v = [along_top; COLUMNS];
            if let Some(lanes) = starting.take() {
                let new = V::load(&lanes);
                let old = V::splat(-1).sub(new);
                let opened = minus_open.and(new);
                for [u, a] in &mut left {
                    *u = u.and(old);
                    *a = a.and(old).or(opened);
                }
                if let Some([u, a]) = left.first_mut() {
                    *u = u.add(opened);
                    *a = a.add(opened);
                }
                v[0] = if is_global { opened } else { along_top };
            }
            let mut b = v;
            for b in &mut b {
                *b = b.sub(open);
            }
            table.load(codes);
            let scores = table.view();
            for (&row, left) in scores.row_of.iter().zip(&mut left) {
                let [mut u, mut a] = *left;
                for c in 0..COLUMNS {
                    let z = scores.at(row, c).max(b[c]).max(a);
                    let opened = z.sub(open);
                    a = a.max(opened).sub(v[c]);
                    b[c] = b[c].max(opened).sub(u);
                    (u, v[c]) = (z.sub(v[c]), z.sub(u));
                }
                *left = [u, a];
            }
            for (v, steps) in v.iter().zip(steps.chunks_exact_mut(V::LANES)) {
                v.store(steps);
            }
            while let Some(end) = ends.next_if(|end| end.step * STEP == (number + 1) * COLUMNS) {
                starting.get_or_insert([0; MAX_LANES])[end.lane] = -1;
            }
        }
        steps
    }
}
