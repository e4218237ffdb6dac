//! The `fasta` command: parses arguments, shows progress and calls the library.

mod align;
mod args;
mod compare;
mod output;
mod progress;
mod search;

use std::io::Write;
use std::process::ExitCode;

use args::{Cli, Command};
use clap::Parser;
use fasta_core::{ErrorKind, Result};

fn run() -> Result<ExitCode> {
    let outcome = match Cli::parse().command {
        Command::Search(args) => search::run(args),
        Command::Align(args) => align::run(args),
        Command::Compare(args) => return compare::run(args),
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
