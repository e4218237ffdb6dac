//! The best hits of one query, gathered from all workers.
//!
//! The library's size is not known until its end. So hits keep their P-values, only those that can
//! no longer be reported are dropped, and the cut-offs are applied last. What is dropped on the way
//! depends on timing; what is reported does not.

use std::collections::BinaryHeap;
use std::sync::Mutex;

use super::Hit;
use super::alignment::Rank;
use super::histogram::{Bar, Census};
use super::query::Query;
use super::result::Counts;
use crate::library::Size;

/// Lets rounding never drop a hit that is exactly at the cut-off.
const MARGIN: f64 = 1e-9;

pub(super) struct BestHits<'a> {
    query: &'a Query,
    /// How much of the library has been read.
    size: &'a Mutex<Size>,
    found: Mutex<Found>,
}

#[derive(Default)]
struct Found {
    hits: Vec<Hit>,
    /// The ranks of the best `max_hits`, worst on top.
    leaders: BinaryHeap<Rank>,
    counts: Counts,
    census: Census,
}

/// A lock that outlives another worker's panic, which is raised again when the workers are joined.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
}

impl<'a> BestHits<'a> {
    pub fn new(query: &'a Query, size: &'a Mutex<Size>) -> Self {
        Self { query, size, found: Mutex::default() }
    }

    fn ln_size(&self) -> f64 {
        libm::log(self.query.setup.library_size.unwrap_or(lock(self.size).sequences) as f64)
    }

    /// No hit whose rank starts above this can be reported.
    pub fn limit(&self) -> f64 {
        let setup = &self.query.setup;
        let by_evalue = match setup.has_evalues() {
            true => libm::log(setup.max_evalue) - self.ln_size() + MARGIN,
            false => f64::INFINITY,
        };
        let leaders = &lock(&self.found).leaders;
        leaders
            .peek()
            .filter(|_| leaders.len() >= setup.max_hits)
            .map_or(by_evalue, |last| by_evalue.min(last.0))
    }

    pub fn offer(&self, hit: Hit) {
        let (rank, limit) = (hit.best().rank(), self.limit());
        if rank.0 > limit {
            return;
        }
        let found = &mut *lock(&self.found);
        found.leaders.push(rank);
        if found.leaders.len() > self.query.setup.max_hits {
            found.leaders.pop();
        }
        if found.hits.len() == found.hits.capacity() {
            found.hits.retain(|hit| hit.best().rank().0 <= limit);
            found.hits.reserve(found.hits.len());
        }
        found.hits.push(hit);
    }

    pub fn count(&self, counts: Counts) {
        lock(&self.found).counts.add(counts);
    }

    /// Counts pairs, each a score and a length, for the histogram.
    pub fn tally(&self, pairs: impl Iterator<Item = (i32, usize)>) {
        let census = &mut lock(&self.found).census;
        pairs.for_each(|(score, len)| census.add(score, len));
    }

    /// The hits to report, with their E-values, once the whole library has been searched.
    pub fn finish(self) -> (Vec<Hit>, Counts, Vec<Bar>) {
        let (ln_size, setup) = (self.ln_size(), &self.query.setup);
        let Found { mut hits, counts, census, .. } = std::mem::take(&mut *lock(&self.found));
        hits.sort_by_key(|hit| (hit.best().rank(), hit.subject.number));
        for alignment in hits.iter_mut().flat_map(|hit| &mut hit.alignments) {
            alignment
                .significance
                .iter_mut()
                .for_each(|significance| significance.ln_evalue += ln_size);
        }
        hits.retain(|hit| {
            hit.best().significance.is_none_or(|s| s.ln_evalue <= libm::log(setup.max_evalue))
        });
        hits.truncate(setup.max_hits);
        (hits, counts, census.bars(self.query))
    }
}
