//! Stage 4: affine local alignment in a band around `init1`'s diagonal gives `opt`.
//!
//! [`crate::align::band`] is the same in vector lanes.

use crate::align::{self, Band, Mode};
use crate::scoring::{Gaps, Profile};
use crate::sequence::Code;

/// Sixteen diagonals, or thirty-two at ktup 1.
pub(crate) fn width(ktup: usize) -> usize {
    if ktup == 1 { 2 * align::band::WIDTH } else { align::band::WIDTH }
}

pub(crate) fn score(query: &Profile, subject: &[Code], gaps: Gaps, band: Band) -> i32 {
    align::reference::best_end(query, subject, gaps, Mode::Local, band).score
}

/// The diagonals whose bands the gate tries, of seeds that are each a score and a diagonal: the
/// best, and the best outside its band. One short segment can outscore all of a true alignment's.
pub(crate) fn tried(
    seeds: impl Iterator<Item = (u8, isize)> + Clone,
) -> impl Iterator<Item = isize> {
    let best = seeds.clone().max();
    let other = best.and_then(|best| {
        seeds.filter(|seed| seed.1.abs_diff(best.1) >= align::band::WIDTH / 2).max()
    });
    best.into_iter().chain(other).map(|seed| seed.1)
}
