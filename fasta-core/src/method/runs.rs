//! Stage 2: hot spots close together on a diagonal make a run. The ten best are rescored with the
//! matrix, and the best of those is `init1`.

use std::cmp::Reverse;
use std::hint::select_unpredictable;
use std::ops::Range;

use super::ktup::QueryWords;
use crate::scoring::Profile;
use crate::sequence::Code;

pub(crate) const KEPT: usize = 10;

/// A stretch of one diagonal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Segment {
    pub query: usize,
    pub subject: usize,
    pub len: usize,
    pub score: i32,
}

impl Segment {
    /// Whether it has a pair in the rectangle of these two stretches.
    pub fn meets(&self, query: &Range<usize>, subject: &Range<usize>) -> bool {
        let first =
            query.start.saturating_sub(self.query).max(subject.start.saturating_sub(self.subject));
        first < self.len && self.query + first < query.end && self.subject + first < subject.end
    }

    pub fn diagonal(&self) -> isize {
        self.subject as isize - self.query as isize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Run {
    /// From its first hot spot to its last, with the highest level that it had.
    pub spots: Segment,
    /// Trimmed or extended to its best score with the matrix.
    pub segment: Segment,
}

/// The run in progress on a diagonal.
#[derive(Clone, Copy, Default)]
struct Open {
    spots: Segment,
    /// The query position at which the run's level will have fallen to zero.
    reach: usize,
}

/// The ten best runs of a pair, rescored, in falling order of their new score.
///
/// A run's level gains each hot spot's score in the matrix, and loses one for each residue between
/// hot spots. The run ends when its level is used up, and is ranked by the highest that it had.
pub(crate) fn ten_best(query: &Profile, words: &QueryWords, subject: &[Code]) -> Vec<Run> {
    let mut kept: Vec<Segment> = Vec::with_capacity(KEPT + 1);
    let rank = |run: &Segment| (Reverse(run.score), run.subject, run.query);
    let mut close = |run: Segment| {
        if run.score > 0 && (kept.len() < KEPT || rank(&run) < rank(&kept[KEPT - 1])) {
            kept.insert(kept.partition_point(|other| rank(other) < rank(&run)), run);
            kept.truncate(KEPT);
        }
    };
    let mut diagonals = vec![Open::default(); query.len() + subject.len()];
    words.for_each_hot_spot(subject, |word, j| {
        let i = word.position as usize;
        let end = i + words.code.ktup;
        let open = &mut diagonals[j + query.len() - i];
        if open.reach <= i {
            close(open.spots);
            open.spots = Segment { query: i, subject: j, len: 0, score: 0 };
        }
        let level = open.reach.saturating_sub(i) + words.code.score(query, word);
        open.reach = end + level;
        open.spots.score = open.spots.score.max(level.try_into().unwrap_or(i32::MAX));
        open.spots.len = end - open.spots.query;
    });
    diagonals.iter().for_each(|open| close(open.spots));

    let fall = words.code.worst_mismatch(query);
    let rescored = kept
        .iter()
        .map(|&spots| Run { spots, segment: trim_and_extend(query, subject, spots, fall) });
    let mut runs: Vec<_> = rescored.collect();
    runs.sort_by_key(|run| Reverse(run.segment.score));
    runs
}

/// The best ungapped segment of a run, extended until its score has fallen by `fall`. As in
/// fasta36, it is extended forwards, and backwards only if that gains nothing.
#[inline(always)]
pub(crate) fn trim_and_extend(
    query: &Profile,
    subject: &[Code],
    run: Segment,
    fall: i32,
) -> Segment {
    let column = |i: usize| i + run.subject - run.query;
    let score = |i: usize| query.score(i, subject[column(i)]);
    let mut best = best_segment(query, subject, run, run.query..run.query + run.len);
    let last = query.len().min(subject.len() + run.query - run.subject);
    let (mut gain, mut len) = extension((best.query + best.len..last).map(score), fall);
    if gain == 0 {
        let first = run.query.saturating_sub(run.subject);
        (gain, len) = extension((first..best.query).rev().map(score), fall);
        best.query -= len;
        best.subject -= len;
    }
    Segment { len: best.len + len, score: best.score + gain, ..best }
}

/// The sum and the length of the best start of `scores`, read until the sum has fallen by `fall`.
#[inline(always)]
fn extension(scores: impl Iterator<Item = i32>, fall: i32) -> (i32, usize) {
    let mut best = (0, 0);
    let mut sum = 0;
    for (index, score) in scores.enumerate() {
        sum += score;
        best = select_unpredictable(sum > best.0, (sum, index + 1), best);
        if sum <= best.0 - fall {
            break;
        }
    }
    best
}

/// The best ungapped segment of `run`'s diagonal within these rows of the query.
#[inline(always)]
fn best_segment(query: &Profile, subject: &[Code], run: Segment, rows: Range<usize>) -> Segment {
    let column = |i: usize| i + run.subject - run.query;
    let (mut start, mut end) = (run.query, run.query);
    let (mut best, mut sum) = (0, 0);
    let mut from = rows.start;
    for i in rows {
        from = select_unpredictable(sum <= 0, i, from);
        sum = sum.max(0) + query.score(i, subject[column(i)]);
        (start, end) = select_unpredictable(sum > best, (from, i + 1), (start, end));
        best = best.max(sum);
    }
    Segment { query: start, subject: column(start), len: end - start, score: best }
}

/// The best ungapped segment of a run that is first extended at each end, until its score has
/// fallen by more than `drop`.
pub(crate) fn extend_x_drop(query: &Profile, subject: &[Code], run: Segment, drop: i32) -> Segment {
    let column = |i: usize| i + run.subject - run.query;
    let score = |i: usize| query.score(i, subject[column(i)]);
    let reach = |positions: &mut dyn Iterator<Item = usize>| {
        let (mut sum, mut best) = (0, 0);
        let holds = |&i: &usize| {
            sum += score(i);
            best = best.max(sum);
            sum >= best - drop
        };
        positions.take_while(holds).count()
    };
    let first = run.query.saturating_sub(run.subject);
    let last = query.len().min(subject.len() + run.query - run.subject);
    let start = run.query - reach(&mut (first..run.query).rev());
    let end = run.query + run.len + reach(&mut (run.query + run.len..last));
    best_segment(query, subject, run, start..end)
}
