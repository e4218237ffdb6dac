//! The `fasta` command: parses arguments, shows progress and calls the library.

mod args;
mod output;
mod progress;
mod search;

use std::io::Write;
use std::process::ExitCode;

use args::{Cli, Command};
use clap::Parser;
use fasta_core::ErrorKind;

fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Search(args) => search::run(args),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) if error.kind() == ErrorKind::ClosedPipe => ExitCode::SUCCESS,
        Err(error) => {
            _ = writeln!(std::io::stderr(), "error: {error}");
            ExitCode::from(if error.kind() == ErrorKind::Usage { 2 } else { 1 })
        }
    }
}
