//! The best hits of one query, gathered from all workers.
//!
//! The library's size is not known until its end. So hits keep their ranks, only those that can
//! no longer be reported are dropped, and the size and the cut-offs are applied last.

use std::sync::Mutex;

use super::held::HeldHits;
use super::limits::Limits;
use super::spill::Spill;
use super::subjects::joined;
use super::tally::Tally;
use crate::error::Result;
use crate::library::Size;
use crate::query::Query;
use crate::results::{Hit, Parameters, QueryResult, Stub};

/// Hits that stay in the file are finished for this many subjects at a time.
const FINISHED_AT_ONCE: usize = 1000;

pub(crate) struct BestHits<'a> {
    query: &'a Query,
    pub limits: Limits<'a>,
    pub tally: Tally,
    held: HeldHits,
    spill: &'a Spill,
}

impl<'a> BestHits<'a> {
    /// `size` is how much of the library has been read.
    pub fn new(query: &'a Query, size: &'a Mutex<Size>, spill: &'a Spill) -> Self {
        let limits = Limits::new(query, size);
        Self { query, limits, tally: Tally::default(), held: HeldHits::default(), spill }
    }

    pub fn offer(&self, hit: Hit) -> Result<()> {
        let (rank, limit) = (hit.best().rank(), self.limits.of_any());
        if rank.0 > limit {
            return Ok(());
        }
        // A hit whose first alignment fails a filter may still be reported for another, but is no leader.
        let filters = &self.query.plan.cutoffs.filters;
        let may_lead = !self.limits.filters_at_once()
            || filters.drop_no_hit()
            || filters.pass(&self.query.record.label, &hit.subject, hit.best());
        if may_lead {
            self.limits.offer_leader(&hit);
        }
        self.held.add(hit, limit, self.spill)
    }

    /// What there is to report, once the whole library has been searched.
    pub fn finish(self, parameters: Parameters) -> Result<QueryResult> {
        let (plan, limit) = (&self.query.plan, self.limits.of_any());
        let (mut hits, mut spilt) = self.held.take();
        spilt.retain(|stub| stub.rank.0 <= limit);
        let mut stored = None;
        if plan.cutoffs.take_hits_one_by_one() && self.spill.should_store(&spilt) {
            stored =
                Some(self.spill.stored(self.finish_in_file(std::mem::take(&mut hits), spilt)?));
        } else {
            hits.extend(self.spill.read(&spilt)?);
        }
        let mut result = QueryResult {
            query: self.query.record.label.clone(),
            bases: String::from_utf8_lossy(&self.query.record.text).into(),
            qualities: String::from_utf8_lossy(&self.query.record.qualities).into(),
            library: self.limits.size(),
            hits: self.with_final_evalues(hits),
            parameters,
            stored,
            ..self.tally.finish(self.query, self.limits.ln_size())
        };
        result.apply_cutoffs(plan.is_shard);
        Ok(result)
    }

    /// One hit for each subject of `hits`, with E-values for the whole library.
    fn with_final_evalues(&self, mut hits: Vec<Hit>) -> Vec<Hit> {
        let (ln_size, cap) = (self.limits.ln_size(), self.limits.further_cap());
        hits = joined(hits, &self.query.plan);
        for Hit { alignments, allowance, .. } in &mut hits {
            let further = alignments[1..].partition_point(|one| one.rank().0 <= cap);
            alignments.truncate(1 + further);
            let significances = alignments.iter_mut().flat_map(|one| &mut one.significance);
            for significance in significances.chain(allowance) {
                significance.ln_evalue += ln_size;
            }
        }
        hits
    }

    /// The hits to report, in their order. No more than a few of `spilt` are in memory at a time.
    fn finish_in_file(&self, mut held: Vec<Hit>, mut spilt: Vec<Stub>) -> Result<Vec<Stub>> {
        let plan = &self.query.plan;
        spilt.sort_unstable_by_key(|stub| stub.subject);
        held.sort_by_key(|hit| hit.subject.number);
        let mut reported = Vec::new();
        let mut rest = &spilt[..];
        while !rest.is_empty() || !held.is_empty() {
            let subjects = rest.chunk_by(|a, b| a.subject == b.subject).take(FINISHED_AT_ONCE);
            let stubs = rest
                .split_off(..subjects.map(<[Stub]>::len).sum::<usize>())
                .expect("they are there");
            let last = if rest.is_empty() { u64::MAX } else { stubs[stubs.len() - 1].subject };
            let mut hits = self.spill.read(stubs)?;
            hits.extend(held.drain(..held.partition_point(|hit| hit.subject.number <= last)));
            hits = self.with_final_evalues(hits);
            plan.cutoffs.apply_to_each(&self.query.record.label, &mut hits, plan.is_separate());
            reported.extend(self.spill.write(&hits)?);
        }
        reported.sort_unstable_by_key(|stub| (stub.standing, stub.subject));
        reported.truncate(plan.cutoffs.max_hits);
        reported.sort_unstable_by_key(|stub| (stub.rank, stub.subject));
        Ok(reported)
    }
}
