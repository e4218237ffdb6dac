//! Predicts, from a residue's neighbours, the amino acids that remote relatives have in its place
//! (Biegert and Söding 2009; Angermüller, Biegert and Söding 2012). See `docs/prediction.md`.

mod built_in;
mod hhsuite;
mod predictor;
#[cfg(test)]
mod tests;

pub use hhsuite::ContextModel;
pub(crate) use predictor::Predictor;
