//! Groups of arguments that several commands share.

mod annotations;
mod declared;
mod dna;
mod engine;
mod inputs;
mod legacy;
mod report;
mod scoring;
pub mod values;

pub use annotations::AnnotationArgs;
pub use declared::DeclaredArgs;
pub use engine::EngineArgs;
pub use inputs::Inputs;
pub use legacy::LegacyArgs;
pub use report::{Destination, ReportArgs};
pub use scoring::ScoringArgs;
