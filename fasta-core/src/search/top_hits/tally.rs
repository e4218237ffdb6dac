//! What a result says of all pairs, whether they are hits or not.

use std::sync::Mutex;

use super::histogram::Census;
use crate::query::Query;
use crate::results::{Counts, Discount, QueryResult, SubjectScores};
use crate::threads::lock;

#[derive(Default)]
pub(crate) struct Tally(Mutex<Tallied>);

#[derive(Default)]
struct Tallied {
    counts: Counts,
    census: Census,
    discounted: Vec<Discount>,
    all_scores: Vec<SubjectScores>,
}

impl Tally {
    pub fn count(&self, counts: Counts) {
        lock(&self.0).counts.add(counts);
    }

    /// Counts pairs, each a score and a length, for the histogram.
    pub fn add_to_histogram(&self, pairs: impl Iterator<Item = (i32, usize)>) {
        let census = &mut lock(&self.0).census;
        pairs.for_each(|(score, len)| census.add(score, len));
    }

    pub fn keep_scores(&self, scores: impl Iterator<Item = SubjectScores>) {
        lock(&self.0).all_scores.extend(scores);
    }

    /// The E-values of `discount` are still ranks.
    pub fn note_discount(&self, discount: Discount) {
        lock(&self.0).discounted.push(discount);
    }

    /// A result that has nothing but this. `ln_size` turns a rank into ln of an E-value.
    pub(super) fn finish(&self, query: &Query, ln_size: f64) -> QueryResult {
        let Tallied { counts, census, mut discounted, mut all_scores } =
            std::mem::take(&mut *lock(&self.0));
        for discount in &mut discounted {
            discount.before += ln_size;
            discount.after += ln_size;
        }
        all_scores.sort_by_key(|one| {
            (one.subject.number, -one.score, one.stages.map(|s| [-s.opt, -s.initn, -s.init1]))
        });
        all_scores.dedup_by_key(|one| one.subject.number);
        let histogram = census.bars(query);
        QueryResult { discounted, counts, histogram, all_scores, ..QueryResult::default() }
    }
}
