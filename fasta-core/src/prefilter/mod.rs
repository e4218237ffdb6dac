//! Prefilters.

pub(crate) mod classic;
pub(crate) mod neighbours;
pub(crate) mod planes;
pub(crate) mod seed_scores;
#[cfg(test)]
mod tests;
pub(crate) mod word_lists;
