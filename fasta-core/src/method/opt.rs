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
