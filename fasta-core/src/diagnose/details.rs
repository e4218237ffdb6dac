//! What `fasta explain` shows of one pair's stages, in the coordinates of its two sequences.

use serde::Serialize;

use super::axis::Axis;
use super::dots::Dots;
use crate::method::runs::Segment;
use crate::method::{Stages, join};

/// A stretch of one diagonal.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Stretch {
    pub query: [i64; 2],
    pub subject: [i64; 2],
    pub score: i32,
    /// Its two ends, as edges in the query and in the subject.
    #[serde(skip)]
    pub line: [[f64; 2]; 2],
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct ShownRun {
    /// From its first hot spot to its last.
    pub hot_spots: Stretch,
    pub rescored: Stretch,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Details {
    /// The query's and the subject's, for the table that the stages are of.
    pub axes: [Axis; 2],
    pub hot_spots: usize,
    /// For BLAST's method, where each seed is in the query and in the subject.
    pub seeds: Option<Vec<[f64; 2]>>,
    /// Best first.
    pub runs: Vec<ShownRun>,
    /// Which run can follow which, and the heaviest path, by their places in `runs`.
    pub edges: Vec<[usize; 2]>,
    pub path: Vec<usize>,
    pub penalty: i32,
    /// The band's lowest and highest diagonal.
    pub band: Option<[isize; 2]>,
    pub dots: Option<Dots>,
}

impl Details {
    pub(crate) fn new(
        stages: &Stages,
        seeds: Option<&[(usize, isize)]>,
        axes: [Axis; 2],
        hot_spots: usize,
        penalty: i32,
    ) -> Self {
        let stretch = |Segment { query, subject, len, score }| Stretch {
            query: axes[0].ends(query, len),
            subject: axes[1].ends(subject, len),
            score,
            line: [0, len].map(|along| {
                [axes[0].edge((query + along) as f64), axes[1].edge((subject + along) as f64)]
            }),
        };
        let runs = &stages.runs;
        let pairs = (0..runs.len()).flat_map(|a| (0..runs.len()).map(move |b| [a, b]));
        Self {
            hot_spots,
            seeds: seeds.map(|seeds| {
                seeds
                    .iter()
                    .map(|&(row, diagonal)| {
                        [axes[0].edge(row as f64), axes[1].edge(row as f64 + diagonal as f64)]
                    })
                    .collect()
            }),
            runs: runs
                .iter()
                .map(|run| ShownRun {
                    hot_spots: stretch(run.spots),
                    rescored: stretch(run.segment),
                })
                .collect(),
            edges: pairs
                .filter(|&[a, b]| join::precedes(&runs[a].segment, &runs[b].segment))
                .collect(),
            path: stages.chain.runs.clone(),
            penalty,
            band: stages.band.map(|band| [band.low, band.high]),
            dots: None,
            axes,
        }
    }
}
