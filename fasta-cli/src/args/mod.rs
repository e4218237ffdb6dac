//! The command line.

mod engine;
mod report;
mod scoring;
mod values;

use clap::{Parser, Subcommand};
pub use engine::{EngineArgs, Inputs};
pub use report::ReportArgs;
pub use scoring::ScoringArgs;

use crate::{align, compare, search};

/// Fast protein and DNA similarity search by the FASTA method
#[derive(Parser)]
#[command(name = "fasta", version, max_term_width = 100, args_override_self = true)]
#[command(after_help = "\
Examples:
  fasta search query.fa library.fa
  fasta align --text HEAGAWGHEE PAWHEAE
  fasta help search")]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    Search(search::Args),
    Align(align::Args),
    Compare(compare::Args),
}
