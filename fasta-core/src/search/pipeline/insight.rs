//! What `fasta explain` shows of one pair, in the coordinates of its two sequences.

use crate::heuristic::runs::Segment;
use crate::heuristic::{Stages, join};
use crate::scoring::Gaps;
use crate::search::found::{Axis, Insight, ShownRun, Stretch};
use crate::search::query::{Setup, View};
use crate::sequence::Code;

/// One table of a pair, taken through the scalar stages of the search's method.
pub(crate) struct Staged {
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

impl Insight {
    pub(crate) fn new(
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
                .map(|run| ShownRun {
                    hot_spots: stretch(run.spots),
                    rescored: stretch(run.segment),
                })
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
