//! The gates that a word hit must pass once it has enough identities.

use crate::prefilter::candidate::Seed;
use crate::prefilter::thresholds::AROUND_A_SEED;
use crate::query::View;
use crate::sequence::Code;

/// The best score within [`AROUND_A_SEED`] of a seed, or `enough` if it is higher.
pub(super) fn around(view: &View, window: &[Code], seed: Seed, enough: i32) -> i32 {
    if i32::from(seed.score) >= enough {
        return enough;
    }
    let near =
        |at: usize, len: usize| at.saturating_sub(AROUND_A_SEED)..len.min(at + AROUND_A_SEED);
    let aligner = view.forms[0].aligner.of_rows(near(seed.row, view.codes.len()));
    let columns = near(seed.row.wrapping_add_signed(seed.diagonal), window.len());
    aligner.bound(&window[columns], 1).score().unwrap_or(0).min(enough)
}
