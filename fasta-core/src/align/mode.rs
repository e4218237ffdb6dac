//! Local, global and semi-global alignment.

use serde::{Deserialize, Serialize};

/// Which ends of the two sequences an alignment may leave out at no cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Mode {
    /// Any stretch of one with any stretch of the other (Smith-Waterman).
    #[default]
    Local,
    /// All of both (Needleman-Wunsch).
    Global,
    /// Overlap: at each end, one of the two may overhang.
    EndsFree,
    /// All of the query, inside the subject.
    Glocal,
}

impl Mode {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Local => "local",
            Self::Global => "global",
            Self::EndsFree => "ends-free",
            Self::Glocal => "glocal",
        }
    }

    /// Whether an alignment may start after `i` query and `j` subject residues, or end with so
    /// many left.
    #[inline(always)]
    pub(crate) fn may_skip(self, i: usize, j: usize) -> bool {
        match self {
            Self::Local => true,
            Self::Global => i == 0 && j == 0,
            Self::EndsFree => i == 0 || j == 0,
            Self::Glocal => i == 0,
        }
    }
}
