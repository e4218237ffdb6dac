//! One query against one part of the library: the whole search in one short function.

use super::audit::Audit;
use super::best::BestHits;
use super::compare::Found;
use super::floors::{Floors, Ladder};
use super::gates::Gates;
use super::pair::Pair;
use super::part::{Part, Subjects, slices};
use super::query::Query;
use super::result::{Counts, Stage};
use super::{Hit, Options};
use crate::align::{End, Mode};
use crate::error::Result;

pub(super) struct Task<'a> {
    pub options: &'a Options,
    pub query: &'a Query,
    pub part: &'a Part,
    pub best: &'a BestHits<'a>,
    /// Hits that are not among these get an audit.
    pub found_before: Option<&'a Found>,
}

impl Task<'_> {
    pub fn run(&self, gates: &mut Gates) -> Result<()> {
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
                ))?;
            }
            None => {
                part.targets.iter().for_each(|_| counts.add_pair(Stage::Score));
                self.rescore(part.all(backend))?;
            }
        }
        self.best.count(counts);
        Ok(())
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
    fn rescore(&self, subjects: &Subjects) -> Result<()> {
        let (query, aligner) = (self.query, &self.query.view.aligner);
        let scores = match query.setup.mode {
            Mode::Local => aligner.local_scores(&slices(&subjects.codes), &subjects.lanes),
            mode => subjects.codes.iter().map(|codes| (aligner.score(codes, mode), None)).collect(),
        };
        if self.options.extras.histogram {
            self.best.tally(
                scores.iter().zip(&subjects.codes).map(|(score, codes)| (score.0, codes.len())),
            );
        }
        if self.options.extras.all_scores {
            self.best.keep_scores(
                subjects
                    .regions
                    .iter()
                    .zip(&scores)
                    .map(|(region, score)| (self.part.label(region), score.0)),
            );
        }
        let limit = self.best.limit();
        let mut least = Ladder::new(|n| query.least_score(limit, n));
        let mut hopeful = Vec::new();
        for (subject, (codes, (score, end))) in subjects.codes.iter().zip(scores).enumerate() {
            if score >= least.at(codes.len()) && query.takes_length(codes.len(), self.options) {
                let rank = query
                    .significance(score.into(), codes.len())
                    .map_or(-f64::from(score), |s| s.ln_evalue);
                hopeful.push((rank, subject, end));
            }
        }
        hopeful.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (rank, subject, end) in hopeful {
            if rank > self.best.limit() {
                break;
            }
            self.report(
                &Pair::new(self, &subjects.regions[subject], &subjects.codes[subject]),
                end,
            )?;
        }
        Ok(())
    }

    /// Offers the alignments of a pair, if its best may be reported.
    fn report(&self, pair: &Pair, end: Option<End>) -> Result<()> {
        let alignments = match self.options.extras.separate {
            Some(most) => pair.separate(most)?,
            None => pair.alignments(end),
        };
        if alignments.is_empty() {
            return Ok(());
        }
        let mut hit = Hit::new(self.part.label(pair.region), alignments);
        if self.found_before.is_some_and(|found| {
            !found.contains_key(&(self.query.record.label.number, hit.subject.number))
        }) {
            hit.audit =
                Floors::new(self.query).map(|floors| Audit::of(self.query, &floors, pair.codes));
            hit.alignments[0].stages = Some(pair.stage_scores(0..pair.codes.len()));
        }
        self.best.offer(hit);
        Ok(())
    }
}
