//! Queries that are sets of short peptides (Mackey, Haystead and Pearson 2002).
//!
//! Each peptide is placed whole and without gaps ([`places`]). A placement is weighed by how often
//! chance gives one as good in the subject ([`chance`]), and those that fit together are joined:
//! in any order or in the given one ([`linked`]), or as the parts of a mixture ([`mixture`]).

mod chance;
mod linked;
mod mixture;
mod placement;
mod places;
mod set;
mod steps;
#[cfg(test)]
mod tests;

pub(crate) use placement::Joined;
pub(crate) use places::Subject;
pub(crate) use set::{PeptideSet, SetKind};
