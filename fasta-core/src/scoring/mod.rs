//! Matrices, gap costs and the query profile.

mod builtin;
mod choice;
mod columns;
mod context;
mod gap_costs;
mod gaps;
mod load;
mod matrix;
mod matrix_file;
mod profile;
pub(crate) mod pssm;
mod pssm_file;
pub(crate) mod schemes;

pub use choice::Scoring;
pub(crate) use columns::Columns;
pub use context::ContextModel;
pub(crate) use context::Predictor;
pub use gap_costs::GapShape;
pub use gaps::Gaps;
pub use matrix::Matrix;
pub(crate) use matrix::Row;
pub(crate) use profile::Profile;
