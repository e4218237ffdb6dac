//! One query against one part of the library: the whole search in one short function.

use super::audit::Audit;
use super::best::BestHits;
use super::compare::Found;
use super::floors::{Floors, Ladder};
use super::gates::Gates;
use super::part::{Part, Subjects, slices};
use super::query::Query;
use super::result::{Counts, Stage};
use super::{Alignment, Hit, Options};
use crate::align::striped::Aligner;
use crate::align::{Band, End, Mode, linear::Grid, traceback};
use crate::heuristic::Stages;
use crate::sequence::{Code, code, encode};
use crate::stats::bias;

pub(super) struct Task<'a> {
    pub options: &'a Options,
    pub query: &'a Query,
    pub part: &'a Part,
    pub best: &'a BestHits<'a>,
    /// Hits that are not among these get an audit.
    pub found_before: Option<&'a Found>,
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
        let limit = self.best.limit();
        let mut least = Ladder::new(|n| query.least_score(limit, n));
        let mut hopeful = Vec::new();
        for (subject, (codes, (score, end))) in subjects.codes.iter().zip(scores).enumerate() {
            if score >= least.at(codes.len()) {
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
            self.best.offer(self.hit(subjects, subject, end));
        }
    }

    fn hit(&self, subjects: &Subjects, subject: usize, end: Option<End>) -> Hit {
        let (region, codes) = (&subjects.regions[subject], &subjects.codes[subject]);
        let (query, view, setup) = (self.query, &self.query.view, &self.query.setup);
        let profile = &view.aligner.profile;
        let trace = |aligner: &Aligner, codes: &[Code], end: Option<End>| match setup.mode {
            Mode::Local => traceback::local(
                &aligner.profile,
                codes,
                setup.gaps,
                end.unwrap_or_else(|| aligner.local(codes)),
            ),
            mode => {
                Grid { query: &aligner.profile, subject: codes, gaps: setup.gaps, band: Band::ALL }
                    .best_path(mode)
            }
        };
        let mut path = trace(&view.aligner, codes, end);
        let score = setup
            .ungapped()
            .map_or(path.score.into(), |ungapped| bias::corrected(&path, profile, codes, ungapped));
        let text = self.part.shown(region);
        if let Some(unmasked) = &view.unmasked {
            path = trace(unmasked, &encode(&text), None);
        }
        let shown = &view.unmasked.as_ref().unwrap_or(&view.aligner).profile;
        let mut alignment =
            Alignment::new(&path, &query.record.text, &text, setup.matrix.alphabet, |i, j| {
                shown.score(i, code(text[j]))
            });
        alignment.significance = query.significance(score, codes.len());
        let mut hit = Hit::new(self.part.label(region), vec![alignment]);
        if self.options.method.is_heuristic() && hit.best().rank().0 <= self.best.limit() {
            if self.found_before.is_some_and(|found| {
                !found.contains_key(&(query.record.label.number, hit.subject.number))
            }) {
                hit.audit = Floors::new(query).map(|floors| Audit::of(query, &floors, codes));
            }
            if self.options.stage_scores || hit.audit.is_some() {
                hit.alignments[0].stages =
                    Some(Stages::of(profile, &view.words, codes, setup.gaps).scores);
            }
        }
        hit
    }
}
