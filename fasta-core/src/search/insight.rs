//! What `fasta explain` shows of one pair, in the coordinates of its two sequences.

use std::ops::Range;

use serde::Serialize;

use super::dots::Dots;
use super::query::View;
use super::setup::Setup;
use crate::heuristic::runs::Segment;
use crate::heuristic::{Stages, join};
use crate::scoring::Gaps;
use crate::sequence::Code;
use crate::sequence::translate::Reading;

/// One table of a pair, taken through the scalar stages of the search's method.
pub(super) struct Staged {
    pub stages: Stages,
    /// For BLAST's method, each seed's row and diagonal.
    seeds: Option<Vec<(usize, isize)>>,
}

impl Staged {
    pub fn new(view: &View, subject: &[Code], setup: &Setup) -> Self {
        let profile = &view.forms[0].aligner.profile;
        let Some(blast) = &setup.blast else {
            return Self {
                stages: Stages::of(profile, &view.words, subject, setup.gaps),
                seeds: None,
            };
        };
        let seeds = view.with_words(setup, |words| blast.rule.seeds(words, subject));
        Self {
            stages: Stages::extended(profile, subject, &seeds, view.words.code.ktup, blast.x_drop),
            seeds: Some(seeds),
        }
    }

    /// The method's own best score.
    pub fn estimate(&self) -> i32 {
        self.stages.runs.first().map_or(0, |run| run.segment.score).max(self.stages.scores.opt)
    }
}

/// Turns positions in one side of a table into positions in its sequence.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Axis {
    pub reading: Reading,
    /// The part of the sequence that is read.
    pub region: Range<usize>,
}

impl Axis {
    /// The edge before a residue of the table, as an edge between the sequence's, from 0.
    pub fn edge(&self, position: f64) -> f64 {
        let along = self.reading.frame.map_or(position, |frame| 3.0 * position + f64::from(frame));
        if self.reading.is_reverse {
            self.region.end as f64 - along
        } else {
            self.region.start as f64 + along
        }
    }

    /// The first and last position of a stretch, from 1.
    fn ends(&self, start: usize, len: usize) -> [i64; 2] {
        let [first, last] = [start, start + len].map(|position| self.edge(position as f64) as i64);
        if self.reading.is_reverse { [first, last + 1] } else { [first + 1, last] }
    }
}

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
pub(crate) struct Run {
    /// From its first hot spot to its last.
    pub hot_spots: Stretch,
    pub rescored: Stretch,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Insight {
    /// The query's and the subject's, for the table that the stages are of.
    pub axes: [Axis; 2],
    pub hot_spots: usize,
    /// For BLAST's method, where each seed is in the query and in the subject.
    pub seeds: Option<Vec<[f64; 2]>>,
    /// Best first.
    pub runs: Vec<Run>,
    /// Which run can follow which, and the heaviest path, by their places in `runs`.
    pub edges: Vec<[usize; 2]>,
    pub path: Vec<usize>,
    pub penalty: i32,
    /// The band's lowest and highest diagonal.
    pub band: Option<[isize; 2]>,
    pub dots: Option<Dots>,
}

impl Insight {
    pub(super) fn new(
        Staged { stages, seeds }: &Staged,
        axes: [Axis; 2],
        hot_spots: usize,
        gaps: Gaps,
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
            seeds: seeds.as_ref().map(|seeds| {
                seeds
                    .iter()
                    .map(|&(row, diagonal)| {
                        [axes[0].edge(row as f64), axes[1].edge(row as f64 + diagonal as f64)]
                    })
                    .collect()
            }),
            runs: runs
                .iter()
                .map(|run| Run { hot_spots: stretch(run.spots), rescored: stretch(run.segment) })
                .collect(),
            edges: pairs
                .filter(|&[a, b]| join::precedes(&runs[a].segment, &runs[b].segment))
                .collect(),
            path: stages.chain.runs.clone(),
            penalty: join::penalty(gaps),
            band: stages.band.map(|band| [band.low, band.high]),
            dots: None,
            axes,
        }
    }
}
