//! What each alignment of a read is in SAM's terms, and how sure its place is.

use crate::results::{Alignment, QueryResult};

/// A further part of a read needs this E-value to be supplementary.
const EVALUE_OF_A_PART: f64 = 1e-3;

const HIGHEST_QUALITY: f64 = 60.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Primary,
    /// The best place of another part of the read.
    Supplementary,
    Secondary,
}

/// Whether `other` has more than half of the stretch of the read that `one` has.
fn covers(other: &Alignment, one: &Alignment) -> bool {
    let (a, b) = (&other.query.range, &one.query.range);
    2 * a.end.min(b.end).saturating_sub(a.start.max(b.start)) > b.len()
}

/// The role and the mapping quality of each of `alignments`, of which the first is the primary one.
///
/// A bit of lead over the best other place for the same stretch is a factor of two, or 3 in Phred units.
pub(super) fn roles(alignments: &[&Alignment], result: &QueryResult) -> Vec<(Role, u8)> {
    let mut order: Vec<_> = (0..alignments.len()).collect();
    order[1..].sort_by_key(|&number| alignments[number].rank());
    let mut roles = vec![(Role::Secondary, 0); alignments.len()];
    let mut parts: Vec<&Alignment> = Vec::new();
    for &number in &order {
        let one = alignments[number];
        let is_part = one.evalue().is_some_and(|evalue| evalue <= EVALUE_OF_A_PART);
        if parts.is_empty() || (is_part && !parts.iter().any(|part| covers(part, one))) {
            let others =
                order.iter().filter(|&&other| other != number).map(|&other| alignments[other]);
            let rivals = others.chain(result.runner_up.iter().flat_map(|hit| &hit.alignments));
            let lead = |rival: &Alignment| match one.bits().zip(rival.bits()) {
                Some((own, its)) if one.score != rival.score => own - its,
                _ => f64::from(one.score - rival.score) / 4.0,
            };
            let by_chance = one.log10_evalue().map_or(HIGHEST_QUALITY, |log| -10.0 * log);
            let qualities =
                rivals.filter(|rival| covers(rival, one)).map(|rival| 3.01 * lead(rival));
            let quality = qualities.fold(by_chance, f64::min).clamp(0.0, HIGHEST_QUALITY);
            roles[number] =
                (if parts.is_empty() { Role::Primary } else { Role::Supplementary }, quality as u8);
            parts.push(one);
        }
    }
    roles
}
