//! `fasta merge`.

use std::path::PathBuf;

use fasta_core::{Report, Result, merge};

use crate::args::{AnnotationArgs, ReportArgs};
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
    /// Write a file for each query to this folder, named after its id
    #[arg(long, value_name = "DIR", conflicts_with = "output", help_heading = "Output")]
    output_dir: Option<PathBuf>,
    #[command(flatten)]
    annotations: AnnotationArgs,
}

pub fn run(args: &Args) -> Result<()> {
    let destinations =
        args.report.destinations(args.output_dir.is_none() && !args.annotations.is_given())?;
    let mut annotations = args.annotations.load(&destinations)?;
    let inputs: Vec<_> = args.parts.iter().cloned().chain(args.annotations.files()).collect();
    let mut reports =
        Reports::open(destinations, args.output_dir.as_deref(), &args.report.style(), &inputs)?;
    merge(&args.parts, crate::progress::note, |mut result| {
        annotations.iter_mut().try_for_each(|all| all.annotate(&mut result))?;
        reports.write(&[result], 1)
    })?;
    annotations
        .iter()
        .flat_map(fasta_core::Annotations::notes)
        .for_each(|text| crate::progress::note(&text));
    reports.finish_with(Report::finish)
}
