//! The hits of one query that wait for the end of the library, in memory or in the spill's file.

use std::sync::Mutex;

use super::spill::Spill;
use crate::error::Result;
use crate::results::{Hit, Stub};
use crate::threads::lock;

/// The fewest hits that are worth a write.
const SPILT_AT_ONCE: usize = 8;

/// One query holds no more hits than this, whatever the budget.
const MOST_HELD: usize = 20_000;

#[derive(Default)]
pub(super) struct HeldHits(Mutex<Held>);

#[derive(Default)]
struct Held {
    hits: Vec<Hit>,
    /// When there are this many, those that can no longer be reported are dropped.
    prune_at: usize,
    /// More of them, which are in the temporary file.
    spilt: Vec<Stub>,
}

impl HeldHits {
    /// Hits with a rank above `limit` may be dropped.
    pub fn add(&self, hit: Hit, limit: f64, spill: &Spill) -> Result<()> {
        let held = &mut *lock(&self.0);
        if held.hits.len() >= held.prune_at {
            let outranked = held.hits.extract_if(.., |hit| hit.best().rank().0 > limit);
            outranked.for_each(|hit| spill.release([&hit]));
            held.prune_at = held.hits.len() * 9 / 8 + 2;
        }
        let is_over_budget = spill.hold(&hit);
        held.hits.push(hit);
        if held.hits.len() >= if is_over_budget { SPILT_AT_ONCE } else { MOST_HELD } {
            let hits = std::mem::take(&mut held.hits);
            spill.release(&hits);
            held.prune_at = 0;
            held.spilt.extend(spill.write(&hits)?);
        }
        Ok(())
    }

    /// Those in memory, and those in the file.
    pub fn take(&self) -> (Vec<Hit>, Vec<Stub>) {
        let Held { hits, spilt, .. } = std::mem::take(&mut *lock(&self.0));
        (hits, spilt)
    }
}
