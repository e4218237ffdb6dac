//! The command line: its commands, each with its arguments.

use clap::{Parser, Subcommand};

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
