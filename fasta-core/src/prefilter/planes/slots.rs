//! What the scan counts in a group of rows.
//!
//! An identity of W or C tells far more than one of A or S. So the rows of a group are put in the
//! order of how much they tell, and fill eleven *slots*: eight rows have one each, six share three,
//! and the last two are left out. A slot counts once if any of its rows has an identity, and F and Y
//! count as identical, as do I and V. At the same number of chance seeds, that finds as many remote
//! relatives in SCOP40 as counting all sixteen identities does, in two thirds of the operations.

use crate::prefilter::seed_scores::GROUP;
use crate::sequence::{Code, PAD, code};

pub(super) const SLOTS: usize = 11;

/// The rows that are counted. Slot `s` has row `s`, and the last three also have row `s + 3`.
pub(super) const COUNTED: usize = 14;
pub(super) const SHARED: usize = COUNTED - SLOTS;

/// By how much more often remote relatives keep each amino acid than chance does.
const MOST_TELLING_FIRST: &[u8] = b"WCGPHYFDLRIVMNKETAQS";

/// Each first residue stands for the second too.
pub(super) const ALIKE: [(Code, Code); 2] = [(code(b'F'), code(b'Y')), (code(b'I'), code(b'V'))];

/// Whether a residue can be an identity.
pub(super) fn is_known(residue: Code) -> bool {
    residue != code(b'X') && residue != PAD
}

/// The residue that stands for this one, or the padding if it can be no identity.
pub(super) fn class(residue: Code) -> Code {
    let own = if is_known(residue) { residue } else { PAD };
    ALIKE.iter().find(|pair| pair.1 == residue).map_or(own, |pair| pair.0)
}

/// The rows of `group` that are counted, in the order of their slots.
pub(super) fn counted_rows(group: &[Code; GROUP]) -> [usize; COUNTED] {
    let mut rows: [usize; GROUP] = std::array::from_fn(|row| row);
    rows.sort_by_cached_key(|&row| {
        let rank = MOST_TELLING_FIRST.iter().position(|&letter| code(letter) == group[row]);
        (!is_known(group[row]), rank.is_none(), rank)
    });
    // The most telling of those that share goes with the least telling.
    rows[SLOTS..COUNTED].reverse();
    std::array::from_fn(|place| rows[place])
}

/// The query in groups, after an empty one. The last is filled up with padding.
pub(super) fn groups(query: &[Code]) -> Vec<[Code; GROUP]> {
    let mut groups = vec![[PAD; GROUP]; 1 + query.len().div_ceil(GROUP)];
    groups[1..].as_flattened_mut()[..query.len()].copy_from_slice(query);
    groups
}
