//! Stage 2: hot spots close together on a diagonal make a run. The ten best are rescored with the
//! matrix, and the best of those is `init1`.

use std::cmp::Reverse;
use std::ops::Range;

use super::ktup::QueryWords;
use crate::scoring::Profile;
use crate::sequence::Code;

const KEPT: usize = 10;

/// How far a run is extended past a fall in its score, in multiples of the matrix's best entry.
const EXTENSION_DROP: i32 = 2;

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
    /// From its first hot spot to its last, scored by their bonuses less the distance between.
    pub spots: Segment,
    /// Trimmed or extended to its best score with the matrix.
    pub segment: Segment,
}

/// The run in progress on a diagonal.
#[derive(Clone, Copy, Default)]
struct Open {
    best: Segment,
    level: i32,
    last: usize,
}

/// The ten best runs of a pair, rescored, in falling order of their new score.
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
        let open = &mut diagonals[j + query.len() - i];
        open.level -= (i - open.last) as i32;
        if open.level <= 0 {
            close(open.best);
            *open = Open {
                best: Segment { query: i, subject: j, len: 0, score: 0 },
                ..Open::default()
            };
        }
        (open.level, open.last) = (open.level + i32::from(word.bonus), i);
        if open.level > open.best.score {
            (open.best.score, open.best.len) = (open.level, i + words.code.ktup - open.best.query);
        }
    });
    diagonals.iter().for_each(|open| close(open.best));

    let drop = EXTENSION_DROP * query.highest();
    let rescored =
        kept.iter().map(|&spots| Run { spots, segment: rescore(query, subject, spots, drop) });
    let mut runs: Vec<_> = rescored.collect();
    runs.sort_by_key(|run| Reverse(run.segment.score));
    runs
}

/// The best ungapped segment of a run that is first extended at each end, until its score has
/// fallen by more than `drop`.
pub(crate) fn rescore(query: &Profile, subject: &[Code], run: Segment, drop: i32) -> Segment {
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

    let mut best = Segment { len: 0, score: 0, ..run };
    let (mut from, mut sum) = (start, 0);
    for i in start..end {
        if sum <= 0 {
            (from, sum) = (i, 0);
        }
        sum += score(i);
        if sum > best.score {
            best = Segment { query: from, subject: column(from), len: i + 1 - from, score: sum };
        }
    }
    best
}
