//! The `fasta` executable.

use std::process::ExitCode;

fn main() -> ExitCode {
    fasta_cli::main(std::env::args_os().collect(), None).into()
}
