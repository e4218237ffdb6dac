//! The `fasta` command: parses arguments, shows progress and calls the library.

mod align;
mod args;
mod compare;
mod explain;
mod index;
mod link;
mod manual;
mod merge;
mod output;
mod progress;
mod reports;
mod search;

use std::io::Write;
use std::process::ExitCode;

use args::{Cli, Command};
use clap::{Args, FromArgMatches, Parser};
use fasta_core::{ErrorKind, Result};
use link::Program;

fn run() -> Result<ExitCode> {
    let words: Vec<_> = std::env::args_os().flat_map(link::respelt).collect();
    if let Some(program) = words.first().and_then(|name| Program::called(name.as_ref())) {
        let version = clap::Arg::new("version")
            .long("version")
            .help("Print version")
            .action(clap::ArgAction::Version);
        let command = clap::Command::new(program.name)
            .version(concat!("(fasta) ", env!("CARGO_PKG_VERSION")))
            .disable_version_flag(true)
            .arg(version);
        let matches =
            search::Args::augment_args(command).args_override_self(true).get_matches_from(words);
        let args = search::Args::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
        return search::run(&args, Some(program)).map(|()| ExitCode::SUCCESS);
    }
    let outcome = match Cli::parse_from(words).command {
        Command::Search(args) => search::run(&args, None),
        Command::Align(args) => align::run(args),
        Command::Compare(args) => return compare::run(args),
        Command::Explain(args) => explain::run(&args),
        Command::Index(args) => index::run(&args),
        Command::Merge(args) => merge::run(&args),
        Command::Link(args) => link::run(&args),
        Command::Completions { shell } => manual::completions(shell),
        Command::Man => manual::man(),
    };
    outcome.map(|()| ExitCode::SUCCESS)
}

/// A reader that has seen enough, as `head` has, is no failure.
fn unless_closed_pipe<T: Default>(outcome: Result<T>) -> Result<T> {
    outcome.or_else(|error| {
        if error.kind() == ErrorKind::ClosedPipe { Ok(T::default()) } else { Err(error) }
    })
}

fn main() -> ExitCode {
    unless_closed_pipe(run()).unwrap_or_else(|error| {
        _ = writeln!(std::io::stderr(), "error: {error}");
        ExitCode::from(if error.kind() == ErrorKind::Usage { 2 } else { 1 })
    })
}
