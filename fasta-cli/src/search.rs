//! `fasta search`.

use std::path::Path;

use fasta_core::internal::{Format, Report, Style};
use fasta_core::{Error, Matrix, Options, Result, Search, Source};

use crate::args::SearchArgs;
use crate::output::Output;
use crate::progress::Progress;

fn source(path: &Path) -> Source {
    if path == Path::new("-") { Source::stdin() } else { Source::file(path) }
}

pub fn run(args: SearchArgs) -> Result<()> {
    let format = match &args.columns {
        Some(columns) => Format::from_columns(columns)?,
        None => Format::from_code(&args.format)?,
    };
    let mut options = Options::default();
    options.matrix = args.matrix.as_deref().map(Matrix::load).transpose()?;
    (options.gap_open, options.gap_extend, options.ktup) =
        (args.gap_open, args.gap_extend, args.ktup);
    (options.max_evalue, options.max_hits, options.no_gate) =
        (args.evalue, args.max_hits, args.no_gate);
    (options.threads, options.simd, options.stage_scores) =
        (args.threads, args.simd.into(), format.has_stage_scores());
    let mut style = Style::default();
    style.command = std::env::args_os()
        .map(|arg| arg.to_string_lossy().into_owned())
        .collect::<Vec<_>>()
        .join(" ");
    style.max_alignments = args.max_alignments.unwrap_or(usize::MAX);

    let output = Output::open(args.output.as_deref(), &[args.query.clone(), args.library.clone()])?;
    let name = output.name();
    let mut report = Report::new(output, format, style);
    let progress = Progress::new();
    let search = Search::new(options)
        .on_progress(|share| progress.show(share))
        .on_note(|note| progress.note(note));
    search.run(&source(&args.query), &source(&args.library), |result| {
        progress.hidden(|| report.write(&result)).map_err(|cause| Error::output(&name, &cause))
    })?;
    progress.clear();
    report.finish().map_err(|cause| Error::output(&name, &cause))?.commit()
}
