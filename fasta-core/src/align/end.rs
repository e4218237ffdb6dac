//! The score and the end of an alignment whose path is not yet known.

/// Stands for minus infinity in scalar code, with room to subtract from.
pub(super) const NEVER: i32 = -(1 << 30);

/// The best score, and how many residues of each sequence lie at or before the alignment's end.
/// Of several local ends it is the first in the subject, then in the query.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct End {
    pub score: i32,
    pub query: usize,
    pub subject: usize,
}
