//! `fasta compare`.

use std::path::PathBuf;

use fasta_core::{Options, Result, compare};

use crate::args::EngineArgs;
use crate::args::values::choices;
use crate::output::{Output, unless_closed_pipe};
use crate::progress::{Progress, note};

/// Show what the heuristic misses, beside exact Smith-Waterman
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  fasta compare query.fa library.fa
  fasta compare query.fa library.fa 1 -E 1e-3 --min-recall 0.99 -m json")]
pub struct Args {
    #[command(flatten)]
    engine: EngineArgs,
    /// Output format
    #[arg(short = 'm', long, default_value = "0", help_heading = "Output")]
    format: ComparisonFormat,
    /// Write the comparison to this file
    #[arg(short = 'O', long, value_name = "FILE", help_heading = "Output")]
    output: Option<PathBuf>,
    /// Exit with status 3 if less than this share (0 to 1) of the exact hits at -E is found
    #[arg(long, value_name = "R", value_parser = share, help_heading = "Output")]
    min_recall: Option<f64>,
}

choices!(ComparisonFormat {
    #[value(name = "0")]
    Text,
    Json,
    Html
});

fn share(text: &str) -> std::result::Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|share| (0.0..=1.0).contains(share))
        .ok_or("expected a share from 0 to 1")
}

/// Gives the exit status.
pub fn run(args: Args) -> Result<u8> {
    let mut options = args.engine.options(Options::default())?;
    let sources = args.engine.inputs.sources(&mut options)?;
    let output = Output::open(args.output.as_deref(), &args.engine.files(&sources))?;
    let comparison = compare(Progress::new().search(options), &sources[0], &sources[1])?;
    let written = output.write_all_with(|out| comparison.write(out, args.format.into()));
    if let Some(least) = args.min_recall.filter(|&least| comparison.recall() < least) {
        // A script must hear of this even if it has stopped reading.
        unless_closed_pipe(written)?;
        note(&format!(
            "recall is {:.4}, below the {least} that was asked for",
            comparison.recall()
        ));
        return Ok(3);
    }
    written.map(|()| 0)
}
