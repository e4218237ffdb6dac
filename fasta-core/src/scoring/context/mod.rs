//! Predicts, from a residue's neighbours, the amino acids that remote relatives have in its place
//! (Biegert and Söding 2009; Angermüller, Biegert and Söding 2012).
//!
//! The built-in model and HH-suite's have the same form. A model is one or more *mixtures* of *states*, and
//! each state is a set of frequencies of the twenty amino acids. For each position of the query:
//!
//! 1. The residues in a window around the position give each state a weight. Each residue adds a term to
//!    the logarithm of that weight.
//! 2. Each mixture predicts the weighted mean of its states' frequencies.
//! 3. The model predicts the product of its mixtures' predictions.
//! 4. An amino acid's score is the log-odds of its predicted frequency against the background, times 1.04.
//!
//! | | built in | HH-suite's |
//! | --- | --- | --- |
//! | window | 19 residues | 13 residues |
//! | mixtures × states | 8 × 62 | 1 × 4,000 |
//! | a state's frequencies | depend on the window's middle residue | are fixed |
//! | background | its own mean prediction | that of ordinary proteins |
//! | size | 387 KB | 7 MB |
//!
//! The arithmetic is in integers or in a fixed order, so a prediction is identical on every CPU.

mod built_in;
mod hhsuite;
mod predictor;
#[cfg(test)]
mod tests;

pub use hhsuite::ContextModel;
pub(crate) use predictor::Predictor;
