//! Affine gap costs.

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};

/// Affine gap costs: a gap of `k` residues costs `open + k * extend`. Neither is negative.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Gaps {
    pub(crate) open: i32,
    pub(crate) extend: i32,
}

impl Gaps {
    /// The largest opening or extension cost.
    pub(crate) const MAX: i32 = 10_000;

    /// A cost so high that no alignment has a gap.
    pub(crate) const NONE: Self = Self { open: 1 << 27, extend: 0 };

    /// These costs, unless no gap is allowed.
    pub(crate) fn allowed(self) -> Option<Self> {
        (self != Self::NONE).then_some(self)
    }

    /// What a gap costs, in words.
    pub(crate) fn describe(self) -> String {
        match self.allowed() {
            Some(Self { open, extend }) => format!("a gap of k residues costs {open} + {extend} k"),
            None => "no gaps".into(),
        }
    }

    /// Replaces these costs with any that the user gave. Their signs are ignored.
    pub(crate) fn overridden(self, open: Option<i32>, extend: Option<i32>) -> Result<Self> {
        let cost = |given: Option<i32>, default| match given.map(i32::saturating_abs) {
            Some(cost) if cost > Self::MAX => Err(Error::usage(format_args!(
                "a gap cost of {cost} is above the limit of {}",
                Self::MAX
            ))),
            cost => Ok(cost.unwrap_or(default)),
        };
        Ok(Self { open: cost(open, self.open)?, extend: cost(extend, self.extend)? })
    }

    /// The cost of a gap's first residue.
    #[inline(always)]
    pub(crate) fn first(self) -> i32 {
        self.open + self.extend
    }

    /// The cost of a gap of `len` residues; nothing for none.
    pub(crate) fn cost(self, len: usize) -> i64 {
        if len == 0 { 0 } else { i64::from(self.open) + i64::from(self.extend) * len as i64 }
    }
}
