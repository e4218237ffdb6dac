//! The `fasta` command: parses arguments, shows progress and calls the library.

mod align;
mod args;
mod cli;
mod compare;
mod explain;
mod flags;
mod foreign;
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

use clap::{Args, FromArgMatches, Parser};
use cli::{Cli, Command};
use fasta_core::{ErrorKind, Result};
use link::Program;
use output::unless_closed_pipe;

fn run() -> Result<ExitCode> {
    let words: Vec<_> = std::env::args_os().flat_map(link::respelt).collect();
    if let Some(program) = words.first().and_then(|name| Program::called(name.as_ref())) {
        if words.len() == 1 {
            return program.print_usage().map(|()| ExitCode::SUCCESS);
        }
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
    let words = cli::with_implied_search(words);
    if words.get(1).is_some_and(|command| command == "search") {
        foreign::refuse(&words[2..])?;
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

fn main() -> ExitCode {
    unless_closed_pipe(run()).unwrap_or_else(|error| {
        _ = writeln!(std::io::stderr(), "error: {}", flags::in_error(&error));
        ExitCode::from(if error.kind() == ErrorKind::Usage { 2 } else { 1 })
    })
}
