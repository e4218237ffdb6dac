//! `fasta search`.

use fasta_core::internal::Report;
use fasta_core::{Error, Result};

use crate::args::{EngineArgs, ReportArgs};
use crate::output::Output;
use crate::progress::Progress;

/// Search a library with one or more queries
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  fasta search query.fa library.fa
  fasta search query.fa library.fa.gz -E 1e-5 -m 8 -O hits.tsv
  fasta search query.fa library.fa --method sw -s BLOSUM62")]
pub struct Args {
    #[command(flatten)]
    engine: EngineArgs,
    /// Most subjects to report for a query
    #[arg(short = 'b', long, value_name = "N")]
    max_hits: Option<usize>,
    /// Show a histogram of all scores, beside those expected by chance
    #[arg(short = 'H', long)]
    histogram: bool,
    #[command(flatten)]
    report: ReportArgs,
}

pub fn run(args: Args) -> Result<()> {
    let (format, mut options) = (args.report.format()?, args.engine.options()?);
    (options.max_hits, options.stage_scores) = (args.max_hits, format.has_stage_scores());
    options.extras.histogram = args.histogram;
    let [queries, library] = args.engine.inputs.sources()?;
    let output = Output::open(args.report.output.as_deref(), &args.engine.files())?;
    let name = output.name();
    let mut report = Report::new(output, format, args.report.style());
    let progress = Progress::new();
    progress.search(options).run(&queries, &library, |result| {
        progress.hidden(|| report.write(&result)).map_err(|cause| Error::output(&name, &cause))
    })?;
    progress.clear();
    report.finish().map_err(|cause| Error::output(&name, &cause))?.commit()
}
