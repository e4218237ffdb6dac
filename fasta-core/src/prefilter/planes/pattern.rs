//! The query as the scan takes it, and the scalar reference of the scan.

use super::scan::Rows;
use super::slices::ROWS;
use super::slots::{COUNTED, SHARED, SLOTS, class, counted_rows, groups, is_known};
use crate::prefilter::seed_scores::GROUP;
use crate::sequence::{Code, PAD};

/// The seeds of one pair, as a group's first row and a diagonal: the scalar reference of the scan.
/// A hot spot that has a residue in each of two groups belongs to neither.
pub(crate) fn seeds(query: &[Code], subject: &[Code], identities: usize) -> Vec<(usize, isize)> {
    let groups = &groups(query)[1..];
    let counted: Vec<[usize; COUNTED]> = groups.iter().map(counted_rows).collect();
    let mut seeds = Vec::new();
    for diagonal in -(query.len() as isize)..subject.len() as isize {
        let first = (-diagonal).max(0) as usize / GROUP * GROUP;
        let end = query.len().min(subject.len().wrapping_add_signed(GROUP as isize - diagonal));
        let mut before = (0, false);
        for row in (first..end).step_by(GROUP) {
            let group = &groups[row / GROUP];
            let partner =
                |k: usize| *subject.get((row + k).wrapping_add_signed(diagonal)).unwrap_or(&PAD);
            let is_same = |k: usize| is_known(group[k]) && group[k] == partner(k);
            let alike = counted[row / GROUP]
                .map(|k| is_known(group[k]) && class(group[k]) == class(partner(k)));
            let is_filled =
                |&slot: &usize| alike[slot] || (slot + SHARED >= SLOTS && alike[slot + SHARED]);
            let count = (0..SLOTS).filter(is_filled).count();
            let has_hot_spot = (1..GROUP).any(|k| is_same(k - 1) && is_same(k));
            if count + before.0 >= identities && (has_hot_spot || before.1) {
                seeds.push((row, diagonal));
            }
            before = (count, has_hot_spot);
        }
    }
    seeds
}

/// A query as the scan takes it.
pub(crate) struct Pattern {
    pub rows: Vec<Rows>,
    /// The residues of each group, after an empty group. What cannot be an identity is no code.
    groups: Vec<u128>,
}

impl Pattern {
    pub fn new(query: &[Code]) -> Self {
        let groups = groups(query);
        let rows = (0..groups.len() - 1).step_by(ROWS / GROUP).map(|first| {
            Rows::new(first, &groups[first..groups.len().min(first + 1 + ROWS / GROUP)])
        });
        let comparable = |group: &[Code; GROUP]| {
            u128::from_le_bytes(
                group.map(|residue| if is_known(residue) { residue } else { u8::MAX }),
            )
        };
        Self { rows: rows.collect(), groups: groups.iter().map(comparable).collect() }
    }

    /// Whether a group or the one before has a hot spot, on the diagonal that is at `place` in the
    /// padded `text` where the group starts.
    pub fn has_hot_spot(&self, text: &[Code], group: usize, place: usize) -> bool {
        const ONES: u128 = u128::MAX / 255;
        let (subject, _) = text[place - GROUP..place + GROUP].as_chunks();
        self.groups[group..].iter().zip(subject).any(|(query, &subject)| {
            let differences = query ^ u128::from_le_bytes(subject);
            // A byte is zero where a pair and the next are both identities.
            let words = differences | differences >> 8 | 1 << 120;
            words.wrapping_sub(ONES) & !words & ONES << 7 != 0
        })
    }
}
