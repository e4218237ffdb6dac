//! What `fasta explain` shows of one pair, in the coordinates of its two sequences.

use super::trace::Rectangle;
use crate::method::runs::Segment;
use crate::method::{Stages, join};
use crate::query::{Setup, View};
use crate::results::{Axis, Insight, ShownRun, Stretch};
use crate::sequence::Code;

/// One table of a pair, taken through the scalar stages of the search's method.
pub(crate) struct Staged {
    pub stages: Stages,
    /// For BLAST's method, each seed's row and diagonal.
    seeds: Option<Vec<(usize, isize)>>,
}

impl Staged {
    /// The stages of the match that has `span`. If its score is given as `whole`, those of the whole
    /// table serve, as long as they are about no other match.
    pub fn of_match(
        view: &View,
        subject: &[Code],
        span: &Rectangle,
        whole: Option<i32>,
        setup: &Setup,
    ) -> Self {
        let profile = &view.forms[0].aligner.profile;
        if let Some(blast) = &setup.blast {
            let seeds = view.with_words(setup, |words| blast.rule.seeds(words, subject));
            let ktup = view.words.code.ktup;
            let stages = Stages::extended(profile, subject, &seeds, ktup, blast.x_drop);
            return Self { stages, seeds: Some(seeds) };
        }
        let of_whole =
            whole.map(|score| (score, Stages::of(profile, &view.words, subject, setup.rules)));
        let of_whole = of_whole.filter(|(score, stages)| {
            let is_inside =
                |&run: &usize| stages.runs[run].segment.meets(&span.query, &span.subject);
            let best = (!stages.runs.is_empty()).then_some(0);
            stages.scores.opt <= *score && best.iter().chain(&stages.chain.runs).all(is_inside)
        });
        let stages = of_whole.map_or_else(
            || {
                Stages::within(
                    profile,
                    &view.words,
                    subject,
                    setup.rules,
                    [&span.query, &span.subject],
                )
            },
            |(_, stages)| stages,
        );
        Self { stages, seeds: None }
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
            penalty,
            band: stages.band.map(|band| [band.low, band.high]),
            dots: None,
            axes,
        }
    }
}
