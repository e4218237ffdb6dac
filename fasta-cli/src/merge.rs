//! `fasta merge`.

use std::path::PathBuf;

use fasta_core::{Report, Result, merge};

use crate::args::ReportArgs;
use crate::reports::Reports;

/// Join the results of a search's shards
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  fasta search query.fa library.fa --shard 1/2 -O 1.part
  fasta search query.fa library.fa --shard 2/2 -O 2.part
  fasta merge 1.part 2.part -m 8")]
pub struct Args {
    /// The part file of every shard, in any order
    #[arg(required = true, value_name = "PART")]
    parts: Vec<PathBuf>,
    #[command(flatten)]
    report: ReportArgs,
}

pub fn run(args: &Args) -> Result<()> {
    let mut reports =
        Reports::open(args.report.destinations()?, &args.report.style(), &args.parts)?;
    merge(&args.parts, crate::progress::note, |result| reports.write(&result))?;
    reports.finish_with(Report::finish)
}
