//! Takes one pair through the stages.

use super::further::FurtherPaths;
use super::judge::{Judge, Judged};
use super::keep::Kept;
use super::matches::Matcher;
use super::trace::{Rectangle, Tracer};
use super::{repeats, separate, unmask};
use crate::align::{Column, Mode, Peak, ScoredPath, Step};
use crate::chunk::Chunk;
use crate::error::Result;
use crate::options::Kind;
use crate::plan::Further;
use crate::query::{LN_P_OF_CLEAR_MATCH, Query};
use crate::search::targets::Target;
use crate::search::top_hits::BestHits;

/// A path with no gap of this length is taken to bridge nothing that could have a match of its own.
const GAP_COLUMNS_TO_BRIDGE: usize = 24;

pub(crate) struct Pair<'a> {
    query: &'a Query,
    chunk: &'a Chunk,
    best: &'a BestHits<'a>,
    target: &'a Target,
    /// The region as it is read.
    text: Vec<u8>,
}

/// The stages of one pair, while they run.
struct Stages<'a> {
    query: &'a Query,
    /// The length of the whole subject.
    subject_len: usize,
    tracer: &'a Tracer<'a>,
    matcher: Matcher<'a>,
    kept: Kept<'a>,
}

impl<'a> Pair<'a> {
    pub fn new(query: &'a Query, chunk: &'a Chunk, best: &'a BestHits, target: &'a Target) -> Self {
        Self { query, chunk, best, target, text: chunk.text(&target.region, &query.plan) }
    }

    fn tracer(&self, is_masked: bool) -> Tracer<'_> {
        Tracer::new(self.query, self.target.view, is_masked, &self.text, self.target.rows.clone())
    }

    /// The exact peak, if it is `least` or more.
    pub fn peak(&self, least: i32) -> Peak {
        let tracer = self.tracer(true);
        tracer.end(&tracer.whole(), least..=i32::MAX).map_or(Peak::TooLow, Peak::from)
    }

    /// Offers the pair's alignments, the best of which has `peak`.
    pub fn offer_alignments(&self, peak: Peak) -> Result<()> {
        let Self { query, chunk, best, target, .. } = *self;
        let subject_len = chunk.subject_len(&target.region);
        let tracer = &self.tracer(true);
        let unmasked = tracer.view.unmasked.is_some().then(|| self.tracer(false));
        let judge = Judge::new(query, tracer, subject_len);
        let matcher = Matcher { query, tracer, judge, unmasked: unmasked.as_ref() };
        let kept = Kept::new(query, chunk, target, best);
        let mut stages = Stages { query, subject_len, tracer, matcher, kept };
        if let Further::Separate { most, with_identity } = query.plan.further {
            let limit = best.limits.of_any().min(-0.5);
            let is_wanted = |score| query.rank(score, subject_len) <= limit;
            for path in separate::paths(tracer, most, with_identity, is_wanted)? {
                let judged = judge.judged(path);
                stages.kept.add(&judged, &judged.path, tracer);
            }
        } else if let Some(path) = &target.path {
            for judged in stages.matcher.matches(tracer.scored(path)) {
                stages.kept.note_discount(&judged, tracer);
                stages.keep(&judged, &tracer.whole());
            }
        } else {
            stages.take_optima(peak, target.seeds.as_deref());
        }
        stages.kept.offer()
    }
}

impl Stages<'_> {
    /// Takes the best path, which has `peak`, and then the best of what each leaves.
    fn take_optima(&mut self, peak: Peak, seeds: Option<&[[usize; 2]]>) {
        let Self { query, tracer, subject_len, .. } = *self;
        let plan = &query.plan;
        let mut further = None;
        let mut next = Some((tracer.whole(), peak));
        while let Some((within, peak)) = next {
            let path = tracer.trace(&within, Some(peak));
            let (raw, is_empty) = (path.score, path.subject.is_empty());
            let matches = self.matcher.matches(path);
            let taken: Vec<_> = matches.iter().flat_map(|one| self.keep(one, &within)).collect();
            if is_empty || plan.mode == Mode::Global || !plan.has_evalues() {
                return;
            }
            if further.is_none() {
                matches.iter().for_each(|one| self.kept.note_discount(one, tracer));
                self.take_repeats(matches);
            }
            let is_taken = |seed| taken.iter().any(|span| span.contains(seed));
            if seeds.is_some_and(|seeds| seeds.iter().all(is_taken)) {
                return;
            }
            let clear_rank = self.clear_rank();
            let further = further.get_or_insert_with(|| {
                let least_in_query = match plan.takes_new_pairs() {
                    true => query.score_to_reach(clear_rank, subject_len),
                    false => i32::MAX,
                };
                FurtherPaths::new(tracer, raw, least_in_query, seeds)
            });
            taken.iter().for_each(|span| further.take(span));
            let is_wanted = |score| {
                let raw_rank = query.rank(score, subject_len);
                raw_rank <= clear_rank || raw_rank >= self.kept.best_rank
            };
            next = further
                .next(self.least_further_score())
                .filter(|(_, end)| is_wanted(end.score))
                .map(|(within, end)| (within, end.into()));
        }
    }

    /// Among many proteins, most pairs that are traced are near chance, and to search each again
    /// would be slow. So an alignment needs this rank if it is new only in the query, or is to take
    /// the place of one that was discounted for composition.
    fn clear_rank(&self) -> f64 {
        let is_one_of_many = !self.query.plan.is_windowed && !self.query.is_in_small_library;
        if is_one_of_many { LN_P_OF_CLEAR_MATCH } else { f64::INFINITY }
    }

    /// What another path must score to be a further alignment, or to replace the best once both
    /// are corrected for composition.
    fn least_further_score(&self) -> i32 {
        let Kept { best_limit, further_limit, best_rank, .. } = self.kept;
        let as_best = best_limit.min(best_rank).min(self.clear_rank());
        let misses_cutoff = self.query.plan.kind == Kind::Protein && best_rank > best_limit;
        let as_further = if misses_cutoff { f64::NEG_INFINITY } else { further_limit };
        self.query.score_to_reach(as_best.max(as_further), self.subject_len)
    }

    /// Takes the clear matches that lie off those of the best path.
    fn take_repeats(&mut self, of_best: Vec<Judged>) {
        let (plan, judge) = (&self.query.plan, self.matcher.judge);
        if !plan.seeks_repeats() || !of_best.iter().any(|one| judge.is_clear(one)) {
            return;
        }
        // A path that was cut may have left a match halfway, as in a tandem copy. Its matches are
        // therefore sought again, and the longer version of each is reported.
        let known: Vec<_> = of_best.into_iter().map(|one| one.path).collect();
        let known = if known.len() == 1 { &known[..] } else { &[] };
        for path in repeats::paths(self.tracer, plan, known) {
            for judged in self.matcher.matches(path).iter().filter(|one| judge.is_clear(one)) {
                self.keep(judged, &self.tracer.whole());
            }
        }
    }

    /// Keeps a match that was found `within` a rectangle, and gives the stretches that it takes from
    /// later paths.
    fn keep(&mut self, judged: &Judged, within: &Rectangle) -> Vec<Rectangle> {
        let mode = self.query.plan.mode;
        let Some(unmasked) = self.matcher.unmasked else {
            self.kept.add(judged, &judged.path, self.tracer);
            return self.related_spans(&judged.path);
        };
        let shown = unmask::shown(&judged.path, within, unmasked, mode);
        self.kept.add(judged, &shown, unmasked);
        [self.related_spans(&judged.path), self.related_spans(&shown)].concat()
    }

    /// The span of a path, less the long gaps and unrelated stretches that it bridges.
    fn related_spans(&self, path: &ScoredPath) -> Vec<Rectangle> {
        let plan = &self.query.plan;
        let is_long_gap =
            |run: &[Column]| run[0].step != Step::Pair && run.len() >= GAP_COLUMNS_TO_BRIDGE;
        let has_long_gap = || path.columns.chunk_by(|a, b| a.step == b.step).any(is_long_gap);
        if !plan.trims && plan.takes_new_pairs() && has_long_gap() {
            let mut related = self.matcher.related_columns(path);
            if let [first, .., last] = &mut related[..] {
                (first.start, last.end) = (0, path.columns.len());
                return path.parts(&related).iter().map(|part| self.tracer.span(part)).collect();
            }
        }
        vec![self.tracer.span(path)]
    }
}
