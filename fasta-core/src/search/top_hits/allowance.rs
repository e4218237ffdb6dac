//! Under `--fast` with `-b` or `--top`, which pairs of proteins are worth aligning exactly.
//!
//! A pair's *allowance* is a generous guess at its score, from the band around its seeds. It competes
//! for a place among the best with the lower of that and its real score. So a pair whose allowance is
//! too low need not be aligned, and the answer is the same whether it was or not: on any number of
//! threads, and in any shards.

use crate::options::RankBy;
use crate::query::Query;
use crate::results::{Filters, Significance};

/// The allowance is this many times the band's estimate, plus the cost of this many short gaps.
const FACTOR: f64 = 1.05;
const GAPS: f64 = 3.0;

/// The allowance of a pair with this estimate, if the search keeps only the best.
pub(crate) fn allowance(query: &Query, band: Option<i32>, len: usize) -> Option<Significance> {
    let cutoffs = &query.plan.cutoffs;
    let Filters { top_percent, best_per_region, .. } = cutoffs.filters;
    let keeps_only_best = (cutoffs.max_hits < usize::MAX || top_percent.is_some())
        && best_per_region.is_none()
        && cutoffs.rank_by == RankBy::Score
        && cutoffs.min_evalue == 0.0
        && cutoffs.min_hits == 0;
    let estimate = f64::from(band.filter(|_| keeps_only_best)?);
    query.significance(FACTOR * estimate + GAPS * f64::from(query.plan.gaps.first()), len)
}
