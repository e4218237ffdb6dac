//! Stage 3: runs are the vertices of an acyclic graph, with an edge where one can follow another.
//! The heaviest path, less a penalty for each edge, is `initn`.

use super::runs::{Run, Segment};
use crate::scoring::Gaps;

/// A path through the graph.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Chain {
    pub score: i32,
    /// Indices of the runs, in the order of the sequences.
    pub runs: Vec<usize>,
}

/// A join costs what a gap of two does, whatever the distance, as in fasta36.
pub(crate) fn penalty(gaps: Gaps) -> i32 {
    gaps.cost(2) as i32
}

/// Whether there is an edge from `a` to `b`: `b` starts after `a` ends, in both sequences.
#[inline(always)]
pub(crate) fn precedes(a: &Segment, b: &Segment) -> bool {
    (a.len > 0) & (b.len > 0) & (a.query + a.len <= b.query) & (a.subject + a.len <= b.subject)
}

/// The score of [`heaviest_chain`], without its path. Reorders `segments`, and overwrites their scores.
#[inline(always)]
pub(crate) fn heaviest_score(segments: &mut [Segment], penalty: i32) -> i32 {
    segments.sort_unstable_by_key(|segment| segment.query);
    let mut heaviest = 0;
    for index in 0..segments.len() {
        let segment = segments[index];
        let mut gain = 0;
        for earlier in &segments[..index] {
            gain = gain.max(i32::from(precedes(earlier, &segment)) * (earlier.score - penalty));
        }
        segments[index].score += gain;
        heaviest = heaviest.max(segment.score + gain);
    }
    heaviest
}

pub(crate) fn heaviest_chain(runs: &[Run], penalty: i32) -> Chain {
    let mut order: Vec<_> = (0..runs.len()).collect();
    order.sort_by_key(|&run| runs[run].segment.query);
    // The heaviest path that ends at each run, in that order.
    let mut chains: Vec<Chain> = Vec::new();
    for &run in &order {
        let segment = &runs[run].segment;
        let before = order.iter().zip(&chains).filter(|(earlier, chain)| {
            chain.score > penalty && precedes(&runs[**earlier].segment, segment)
        });
        let mut chain = match before.map(|(_, chain)| chain).max_by_key(|chain| chain.score) {
            Some(chain) => Chain { score: chain.score - penalty, runs: chain.runs.clone() },
            None => Chain::default(),
        };
        chain.score += segment.score;
        chain.runs.push(run);
        chains.push(chain);
    }
    chains.into_iter().rev().max_by_key(|chain| chain.score).unwrap_or_default()
}
