//! `fasta align`.

use std::path::PathBuf;

use fasta_core::{Error, GapShape, Options, Pairwise, Result, Source, Wanted};

use crate::args::values::choices;
use crate::args::{Inputs, ReportArgs, ScoringArgs};
use crate::progress::note;
use crate::reports::Reports;

/// Align two sequences optimally
#[derive(clap::Args)]
#[command(after_help = "\
A gap of k residues costs OPEN + k × EXTEND. For costs given as \"open + (k - 1) × extend\",
as in EMBOSS and Biopython, use -f (open - extend) -g extend.

Examples:
  fasta align a.fa b.fa --mode global
  fasta align --text HEAGAWGHEE PAWHEAE --mode global -f 0 -g 8 --optima 3 --table
  fasta align --text kitten sitting --edit-distance")]
pub struct Args {
    /// File with the first sequence, or - for standard input
    a: PathBuf,
    /// File with the second sequence
    b: PathBuf,
    /// A and B are residues, not files
    #[arg(long)]
    text: bool,
    /// Which ends may be left out at no cost [default: local]
    #[arg(long)]
    mode: Option<Mode>,
    /// A gap of k residues costs OPEN + EXTEND × (1 + log2 k), rounded
    #[arg(long)]
    gap_log: bool,
    /// Gap costs from a file with a line for each length from 1: the length, then the cost
    #[arg(long, value_name = "FILE", conflicts_with_all = ["gap_log", "gap_open", "gap_extend"])]
    gap_table: Option<PathBuf>,
    /// Count the fewest insertions, deletions and substitutions that turn A into B
    #[arg(long, conflicts_with_all = ["gap_log", "gap_table", "gap_open", "gap_extend", "matrix", "match_mismatch", "best"])]
    edit_distance: bool,
    /// Stay within W diagonals of those that join the two starts and the two ends
    #[arg(long, value_name = "W")]
    band: Option<usize>,
    /// Count the optimal alignments, and show the first N
    #[arg(long, value_name = "N")]
    optima: Option<usize>,
    /// Show the N best local alignments that share no pair (Waterman-Eggert)
    #[arg(long, value_name = "N", conflicts_with = "optima")]
    best: Option<std::num::NonZeroUsize>,
    /// Print the dynamic-programming table with the path marked (up to 60 residues)
    #[arg(long, conflicts_with_all = ["format", "columns"])]
    table: bool,
    #[command(flatten)]
    scoring: ScoringArgs,
    #[command(flatten)]
    report: ReportArgs,
}

choices!(Mode {
    /// Any part of A with any part of B
    Local,
    /// All of both
    Global,
    /// At each end, one of the two may overhang
    EndsFree,
    /// All of A, inside B
    Glocal
});

pub fn run(args: Args) -> Result<()> {
    let destinations = args.report.destinations(false)?;
    let mut request = Pairwise::default();
    request.significance = destinations.iter().any(|(format, _)| format.has_significance());
    request.mode = args.mode.map_or(fasta_core::Mode::Local, Into::into);
    request.gap_shape = match &args.gap_table {
        Some(path) => GapShape::from_file(path)?,
        None if args.gap_log => GapShape::Logarithmic,
        None => GapShape::Affine,
    };
    request.band = args.band;
    request.wanted = match (args.optima, args.best) {
        (Some(count), _) => Wanted::Optima(count),
        (None, Some(count)) => Wanted::Separate(count.get()),
        (None, None) => Wanted::Best,
    };
    request.table = args.table;
    request.edit_distance = args.edit_distance;
    if args.edit_distance && matches!(args.mode, Some(Mode::Local)) {
        return Err(Error::usage(
            "an edit distance is not local: the empty alignment has no edits",
        ));
    }
    let is_letters =
        |text: &&PathBuf| text.to_string_lossy().chars().all(|letter| letter.is_ascii_alphabetic());
    if let Some(text) = [&args.a, &args.b]
        .into_iter()
        .find(|text| args.text && args.edit_distance && !is_letters(text))
    {
        return Err(Error::usage(format_args!(
            "edits are counted between letters, and \"{}\" has other characters",
            text.display()
        )));
    }
    let [a, b] = match args.text {
        true => [("A", &args.a), ("B", &args.b)]
            .map(|(name, text)| Source::memory(name, format!(">{name}\n{}", text.display()))),
        false => Inputs::pair(&args.a, &args.b)?,
    };
    let files: Vec<_> = [&a, &b]
        .into_iter()
        .flat_map(Source::paths)
        .chain(args.scoring.file())
        .chain(args.gap_table)
        .collect();
    let mut options = args.scoring.options(Options::default())?;
    options.require_dna = destinations.iter().any(|(format, _)| format.is_for_dna());
    let reports = Reports::open(destinations, None, &args.report.style(), &files)?;
    let aligned = request.run(&options, &a, &b, &note)?;
    reports.finish_with(|report| report.write_aligned(&aligned))
}
