//! Alignments that start with the query's first residue: global and glocal ones, and extensions.

use std::iter::repeat_n;

use super::across::LastRows;
use super::aligner::{ANY_SCORE, Aligner};
use super::kept::{MAX_KEPT, StripedTable, column_len, with_cells};
use super::lane_set::LaneSet;
use super::linear::Grid;
use super::striped::{Kept, global_fits_narrow};
use super::traceback::walk_back;
use super::{Band, End, Mode, Path, Step};
use crate::sequence::Code;
use crate::simd::{Cell, MAX_LANES};

/// Where a path ends.
#[derive(Clone, Copy)]
pub(crate) enum Finish {
    /// At the end of both sequences.
    Corner,
    /// Where it scores most: the first such place in the subject, then in the query.
    Anywhere,
}

/// Whether [`Aligner::traced`] takes a table of `m` by `n`.
pub(crate) fn can_trace(m: usize, n: usize) -> bool {
    (m + MAX_LANES).saturating_mul(n + 1) <= MAX_KEPT / 2
}

impl Aligner {
    /// The best score in `mode`, which is not [`Mode::EndsFree`], and the first end that has it.
    pub fn best_end(&self, subject: &[Code], mode: Mode) -> End {
        let kept = Kept::Nothing;
        self.sweep(subject, mode, ANY_SCORE, kept)
    }

    /// [`Self::best_end`] of each of `subjects`, which `set` lays out.
    pub fn best_ends(&self, subjects: &[&[Code]], set: &LaneSet, mode: Mode) -> Vec<End> {
        let rows = LastRows::new(&self.profile, self.highest, self.gaps, mode, set);
        let end = |(number, subject): (usize, &&[Code])| {
            let Some(scores) = rows.as_ref().and_then(|rows| rows.scores(number, subject.len()))
            else {
                return self.best_end(subject, mode);
            };
            let better = |best: (usize, i32), next: (usize, i32)| {
                if mode == Mode::Global || next.1 > best.1 { next } else { best }
            };
            let (subject, score) = scores.enumerate().fold((0, i32::MIN), better);
            End { score, query: self.profile.len(), subject }
        };
        subjects.iter().enumerate().map(end).collect()
    }

    /// For each of `subjects`, the best score in `mode` with its first 0, 1, 2, ... residues.
    pub fn prefix_scores(&self, subjects: &[&[Code]], mode: Mode) -> Vec<Vec<i32>> {
        let set = LaneSet::all(self.backend, subjects);
        let rows = (mode != Mode::Local)
            .then(|| LastRows::new(&self.profile, self.highest, self.gaps, mode, &set))
            .flatten();
        let of_subject = |(number, subject): (usize, &&[Code])| {
            let mut scores = vec![0; subject.len() + 1];
            match rows.as_ref().and_then(|rows| rows.scores(number, subject.len())) {
                Some(last_row) => {
                    let mut best = i32::MIN;
                    for (score, here) in scores.iter_mut().zip(last_row) {
                        best = if mode == Mode::Global { here } else { best.max(here) };
                        *score = best;
                    }
                }
                None => _ = self.sweep(subject, mode, ANY_SCORE, Kept::PrefixScores(&mut scores)),
            }
            scores
        };
        subjects.iter().enumerate().map(of_subject).collect()
    }

    /// A best global or glocal alignment, which ends at `end`.
    pub fn whole_query_path(&self, subject: &[Code], mode: Mode, end: End) -> Path {
        // The score bounds the gaps that the alignment can have paid for.
        let lost = i64::from(self.highest) * self.profile.len() as i64 - i64::from(end.score);
        let start = match mode {
            Mode::Glocal if self.gaps.extend > 0 => {
                let longest = self.profile.len() + (lost / i64::from(self.gaps.extend)) as usize;
                end.subject.saturating_sub(longest)
            }
            _ => 0,
        };
        let subject = &subject[start..end.subject];
        let path = self.traced(subject, mode, Finish::Corner).unwrap_or_else(|| {
            let grid = Grid { query: &self.profile, subject, gaps: self.gaps, band: Band::ALL };
            grid.path_to(End { subject: subject.len(), ..end }, mode)
        });
        path.moved(0, start)
    }

    /// A best path from the first corner or, in a glocal alignment, from anywhere in the subject.
    /// None if the table is too large to keep.
    pub fn traced(&self, subject: &[Code], mode: Mode, finish: Finish) -> Option<Path> {
        let (m, n) = (self.profile.len(), subject.len());
        (m > 0 && can_trace(m, n)).then(|| {
            match global_fits_narrow(m, n, self.highest, self.gaps) {
                true => self.traced_in::<i16>(|cells| Kept::Narrow(cells), subject, mode, finish),
                false => self.traced_in::<i32>(|cells| Kept::Wide(cells), subject, mode, finish),
            }
        })
    }

    fn traced_in<C: Cell + bytemuck::Pod>(
        &self,
        kept: fn(&mut [C]) -> Kept,
        subject: &[Code],
        mode: Mode,
        finish: Finish,
    ) -> Path {
        let (m, n) = (self.profile.len(), subject.len());
        with_cells(column_len::<C>(m, self.backend) * (n + 1), |cells| {
            self.sweep(subject, mode, ANY_SCORE, kept(cells));
            let table = StripedTable::new(cells, m, self.backend);
            let top = |j| if mode == Mode::Global { -self.gaps.cost(j) as i32 } else { 0 };
            let cell = |i: usize, j: usize| if i == 0 { top(j) } else { table.cell(i, j) };
            let (i, j) = match finish {
                Finish::Corner => (m, n),
                Finish::Anywhere => {
                    let highest = |j| table.column(j).iter().fold(C::LOW, |a, &b| a.max(b)).into();
                    let (best, j) = (1..=n).fold((0, 0), |best, j| match highest(j) {
                        score if score > best.0 => (score, j),
                        _ => best,
                    });
                    ((0..=m).find(|&i| cell(i, j) == best).expect("the best cell is in a row"), j)
                }
            };
            let end = End { score: cell(i, j), query: i, subject: j };
            let is_on_an_edge = |point: [usize; 2], _| point.contains(&0);
            let walked = walk_back(
                |i, j| Some(cell(i, j)),
                &self.profile,
                subject,
                self.gaps,
                end,
                is_on_an_edge,
            );
            let (mut steps, [rows, columns]) = walked.expect("a cell comes from a pair or a gap");
            let start = if mode == Mode::Global { 0 } else { columns };
            steps.splice(
                ..0,
                repeat_n(Step::Subject, columns - start).chain(repeat_n(Step::Query, rows)),
            );
            Path { score: end.score, query: 0..i, subject: start..j, steps }
        })
    }
}
