//! Writes out the alignments of a pair that may be reported, and offers them as one hit.

use super::judge::Judged;
use super::placing::placed;
use super::stage_scores::reading_pairs;
use super::trace::{Rectangle, Tracer};
use crate::align::ScoredPath;
use crate::chunk::Chunk;
use crate::error::Result;
use crate::method::StageScores;
use crate::query::Query;
use crate::results::{Alignment, Discount, Hit};
use crate::search::targets::Target;
use crate::search::top_hits::BestHits;

/// A correction of fewer nats than this is not worth a note.
const LEAST_DISCOUNT: f64 = 1.0;

pub(super) struct Kept<'a> {
    query: &'a Query,
    chunk: &'a Chunk,
    target: &'a Target,
    best: &'a BestHits<'a>,
    /// The highest rank that can be reported as the subject's best alignment, and as a further one.
    pub best_limit: f64,
    pub further_limit: f64,
    /// That of the best alignment so far, whether it is kept or not.
    pub best_rank: f64,
    alignments: Vec<Alignment>,
}

impl<'a> Kept<'a> {
    pub fn new(query: &'a Query, chunk: &'a Chunk, target: &'a Target, best: &'a BestHits) -> Self {
        Self {
            query,
            chunk,
            target,
            best,
            best_limit: best.limits.of_subjects(),
            further_limit: best.limits.of_further_alignments(),
            best_rank: f64::INFINITY,
            alignments: Vec::new(),
        }
    }

    /// Keeps `judged` if it may be reported. What is written is `shown`, a path of `tracer`.
    pub fn add(&mut self, judged: &Judged, shown: &ScoredPath, tracer: &Tracer) {
        self.best_rank = self.best_rank.min(judged.rank());
        if judged.rank() > self.best_limit.max(self.further_limit) {
            return;
        }
        let Self { query, chunk, target, .. } = *self;
        let stages = (query.plan.outputs.stage_scores)
            .then(|| self.stage_scores(tracer.text, &tracer.span(&judged.path), shown.score));
        let alignment = placed(query, chunk, target.view, &target.region, tracer.written(shown));
        self.alignments.push(Alignment { significance: judged.significance, stages, ..alignment });
    }

    /// Notes what the correction for composition did to a match, if that may be why it is not reported.
    pub fn note_discount(&self, judged: &Judged, tracer: &Tracer) {
        let Self { query, chunk, target, .. } = *self;
        let before = query.rank(judged.path.score, chunk.subject_len(&target.region));
        let before = target.allowance.map_or(before, |allowance| before.max(allowance.ln_evalue));
        let filters = &query.plan.cutoffs.filters;
        let passes_filters = || {
            let written = tracer.written(&judged.path);
            let alignment = placed(query, chunk, target.view, &target.region, written);
            filters.pass(&query.record.label, &chunk.label(&target.region), &alignment)
        };
        if judged.rank() > before + LEAST_DISCOUNT
            && before <= self.best_limit
            && (filters.drop_no_hit() || passes_filters())
        {
            let subject = chunk.number(&target.region);
            self.best.tally.note_discount(Discount { subject, before, after: judged.rank() });
        }
    }

    /// The stage scores of the alignment that has this rectangle and score.
    fn stage_scores(&self, text: &[u8], span: &Rectangle, score: i32) -> StageScores {
        let Self { query, target, .. } = self;
        let tables = reading_pairs(query, target.view, target.region.reading, text, span);
        let scores = tables.iter().map(|table| table.stages(&query.plan, score).scores);
        scores.max_by_key(|scores| scores.opt).expect("a table")
    }

    pub fn offer(mut self) -> Result<()> {
        if self.alignments.is_empty() {
            return Ok(());
        }
        self.alignments.sort_by_key(Alignment::order);
        self.alignments.shrink_to_fit();
        let hit = Hit::new(self.chunk.label(&self.target.region), self.alignments);
        self.best.offer(Hit { allowance: self.target.allowance, ..hit })
    }
}
