//! A dot plot of every reading of a pair, counted in bins.

use std::ops::Range;

use super::axis::Axis;
use super::focus::DotRule;
use crate::chunk::{Chunk, Region};
use crate::method::ktup::QueryWords;
use crate::plan::{Heuristic, Plan};
use crate::prefilter::neighbours::Rule;
use crate::query::{Query, View};
use crate::scoring::Profile;
use crate::sequence::Code;

/// The most cells that are plotted. Of a longer subject, only the stretch around the alignment is.
const MAX_CELLS: usize = 4_000_000_000;

/// A dot plot, counted in bins.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Dots {
    /// What is plotted of the query and of the subject.
    pub ranges: [Range<usize>; 2],
    /// Rows and columns.
    pub shape: [usize; 2],
    /// Row by row, the dots with both on the same strand and on opposite ones.
    pub counts: Vec<[u32; 2]>,
    /// The window and threshold, if the dots are not hot spots.
    pub window: Option<(usize, i32)>,
}

/// Calls `work` with the words that make a view's hot spots: its own, or their neighbours too.
pub(super) fn with_words<T>(view: &View, plan: &Plan, work: impl FnOnce(&QueryWords) -> T) -> T {
    match &plan.heuristic {
        Some(Heuristic::Blast(settings)) => {
            work(&Rule::new(settings).words(view.words(), view.profile()))
        }
        _ => work(view.words()),
    }
}

impl Dots {
    pub(crate) fn new(query: &Query, chunk: &Chunk, around: &Region, rule: DotRule) -> Self {
        let (plan, m, whole) = (&query.plan, query.record.text.len(), chunk.subject_len(around));
        let region = if m * whole <= MAX_CELLS { around.over(0..whole) } else { *around };
        let ranges = [0..m, region.start..region.end];
        let shape = [0, 1].map(|side| {
            (ranges[side].len() / if plan.kind.translates()[side] { 3 } else { 1 })
                .clamp(1, rule.bins)
        });
        let window = rule.window.map(|window| {
            let nats = libm::log(4.0 * query.len().min(region.len()) as f64 * plan.tables());
            let usual = query
                .local_statistics()
                .map_or(window as f64, |statistics| nats / statistics.ungapped.lambda);
            (window, rule.threshold.unwrap_or(usual as i32))
        });
        let mut counts = vec![[0u32; 2]; shape[0] * shape[1]];
        for &reading in &plan.readings[1] {
            let codes = chunk.codes(&region.read(reading), plan);
            for view in &query.views {
                let axes = [
                    Axis { reading: view.reading, region: 0..m },
                    Axis { reading, region: ranges[1].clone() },
                ];
                let [rows, columns] =
                    [(0, view.text.len()), (1, codes.len())].map(|(side, len)| {
                        let share = |position: usize| {
                            (axes[side].edge(position as f64 + 0.5) - ranges[side].start as f64)
                                / ranges[side].len() as f64
                        };
                        (0..len)
                            .map(|position| {
                                ((share(position) * shape[side] as f64) as usize)
                                    .min(shape[side] - 1)
                            })
                            .collect::<Vec<_>>()
                    });
                let mut add = |i: usize, j: usize| {
                    let count = &mut counts[rows[i] * shape[1] + columns[j]]
                        [usize::from(view.reading.is_reverse != reading.is_reverse)];
                    *count = count.saturating_add(1);
                };
                match window {
                    Some((window, threshold)) => {
                        for_each_window(view.profile(), &codes, window, threshold, add)
                    }
                    None => with_words(view, plan, |words| {
                        words.for_each_hot_spot(&codes, |word, j| add(word.position as usize, j))
                    }),
                }
            }
        }
        Self { ranges, shape, counts, window }
    }
}

/// Calls `visit` with the middle of each `window` pairs on a diagonal that score `threshold`.
fn for_each_window(
    query: &Profile,
    subject: &[Code],
    window: usize,
    threshold: i32,
    mut visit: impl FnMut(usize, usize),
) {
    let starts = (0..query.len()).map(|i| (i, 0)).chain((1..subject.len()).map(|j| (0, j)));
    for (i, j) in starts {
        let (score, mut sum) = (|k: usize| query.score(i + k, subject[j + k]), 0);
        for k in 0..(query.len() - i).min(subject.len() - j) {
            sum += score(k) - k.checked_sub(window).map_or(0, score);
            if k + 1 >= window && sum >= threshold {
                visit(i + k - window / 2, j + k - window / 2);
            }
        }
    }
}
