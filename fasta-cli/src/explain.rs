//! `fasta explain`.

use std::path::PathBuf;

use fasta_core::{DotRule, ExplanationFormat, Figure, Focus, Options, Result, Style, explain};

use crate::args::EngineArgs;
use crate::output::Output;
use crate::progress::Progress;

/// Show one pair stage by stage, and why it is reported or dropped
#[derive(clap::Args)]
#[command(mut_arg("library", |arg| arg.value_name("SUBJECT").long_help(None).help("File with the subject, or a library to pick it from with --id")))]
#[command(after_help = "\
Examples:
  fasta explain query.fa subject.fa --svg pair.svg
  fasta explain query.fa library.fa --id Q98QI1 -m json
  fasta explain a.fa b.fa --svg dots.svg --dot-plot --window 15 --threshold 30")]
pub struct Args {
    #[command(flatten)]
    engine: EngineArgs,
    /// The subject's id or accession [default: the first]
    #[arg(long, help_heading = "Input")]
    id: Option<String>,
    /// The query's id or accession [default: the first]
    #[arg(long, value_name = "ID", help_heading = "Input")]
    query_id: Option<String>,
    /// Output format
    #[arg(short = 'm', long, default_value = "0", value_parser = ["0", "json"], help_heading = "Output")]
    format: String,
    /// Write the explanation to this file
    #[arg(short = 'O', long, value_name = "FILE", help_heading = "Output")]
    output: Option<PathBuf>,
    /// Draw the four stages to this file
    #[arg(long, value_name = "FILE", help_heading = "Figure")]
    svg: Option<PathBuf>,
    /// Draw only the dot plot
    #[arg(long, requires = "svg", help_heading = "Figure")]
    dot_plot: bool,
    /// Dots are windows of N pairs along a diagonal, and not hot spots
    #[arg(long, value_name = "N", requires = "svg", value_parser = clap::value_parser!(u16).range(1..), help_heading = "Figure")]
    window: Option<u16>,
    /// The score that a window must reach [default: one that chance seldom does]
    #[arg(
        long,
        value_name = "SCORE",
        requires = "window",
        allow_negative_numbers = true,
        help_heading = "Figure"
    )]
    threshold: Option<i32>,
}

pub fn run(args: &Args) -> Result<()> {
    let mut options = args.engine.options(Options::default())?;
    let sources = args.engine.inputs.sources(&mut options)?;
    let open = |path: Option<&PathBuf>| {
        Output::open(path.map(PathBuf::as_path), &args.engine.files(&sources))
    };
    let output = open(args.output.as_ref())?;
    let figure = args.svg.as_ref().map(|path| open(Some(path))).transpose()?;
    figure.iter().try_for_each(|figure| figure.check_apart_from(&output))?;
    let mut rule = DotRule::default();
    rule.bins = if args.dot_plot { 410 } else { 240 };
    rule.window = args.window.map(usize::from);
    rule.threshold = args.threshold;
    let mut focus = Focus::default();
    focus.query = args.query_id.clone();
    focus.subject = args.id.clone();
    focus.dots = figure.is_some().then_some(rule);
    let explanation = explain(Progress::new().search(options), &sources[0], &sources[1], focus)?;
    if let Some(file) = figure {
        let figure = if args.dot_plot { Figure::DotPlot } else { Figure::Stages };
        file.write_all_with(|out| explanation.draw(out, figure))?;
    }
    let format =
        if args.format == "json" { ExplanationFormat::Json } else { ExplanationFormat::Text };
    let mut style = Style::default();
    style.colour = output.takes_colour();
    output.write_all_with(|out| explanation.write(out, format, &style))
}
