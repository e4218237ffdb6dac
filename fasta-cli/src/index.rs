//! `fasta index`.

use std::io::IsTerminal;
use std::path::PathBuf;

use fasta_core::internal::resolve;
use fasta_core::{Error, IndexAction, Result};

use crate::output::Output;
use crate::progress::{Progress, note};

/// Pack a library, so that searches need not parse it
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  fasta index library.fa.gz -o library.fpk
  fasta search query.fa library.fpk
  fasta index library.fpk --verify")]
pub struct Args {
    /// File of sequences, @FILE with a list of such files, or - for standard input
    library: PathBuf,
    /// The file to write
    #[arg(short, short_alias = 'O', long, value_name = "FILE", required_unless_present = "action")]
    output: Option<PathBuf>,
    /// Say what a packed library holds
    #[arg(long, group = "action", alias = "describe")]
    info: bool,
    /// The same, after checking all its checksums
    #[arg(long, group = "action")]
    verify: bool,
    /// Write the library as FASTA
    #[arg(long, group = "action")]
    unpack: bool,
}

pub fn run(args: &Args) -> Result<()> {
    let action = match args {
        Args { info: true, .. } => IndexAction::Describe,
        Args { verify: true, .. } => IndexAction::Verify,
        Args { unpack: true, .. } => IndexAction::Unpack,
        _ => IndexAction::Pack,
    };
    if action == IndexAction::Pack
        && args.output.as_ref().is_some_and(|path| path.as_os_str() == "-")
        && std::io::stdout().is_terminal()
    {
        return Err(Error::usage("a packed library is not text: give -o a file"));
    }
    let source = resolve(&args.library, None)?;
    let mut output = Output::open(args.output.as_deref(), &source.paths())?;
    let name = output.name();
    let progress = Progress::new();
    let notes = action.run(&source, &mut output, &name, &|share| progress.show(share))?;
    progress.clear();
    notes.iter().for_each(|text| note(text));
    output.commit()
}
