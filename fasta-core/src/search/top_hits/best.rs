//! The best hits of one query, gathered from all workers.
//!
//! The library's size is not known until its end. So hits keep their P-values, only those that can
//! no longer be reported are dropped, and the cut-offs are applied last. What is dropped on the way
//! depends on timing; what is reported does not.

use std::collections::BTreeSet;
use std::sync::Mutex;

use ahash::AHashMap;
use libm::log;

use super::histogram::Census;
use super::lock::lock;
use super::spill::Spill;
use super::subjects::joined;
use crate::error::Result;
use crate::library::Size;
use crate::options::{Kind, RankBy};
use crate::query::{LengthCache, Query};
use crate::results::{
    Counts, Cutoffs, Discount, Filters, Hit, Parameters, QueryResult, Rank, Stub, SubjectScores,
};

/// Lets rounding never drop a hit that is exactly at the cut-off.
const MARGIN: f64 = 1e-9;

/// Among few proteins any E-value may pass, so a further alignment also needs this ln P.
const LN_P_OF_FURTHER: f64 = -4.0;

/// The fewest hits that are worth a write.
const SPILT_AT_ONCE: usize = 8;

/// One query holds no more hits than this, whatever the budget.
const MOST_HELD: usize = 20_000;

/// Hits that stay in the file are finished for so many subjects at a time.
const FINISHED_AT_ONCE: usize = 1000;

/// Where an alignment stands among those of its subject.
#[derive(Clone, Copy)]
pub(crate) enum Place {
    /// First, so that it decides whether the subject is reported.
    Best,
    /// First, or after a better one.
    Any,
}

pub(crate) struct BestHits<'a> {
    query: &'a Query,
    /// How much of the library has been read.
    size: &'a Mutex<Size>,
    spill: &'a Spill,
    found: Mutex<Found>,
    /// By [`Place`], the least scores for some recent limit. Limits only fall, so these may be too
    /// low but never too high.
    least_scores: [LengthCache; 2],
    /// The limits at which they were last forgotten.
    limits_of_least_scores: Mutex<[f64; 2]>,
}

#[derive(Default)]
struct Found {
    hits: Vec<Hit>,
    /// When there are so many, those that can no longer be reported are dropped.
    prune_at: usize,
    /// More of them, which are in the temporary file.
    spilt: Vec<Stub>,
    /// The best `min_hits` and `max_hits` subjects.
    leaders: [Leaders; 2],
    counts: Counts,
    census: Census,
    discounted: Vec<Discount>,
    all_scores: Vec<SubjectScores>,
}

/// The ranks of the best few subjects.
#[derive(Default)]
struct Leaders {
    order: BTreeSet<(Rank, u64)>,
    ranks: AHashMap<u64, Rank>,
}

impl Leaders {
    fn offer(&mut self, rank: Rank, subject: u64, room: usize) {
        let best = self.ranks.entry(subject).or_insert(rank);
        self.order.remove(&(*best, subject));
        *best = rank.min(*best);
        self.order.insert((*best, subject));
        if self.order.len() > room {
            self.order.pop_last().map(|(_, last)| self.ranks.remove(&last));
        }
    }

    /// What a rank must start at or under to be among them.
    fn limit(&self, room: usize) -> f64 {
        if self.order.len() < room {
            f64::INFINITY
        } else {
            self.order.last().map_or(f64::NEG_INFINITY, |last| last.0.0 + MARGIN)
        }
    }
}

impl<'a> BestHits<'a> {
    pub fn new(query: &'a Query, size: &'a Mutex<Size>, spill: &'a Spill) -> Self {
        Self {
            query,
            size,
            spill,
            found: Mutex::default(),
            least_scores: Default::default(),
            limits_of_least_scores: Mutex::new([f64::INFINITY; 2]),
        }
    }

    fn ln_size(&self) -> f64 {
        let (plan, Size { sequences, residues }) = (&self.query.plan, *lock(self.size));
        let each = if plan.is_windowed { residues as f64 / sequences.max(1) as f64 } else { 1.0 };
        log(match plan.library_size {
            None if plan.is_windowed => residues as f64,
            given => given.unwrap_or(sequences) as f64 * each,
        })
    }

    /// No alignment whose rank starts above this can be reported as the best of its region.
    pub fn limit(&self) -> f64 {
        // Only a protein pair has one region. In others, it may be a further alignment to its subject.
        if self.query.plan.kind == Kind::Protein {
            self.subject_limit()
        } else {
            self.subject_limit().max(self.further_limit())
        }
    }

    pub fn limit_for(&self, place: Place) -> f64 {
        match place {
            Place::Best => self.subject_limit(),
            Place::Any => self.limit(),
        }
    }

    /// No alignment with a subject of `len` residues can be reported in `place` with a lower score.
    pub fn least_score(&self, len: usize, place: Place) -> i32 {
        self.least_scores[place as usize]
            .at(len, |len| self.query.least_score(self.limit_for(place), len))
    }

    /// No subject whose best rank starts above this can be reported.
    pub fn subject_limit(&self) -> f64 {
        let (plan, cutoffs) = (&self.query.plan, &self.query.plan.cutoffs);
        let by_evalue = if plan.has_evalues() {
            log(cutoffs.max_evalue) - self.ln_size() + MARGIN
        } else {
            f64::INFINITY
        };
        // Until the size is known, any of the leaders may turn out to be under the lowest E-value.
        if cutoffs.min_evalue > 0.0 {
            return if cutoffs.min_hits > 0 { f64::INFINITY } else { by_evalue };
        }
        let [least, most] = &lock(&self.found).leaders;
        let is_least_known = self.filters_at_once()
            || cutoffs.filters == Filters::default()
            || cutoffs.min_hits == 0;
        let limit = if is_least_known {
            by_evalue.max(least.limit(cutoffs.min_hits))
        } else {
            f64::INFINITY
        };
        if self.can_prune() { limit.min(most.limit(cutoffs.max_hits)) } else { limit }
    }

    /// Whether a subject is sure to be left out once `max_hits` others have better E-values.
    fn can_prune(&self) -> bool {
        let Cutoffs { rank_by, filters, .. } = self.query.plan.cutoffs;
        rank_by == RankBy::Score
            && !filters.are_relative()
            && (self.filters_at_once() || filters == Filters::default())
    }

    /// Whether a hit can be held against the filters as it comes. A subject with several targets
    /// must wait until those are merged.
    fn filters_at_once(&self) -> bool {
        self.query.plan.kind == Kind::Protein
    }

    /// No further alignment whose rank starts above this can be reported.
    pub fn further_limit(&self) -> f64 {
        let plan = &self.query.plan;
        if plan.has_evalues() {
            (log(plan.cutoffs.max_repeat_evalue) - self.ln_size() + MARGIN).min(self.further_cap())
        } else {
            f64::NEG_INFINITY
        }
    }

    /// The rank that a further alignment needs in a library of any size.
    fn further_cap(&self) -> f64 {
        let plan = &self.query.plan;
        if plan.is_windowed || plan.is_separate() { f64::INFINITY } else { LN_P_OF_FURTHER }
    }

    /// Notes the ranks of a subject's best raw alignment before and after the correction.
    pub fn note_discount(&self, subject: u64, before: f64, after: f64) {
        if after > before + 1.0 {
            lock(&self.found).discounted.push(Discount { subject, before, after });
        }
    }

    pub fn offer(&self, hit: Hit) -> Result<()> {
        let filters = &self.query.plan.cutoffs.filters;
        if self.filters_at_once() && *filters != Filters::default() {
            // A hit whose first alignment fails may still be reported for another, but is no leader.
            let mut passing = Hit::new(hit.subject.clone(), hit.alignments[..1].to_vec());
            if !filters.apply_to_hit(&self.query.record.label, &mut passing) {
                return self.keep(hit, false);
            }
        }
        self.keep(hit, true)
    }

    fn keep(&self, hit: Hit, may_lead: bool) -> Result<()> {
        let (rank, limit, cutoffs) = (hit.best().rank(), self.limit(), &self.query.plan.cutoffs);
        if rank.0 > limit {
            return Ok(());
        }
        let found = &mut *lock(&self.found);
        for (leaders, room) in found.leaders.iter_mut().zip([cutoffs.min_hits, cutoffs.max_hits]) {
            if may_lead && (1..usize::MAX).contains(&room) {
                leaders.offer(rank, hit.subject.number, room);
            }
        }
        if found.hits.len() >= found.prune_at {
            let outranked = found.hits.extract_if(.., |hit| hit.best().rank().0 > limit);
            outranked.for_each(|hit| self.spill.release([&hit]));
            found.prune_at = found.hits.len() * 9 / 8 + 2;
        }
        let is_over_budget = self.spill.hold(&hit);
        found.hits.push(hit);
        if found.hits.len() >= if is_over_budget { SPILT_AT_ONCE } else { MOST_HELD } {
            let hits = std::mem::take(&mut found.hits);
            self.spill.release(&hits);
            found.prune_at = 0;
            found.spilt.extend(self.spill.write(&hits)?);
        }
        Ok(())
    }

    /// Has [`Self::least_score`] catch up with the hits and the size of the library so far.
    pub fn refresh(&self) {
        let limits = [Place::Best, Place::Any].map(|place| self.limit_for(place));
        let known = &mut *lock(&self.limits_of_least_scores);
        for ((limit, known), scores) in limits.into_iter().zip(known).zip(&self.least_scores) {
            if limit < *known - 0.1 {
                *known = limit;
                scores.clear();
            }
        }
    }

    pub fn count(&self, counts: Counts) {
        lock(&self.found).counts.add(counts);
    }

    /// Counts pairs, each a score and a length, for the histogram.
    pub fn tally(&self, pairs: impl Iterator<Item = (i32, usize)>) {
        let census = &mut lock(&self.found).census;
        pairs.for_each(|(score, len)| census.add(score, len));
    }

    pub fn keep_scores(&self, scores: impl Iterator<Item = SubjectScores>) {
        lock(&self.found).all_scores.extend(scores);
    }

    /// What there is to report, once the whole library has been searched.
    pub fn finish(self, parameters: Parameters) -> Result<QueryResult> {
        let (ln_size, limit) = (self.ln_size(), self.limit());
        let Found { mut hits, mut spilt, counts, census, mut all_scores, mut discounted, .. } =
            std::mem::take(&mut *lock(&self.found));
        let plan = &self.query.plan;
        spilt.retain(|stub| stub.rank.0 <= limit);
        let mut stored = None;
        if plan.cutoffs.take_hits_one_by_one() && self.spill.should_store(&spilt) {
            spilt.extend(self.spill.write(&std::mem::take(&mut hits))?);
            stored = Some(self.spill.stored(self.finish_in_file(spilt)?));
        } else {
            hits.extend(self.spill.read(&spilt)?);
        }
        let hits = self.with_final_evalues(hits);
        for discount in &mut discounted {
            discount.before += ln_size;
            discount.after += ln_size;
        }
        let bases = String::from_utf8_lossy(&self.query.record.text).into();
        all_scores.sort_by_key(|one| {
            (one.subject.number, -one.score, one.stages.map(|s| [-s.opt, -s.initn, -s.init1]))
        });
        all_scores.dedup_by_key(|one| one.subject.number);
        let (query, library, histogram) =
            (self.query.record.label.clone(), *lock(self.size), census.bars(self.query));
        let mut result = QueryResult {
            query,
            parameters,
            discounted,
            bases,
            library,
            counts,
            histogram,
            all_scores,
            hits,
            stored,
            ..QueryResult::default()
        };
        result.apply_cutoffs(plan.is_shard);
        Ok(result)
    }

    /// One hit for each subject of `hits`, with E-values for the whole library.
    fn with_final_evalues(&self, mut hits: Vec<Hit>) -> Vec<Hit> {
        let plan = &self.query.plan;
        let ln_size = self.ln_size();
        if plan.kind != Kind::Protein {
            hits = joined(hits, plan);
        }
        for Hit { alignments, .. } in &mut hits {
            let further = alignments[1..].partition_point(|one| one.rank().0 <= self.further_cap());
            alignments.truncate(1 + further);
            for significance in alignments.iter_mut().flat_map(|one| &mut one.significance) {
                significance.ln_evalue += ln_size;
            }
        }
        hits
    }

    /// The hits to report, in their order. No more than a few of `spilt` are in memory at a time.
    fn finish_in_file(&self, mut spilt: Vec<Stub>) -> Result<Vec<Stub>> {
        let plan = &self.query.plan;
        spilt.sort_unstable_by_key(|stub| stub.subject);
        let mut reported = Vec::new();
        let mut rest = &spilt[..];
        while !rest.is_empty() {
            let subjects = rest.chunk_by(|a, b| a.subject == b.subject).take(FINISHED_AT_ONCE);
            let stubs = rest
                .split_off(..subjects.map(<[Stub]>::len).sum::<usize>())
                .expect("they are there");
            let mut hits = self.with_final_evalues(self.spill.read(stubs)?);
            plan.cutoffs.apply_to_each(&self.query.record.label, &mut hits, plan.is_separate());
            reported.extend(self.spill.write(&hits)?);
        }
        reported.sort_unstable_by_key(|stub| (stub.rank, stub.subject));
        reported.truncate(plan.cutoffs.max_hits);
        Ok(reported)
    }
}
