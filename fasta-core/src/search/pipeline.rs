//! One query against one part of the library: the whole search in one short function.

use super::best::BestHits;
use super::chance::Chance;
use super::floors::{Floors, Ladder};
use super::gates::Gates;
use super::part::{Part, Subjects, slices};
use super::query::Query;
use super::result::{Counts, Stage};
use super::{Alignment, Hit, Options};
use crate::align::{End, traceback};
use crate::heuristic::Stages;

pub(super) struct Task<'a> {
    pub options: &'a Options,
    pub query: &'a Query,
    pub part: &'a Part,
    pub best: &'a BestHits<'a>,
}

impl Task<'_> {
    pub fn run(&self, gates: &mut Gates) {
        let (part, backend) = (self.part, self.query.setup.backend);
        let mut counts = Counts::default();
        match Floors::new(self.query).filter(|_| self.query.is_gated) {
            Some(floors) => {
                let stages = self.stages(gates, &floors);
                stages.iter().for_each(|&stage| counts.add_pair(stage));
                let passed =
                    part.targets.iter().zip(stages).filter(|&(_, stage)| stage == Stage::Score);
                self.rescore(&Subjects::new(
                    part,
                    passed.map(|(target, _)| target.clone()).collect(),
                    backend,
                ));
            }
            None => {
                part.targets.iter().for_each(|_| counts.add_pair(Stage::Score));
                self.rescore(part.all(backend));
            }
        }
        self.best.count(counts);
    }

    /// The stage that each target gets to: the furthest of any of its pieces with any probe.
    fn stages(&self, gates: &mut Gates, floors: &Floors) -> Vec<Stage> {
        let layout = self.part.layout();
        let mut stages = vec![Stage::Runs; self.part.targets.len()];
        for probe in &self.query.probes {
            for (piece, stage) in
                layout.pieces.iter().zip(gates.stages(self.query, probe, floors, layout))
            {
                stages[piece.target] = stages[piece.target].max(stage);
            }
        }
        stages
    }

    /// Smith-Waterman on `subjects`, and traceback for those that may be reported, best first.
    fn rescore(&self, subjects: &Subjects) {
        let chance = Chance::new(self.query);
        let scores =
            self.query.view.aligner.local_scores(&slices(&subjects.codes), &subjects.lanes);
        let limit = self.best.limit();
        let mut least =
            Ladder::new(|n| chance.as_ref().map_or(1, |chance| chance.least_score(limit, n)));
        let mut hopeful = Vec::new();
        for (subject, (codes, (score, end))) in subjects.codes.iter().zip(scores).enumerate() {
            if score >= least.at(codes.len()) {
                let rank = chance
                    .as_ref()
                    .map_or(-f64::from(score), |c| c.of(score.into(), codes.len()).ln_evalue);
                hopeful.push((rank, subject, end));
            }
        }
        hopeful.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (rank, subject, end) in hopeful {
            if rank > self.best.limit() {
                break;
            }
            self.best.offer(self.hit(subjects, subject, end, chance.as_ref()));
        }
    }

    fn hit(
        &self,
        subjects: &Subjects,
        subject: usize,
        end: Option<End>,
        chance: Option<&Chance>,
    ) -> Hit {
        let (region, codes) = (&subjects.regions[subject], &subjects.codes[subject]);
        let (view, setup) = (&self.query.view, &self.query.setup);
        let profile = &view.aligner.profile;
        let path = traceback::local(
            profile,
            codes,
            setup.gaps,
            end.unwrap_or_else(|| view.aligner.local(codes)),
        );
        let text = self.part.text(region).to_ascii_uppercase();
        let score = |i, j| profile.score(i, codes[j]);
        let mut alignment =
            Alignment::new(&path, &self.query.record.text, &text, setup.matrix.alphabet, score);
        alignment.significance = chance.map(|chance| {
            let pairs: Vec<_> = path.pairs().map(|(i, j)| (i, codes[j])).collect();
            chance.of(
                crate::stats::bias::corrected(
                    path.score,
                    profile,
                    &pairs,
                    &chance.statistics.ungapped,
                ),
                codes.len(),
            )
        });
        if self.options.stage_scores && alignment.rank().0 <= self.best.limit() {
            alignment.stages = Some(Stages::of(profile, &view.words, codes, setup.gaps).scores);
        }
        Hit { subject: self.part.label(region), alignments: vec![alignment] }
    }
}
