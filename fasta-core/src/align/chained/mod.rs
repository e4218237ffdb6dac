//! Local alignments of long sequences, at a cost that follows their own length and not the table's.
//!
//! 1. Anchors that follow each other closely make a chain ([`chains`]).
//! 2. A chain becomes a path: some of its anchors are fixed, the stretches between them are aligned
//!    globally, and both ends are extended while the score can rise ([`stitch`]).
//! 3. For the optimum, paths are chained in their turn, with their real scores, wherever they can pay for the gap
//!    between them. The joined path is then cut where its score falls to zero ([`matches`]).

mod chains;
mod matches;
mod stitch;
mod taken;
#[cfg(test)]
mod tests;

pub(crate) use matches::{Anchor, Found, paths};
pub(crate) use stitch::{Goal, LongPair};
