//! Takes one pair through the stages.

use super::further::FurtherPaths;
use super::judge::{Judge, LN_P_OF_CLEAR_MATCH};
use super::keep::Kept;
use super::trace::Tracer;
use super::{separate, unmask};
use crate::align::{Mode, Peak};
use crate::chunk::Chunk;
use crate::error::Result;
use crate::options::Kind;
use crate::plan::Further;
use crate::query::Query;
use crate::search::targets::Target;
use crate::search::top_hits::BestHits;

pub(crate) struct Pair<'a> {
    query: &'a Query,
    chunk: &'a Chunk,
    best: &'a BestHits<'a>,
    target: &'a Target,
    /// The region as it is read.
    text: Vec<u8>,
}

impl<'a> Pair<'a> {
    pub fn new(query: &'a Query, chunk: &'a Chunk, best: &'a BestHits, target: &'a Target) -> Self {
        Self { query, chunk, best, target, text: chunk.text(&target.region, &query.plan) }
    }

    /// For the form with masks (0) or without (1).
    fn tracer(&self, form: usize) -> Tracer<'_> {
        Tracer::new(self.query, self.target.view, form, &self.text, self.target.rows.clone())
    }

    /// The exact peak, if it is `least` or more.
    pub fn peak(&self, least: i32) -> Peak {
        let tracer = self.tracer(0);
        tracer.end(&tracer.whole(), least..=i32::MAX).map_or(Peak::TooLow, Peak::from)
    }

    /// Offers the pair's alignments, the best of which has `peak`.
    pub fn offer_alignments(&self, peak: Peak) -> Result<()> {
        let Self { query, chunk, best, target, .. } = *self;
        let tracer = &self.tracer(0);
        let unmasked = (tracer.view.forms.len() > 1).then(|| self.tracer(1));
        let judge = Judge { query, tracer, subject_len: chunk.subject(&target.region).len() };
        let mut kept = Kept::new(query, chunk, target, best);
        if let Further::Separate { most, with_identity } = query.plan.further {
            let limit = best.limits.of_any().min(-0.5);
            let is_wanted = |score| query.rank(score, judge.subject_len) <= limit;
            for path in separate::paths(tracer, most, with_identity, is_wanted)? {
                let judged = judge.judged(path);
                kept.add(&judged, &judged.path, tracer);
            }
        } else if let Some(path) = &target.path {
            let judged = judge.judged(tracer.scored(path));
            let shown = unmasked.as_ref().unwrap_or(tracer);
            kept.add(&judged, &shown.rescored(&judged.path, shown.profile()), shown);
        } else {
            self.keep_optima(peak, &judge, unmasked.as_ref(), &mut kept);
        }
        kept.offer()
    }

    /// Takes the best path, which has `peak`, and then the best of what each leaves.
    fn keep_optima(&self, peak: Peak, judge: &Judge, unmasked: Option<&Tracer>, kept: &mut Kept) {
        let Judge { query, tracer, subject_len: n } = *judge;
        let plan = &query.plan;
        // Among many proteins, most pairs that are traced are near chance, and to search each again
        // would be slow. So an alignment must be clear if it is new only in the query, or is to
        // take the place of one that was discounted for composition.
        let is_one_of_many = !plan.is_windowed && !query.is_in_small_library;
        let clear_rank = if is_one_of_many { LN_P_OF_CLEAR_MATCH } else { f64::INFINITY };
        let seeds = self.target.seeds.as_deref();
        let mut further = None;
        let mut next = Some((tracer.whole(), peak));
        while let Some((within, peak)) = next {
            let path = tracer.trace(&within, Some(peak));
            let raw = path.score;
            let judged = judge.unhidden(judge.judged(path));
            if further.is_none() && judged.corrected < raw.into() {
                let subject = self.chunk.number(&self.target.region);
                self.best.tally.note_discount(subject, query.rank(raw, n), judged.rank());
            }
            let span = tracer.span(&judged.path);
            let shown = unmasked.and_then(|unmasked| {
                let shown = match plan.mode {
                    Mode::Local => unmask::shown(&judged.path, &within, unmasked)?,
                    _ => unmasked.trace(&span, None),
                };
                Some((shown, unmasked))
            });
            let (shown, shown_by) =
                shown.as_ref().map_or((&judged.path, tracer), |(path, by)| (path, by));
            kept.add(&judged, shown, shown_by);
            if span.subject.is_empty()
                || plan.mode == Mode::Global
                || judged.significance.is_none()
                || seeds.is_some_and(|seeds| seeds.iter().all(|seed| span.contains(seed)))
            {
                break;
            }
            let further = further.get_or_insert_with(|| {
                let in_query = plan.further == Further::NewInEither && plan.mode == Mode::Local;
                let least = if in_query { query.score_to_reach(clear_rank, n) } else { i32::MAX };
                FurtherPaths::new(tracer, raw, least, seeds)
            });
            further.take(&span);
            further.take(&tracer.span(shown));
            // After the correction for composition, a lower raw score may still be the pair's best.
            let as_best = kept.best_limit.min(kept.best_rank).min(clear_rank);
            let misses_cutoff = plan.kind == Kind::Protein && kept.best_rank > kept.best_limit;
            let as_further = if misses_cutoff { f64::NEG_INFINITY } else { kept.further_limit };
            // Go on only while another alignment could replace the best, or be a further one.
            next = further
                .next(query.score_to_reach(as_best.max(as_further), n))
                .filter(|(_, end)| {
                    let raw_rank = query.rank(end.score, n);
                    raw_rank <= clear_rank || raw_rank >= kept.best_rank
                })
                .map(|(within, end)| (within, end.into()));
        }
    }
}
