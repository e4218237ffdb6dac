//! The query as the scan takes it, and the scalar reference of the scan.

use super::scan::Rows;
use super::slices::ROWS;
use crate::prefilter::seed_scores::GROUP;
use crate::sequence::{Code, PAD, code};

/// Whether a residue can be an identity.
fn is_known(residue: Code) -> bool {
    residue != code(b'X') && residue != PAD
}

/// The seeds of one pair, as a group's first row and a diagonal: the scalar reference of the scan.
/// A hot spot that has a residue in each of two groups belongs to neither.
pub(crate) fn seeds(query: &[Code], subject: &[Code], identities: usize) -> Vec<(usize, isize)> {
    let mut seeds = Vec::new();
    for diagonal in -(query.len() as isize)..subject.len() as isize {
        let is_same = |i: usize| {
            i < query.len()
                && is_known(query[i])
                && subject.get(i.wrapping_add_signed(diagonal)) == Some(&query[i])
        };
        let first = (-diagonal).max(0) as usize / GROUP * GROUP;
        let mut before = (0, false);
        for row in (first
            ..query.len().min(subject.len().wrapping_add_signed(GROUP as isize - diagonal)))
            .step_by(GROUP)
        {
            let same: [bool; GROUP] = std::array::from_fn(|k| is_same(row + k));
            let count = same.iter().filter(|&&same| same).count();
            let has_hot_spot = same.windows(2).any(|two| two == [true; 2]);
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
        let mut groups = vec![[u8::MAX; GROUP]; 1 + query.len().div_ceil(GROUP)];
        for (cell, &residue) in groups[1..].as_flattened_mut().iter_mut().zip(query) {
            *cell = if is_known(residue) { residue } else { u8::MAX };
        }
        let rows = (0..groups.len() - 1).step_by(ROWS / GROUP).map(|first| {
            Rows::new(first, &groups[first..groups.len().min(first + 1 + ROWS / GROUP)])
        });
        Self { rows: rows.collect(), groups: groups.into_iter().map(u128::from_le_bytes).collect() }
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
