//! The command line.

mod blast;
mod classic;
mod dna;
mod engine;
mod inputs;
mod legacy;
mod report;
mod scoring;
pub mod values;

use clap::{Parser, Subcommand};
pub use engine::EngineArgs;
pub use inputs::Inputs;
pub use legacy::LegacyArgs;
pub use report::{Destination, ReportArgs};
pub use scoring::ScoringArgs;

use crate::{align, compare, explain, index, link, merge, search};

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
    Search(Box<search::Args>),
    Align(align::Args),
    Compare(compare::Args),
    Explain(explain::Args),
    Index(index::Args),
    Merge(merge::Args),
    Link(link::Args),
    /// Print completions for a shell
    Completions {
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    Man,
}
