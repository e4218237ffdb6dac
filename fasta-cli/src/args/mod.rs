//! Groups of arguments that several commands share.

mod annotations;
mod blast;
mod classic;
mod dna;
mod engine;
mod filters;
mod inputs;
mod legacy;
mod report;
mod scoring;
pub mod values;

pub use annotations::AnnotationArgs;
pub use engine::EngineArgs;
pub use filters::FilterArgs;
pub use inputs::Inputs;
pub use legacy::LegacyArgs;
pub use report::{Destination, ReportArgs};
pub use scoring::ScoringArgs;
