//! `fasta merge`.

use std::path::PathBuf;

use fasta_core::Result;
use fasta_core::internal::{Report, merge};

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
    let destinations = args.report.destinations()?;
    let only_dna = destinations.iter().any(|(format, _)| format.is_for_dna());
    let mut reports = Reports::open(destinations, &args.report.style(), &args.parts)?;
    merge(&args.parts, only_dna, crate::progress::note, |result| reports.write(&result))?;
    reports.finish_with(Report::finish)
}
