//! The programs of the FASTA package, by whose names reports call a search.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Program {
    Fasta,
    Fastx,
    Fasty,
    Tfastx,
    Tfasty,
    Fasts,
    Fastm,
    Fastf,
    Tfasts,
    Tfastm,
    Tfastf,
    Ssearch,
    Ggsearch,
    Glsearch,
    Lalign,
}

impl Program {
    /// The prefix of its keys under `-m 10`, for those that have stage scores.
    pub fn key(self) -> &'static str {
        ["fa", "fx", "fy", "tfx", "tfy", "fs", "fm", "ff", "tfs", "tfm", "tff"]
            .get(self as usize)
            .unwrap_or(&"sw")
    }
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_uppercase())
    }
}
