//! Builds a path out of small global alignments.

use std::iter::repeat_n;
use std::ops::Range;

use super::taken::Taken;
use crate::align::global::{Finish, can_trace};
use crate::align::{Aligner, Mode, Path, Step};
use crate::scoring::Profile;
use crate::sequence::Code;

/// The side of the square in which an extension first looks ahead. It crosses a gap or a poor
/// stretch of up to half of a square's side.
pub(super) const FIRST_SQUARE: usize = 128;

/// An extension for [`Goal::Matches`] ends where its columns gain less than this share of the highest
/// score. For DNA that is 53% identity. Unrelated DNA of 80% AT gains less.
const LEAST_GAIN: f64 = 0.15;

/// The pairs that must be good beyond one that is taken on trust.
const LOOKAHEAD: usize = 32;

/// What a pair's paths are for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    /// They go on, and are joined, wherever that raises their score.
    Optimum,
    /// They will be trimmed, so they cross no long gap and end where they gain little.
    Matches,
}

impl Goal {
    /// The side of the square once an extension has got going.
    pub(super) fn later_square(self) -> usize {
        if self == Self::Optimum { 512 } else { 256 }
    }
}

/// No path scores more, which leaves 32-bit sums room.
const MAX_SCORE: i64 = 1 << 30;

/// A point of a table: this many residues of the query, and this many of the subject.
pub(super) type Point = [usize; 2];

/// A query, and a subject that is read a stretch at a time.
pub(crate) struct LongPair<'a> {
    pub aligner: &'a Aligner,
    pub subject: &'a (dyn Fn(Range<usize>) -> Vec<Code> + Sync),
    pub subject_len: usize,
    pub goal: Goal,
}

impl LongPair<'_> {
    /// Appends a best global alignment between two points. A table that is too large to keep is
    /// halved on the straight line between them.
    pub(super) fn fill(&self, from: Point, to: Point, steps: &mut Vec<Step>) {
        let (rows, columns) = (from[0]..to[0], from[1]..to[1]);
        if rows.is_empty() || columns.is_empty() {
            return steps.extend(
                repeat_n(Step::Query, rows.len()).chain(repeat_n(Step::Subject, columns.len())),
            );
        }
        if !can_trace(rows.len(), columns.len()) {
            let middle = [from[0].midpoint(to[0]), from[1].midpoint(to[1])];
            self.fill(from, middle, steps);
            return self.fill(middle, to, steps);
        }
        let subject = (self.subject)(columns);
        if rows.len() == subject.len() && self.needs_no_gap(rows.start, &subject) {
            return steps.extend(repeat_n(Step::Pair, rows.len()));
        }
        let path = self.aligner.of_rows(rows).traced(&subject, Mode::Global, Finish::Corner);
        steps.extend(path.expect("its size was checked").steps);
    }

    /// Whether the diagonal of a square is so near to the highest possible score that no two gaps
    /// could pay for themselves.
    fn needs_no_gap(&self, first_row: usize, subject: &[Code]) -> bool {
        let Aligner { profile, gaps, .. } = self.aligner;
        let score: i64 =
            (first_row..).zip(subject).map(|(i, &code)| i64::from(profile.score(i, code))).sum();
        self.aligner.ceiling(subject) - score <= 2 * gaps.cost(1)
    }

    /// The scores of the query and the residues of the subject that lead away from `point`.
    fn square(&self, point: Point, is_backwards: bool, side: usize) -> (Profile, Vec<Code>) {
        let profile = &self.aligner.profile;
        let [rows, columns] =
            [(point[0], profile.len()), (point[1], self.subject_len)].map(|(at, len)| {
                if is_backwards { at.saturating_sub(side)..at } else { at..len.min(at + side) }
            });
        let (mut square, mut subject) = (profile.slice(rows), (self.subject)(columns));
        if is_backwards {
            square.row_of.reverse();
            subject.reverse();
        }
        (square, subject)
    }

    /// How many pairs of a square's diagonal can be taken without a table. They and the
    /// [`LOOKAHEAD`] after them never lose more than two gaps would cost within that many pairs.
    fn sure_pairs(&self, square: &Profile, subject: &[Code]) -> usize {
        let Aligner { gaps, highest, .. } = self.aligner;
        let loss = |at: usize| highest - square.score(at, subject[at]);
        let mut lost = 0;
        let is_doubtful = |&at: &usize| {
            lost += loss(at) - at.checked_sub(LOOKAHEAD).map_or(0, loss);
            lost > 2 * gaps.first()
        };
        let len = square.len().min(subject.len());
        (0..len).find(is_doubtful).unwrap_or(len).saturating_sub(LOOKAHEAD)
    }

    /// The steps that lead away from `point` while the score can rise, and the point that they
    /// reach. They stop at a pair that is `taken`.
    pub(super) fn extend(
        &self,
        mut point: Point,
        is_backwards: bool,
        mut side: usize,
        taken: &mut Taken,
    ) -> (Vec<Step>, Point) {
        let Aligner { gaps, backend, highest, .. } = self.aligner;
        let mut steps = Vec::new();
        loop {
            let (square, subject) = self.square(point, is_backwards, side);
            let pairs =
                if self.goal == Goal::Matches { self.sure_pairs(&square, &subject) } else { 0 };
            let ahead = point.map(|at| if is_backwards { at - pairs } else { at + pairs });
            if pairs > 0 && taken.free_pairs(ahead.map(|at| at..at + 1), false) > 0 {
                steps.extend(repeat_n(Step::Pair, pairs));
                point = ahead;
                continue;
            }
            let aligner = Aligner::new(square, *gaps, *backend);
            let Some(mut path) = aligner.traced(&subject, Mode::Global, Finish::Anywhere) else {
                return (steps, point);
            };
            // A path that ends in the square's far half may go on, perhaps by another way.
            let is_gaining = self.goal == Goal::Optimum
                || side == FIRST_SQUARE
                || f64::from(path.score)
                    >= LEAST_GAIN * f64::from(*highest) * path.steps.len() as f64;
            let met = taken.first_on(&path, point, is_backwards);
            let goes_on =
                2 * path.query.end.max(path.subject.end) > side && is_gaining && met.is_none();
            let len = path.steps.len();
            path.steps.truncate(if goes_on { len * 3 / 4 } else { met.unwrap_or(len) });
            let moved = [Step::Subject, Step::Query]
                .map(|other| path.steps.iter().filter(|&&step| step != other).count());
            point = [0, 1].map(|axis| {
                if is_backwards { point[axis] - moved[axis] } else { point[axis] + moved[axis] }
            });
            steps.append(&mut path.steps);
            if !goes_on {
                return (steps, point);
            }
            side = (2 * side).min(self.goal.later_square());
        }
    }

    /// The local alignments within the `steps` from `start`: each ends where its score is highest
    /// before that falls to zero.
    pub(super) fn local_parts(&self, start: Point, steps: &[Step]) -> Vec<Path> {
        let Aligner { profile, gaps, .. } = self.aligner;
        let columns = steps.iter().filter(|&&step| step != Step::Query).count();
        let subject = (self.subject)(start[1]..start[1] + columns);
        let mut parts = Vec::new();
        // The index of a step and the point before it: where the part starts, and where it is best.
        let mut first = (0, start);
        while first.0 < steps.len() {
            let mut last = first;
            let mut best = (0, first);
            let mut sum = 0;
            while let Some(&step) = steps.get(last.0).filter(|_| sum < MAX_SCORE) {
                let [i, j] = last.1;
                sum += i64::from(match step {
                    Step::Pair => profile.score(i, subject[j - start[1]]),
                    _ if last.0 > first.0 && steps[last.0 - 1] == step => -gaps.extend,
                    _ => -gaps.first(),
                });
                last = (
                    last.0 + 1,
                    [i + usize::from(step != Step::Subject), j + usize::from(step != Step::Query)],
                );
                if sum > best.0 {
                    best = (sum, last);
                } else if sum <= 0 {
                    break;
                }
            }
            let (score, (end, [i, j])) = best;
            if score > 0 {
                let steps = steps[first.0..end].to_vec();
                parts.push(Path {
                    score: score as i32,
                    query: first.1[0]..i,
                    subject: first.1[1]..j,
                    steps,
                });
                last = best.1;
            }
            first = last;
        }
        parts
    }
}
