//! From a score to its significance. `docs/statistics.md` explains the method.
//!
//! Nothing here looks at the library: a pair's P-value comes from the scoring system, the two
//! lengths and the aligned residues. All arithmetic goes through `libm`, so that it rounds alike on
//! every machine.

pub(crate) mod bias;
mod calibration;
mod decoys;
mod fit;
mod poisson;
pub(crate) mod shuffles;
mod solve;
mod statistics;
mod table;
mod tail;
mod translated;
mod unfit;

pub(crate) use calibration::Calibration;
pub(crate) use poisson::ln_p;
pub(crate) use solve::least_score;
pub(crate) use statistics::Statistics;
pub(crate) use tail::Tail;
pub(crate) use translated::Translated;
pub(crate) use unfit::Unfit;
