//! The `fasta` command: parses arguments, shows progress and calls the library.
//!
//! This is a library only so that the Python package can install the command. It is no public API.

mod align;
mod args;
mod cli;
mod compare;
mod explain;
mod foreign;
mod index;
mod invocation;
mod link;
mod manual;
mod merge;
mod output;
mod progress;
mod reciprocal;
mod relay;
mod reports;
mod search;

use std::ffi::OsString;
use std::io::Write;
use std::path::PathBuf;

use clap::{Args, FromArgMatches, Parser};
use cli::{Cli, Command};
use fasta_core::{ErrorKind, Result};
use link::Program;
use output::unless_closed_pipe;

fn run() -> Result<u8> {
    if let Some(outcome) = foreign::stand_in(invocation::words()) {
        return outcome.map(|()| 0);
    }
    let mut words: Vec<_> = invocation::words().iter().cloned().flat_map(link::respelt).collect();
    if let Some(program) = words.first().map_or(Ok(None), |name| Program::called(name.as_ref()))? {
        link::cut_fractions(&mut words);
        if words.len() == 1 {
            return program.print_usage().map(|()| 0);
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
        return search::run(&args, Some(program)).map(|()| 0);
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
    outcome.map(|()| 0)
}

/// Runs the command, once in a process, and gives its exit status. `words` start with the name that
/// it was called by. `script` is the file that starts it, if that is not the process's executable.
pub fn main(words: Vec<OsString>, script: Option<PathBuf>) -> u8 {
    invocation::set(words, script);
    let status = unless_closed_pipe(run()).unwrap_or_else(|error| {
        _ = writeln!(std::io::stderr(), "error: {}", error.with_flags());
        if error.kind() == ErrorKind::Usage { 2 } else { 1 }
    });
    // Only a Rust executable does this by itself.
    _ = std::io::stdout().flush();
    status
}
