//! `fasta search`.

use std::path::PathBuf;

use fasta_core::internal::OriginalStyle;
use fasta_core::{
    Alphabet, Annotations, Error, Format, Method, Options, PartWriter, Report, Result, Shard,
    Source, Strands, Style,
};

use crate::args::{
    AnnotationArgs, DeclaredArgs, Destination, EngineArgs, LegacyArgs, ReportArgs, values,
};
use crate::link::Program;
use crate::output::Output;
use crate::progress::{Progress, note};
use crate::reciprocal::BestQueries;
use crate::relay;
use crate::reports::Reports;

/// Search a library with one or more queries
#[derive(clap::Args)]
#[command(mut_args(common_first))]
#[command(after_help = "\
Examples:
  fasta search query.fa library.fa
  fasta search --text MKVLAAGIVGLLLAQWHPEMCYDD library.fa
  fasta search query.fa library.fa.gz -E 1e-5 -m 8 -O hits.tsv
  fasta search query.fa library.fa --method sw -s BLOSUM62
  fasta search peptides.fa library.fa -s auto --columns qseqid,sseqid,pident,evalue")]
pub struct Args {
    #[command(flatten)]
    engine: EngineArgs,
    /// Most subjects to report for a query; =N for exactly N and >N for at least N, whatever -E
    #[arg(short = 'b', long, value_name = "N", value_parser = values::hits, help_heading = "Output")]
    max_hits: Option<(usize, Option<usize>)>,
    /// Leave out subjects with a lower E-value
    #[arg(short = 'F', long, value_name = "E", help_heading = "Output")]
    min_evalue: Option<f64>,
    #[command(flatten)]
    report: ReportArgs,
    /// Write a file for each query to this folder, named after its id
    #[arg(long, value_name = "DIR", conflicts_with_all = ["output", "shard"], help_heading = "Output")]
    output_dir: Option<PathBuf>,
    /// Report only reciprocal best hits: pairs in which each has the other's best bit score. Ties are kept
    #[arg(long, help_heading = "Output")]
    #[arg(conflicts_with_all = [
        "max_hits", "min_evalue", "top_percent", "best_per_region", "rank_by", "shard", "iterations",
        "profile", "msa", "save_profile", "histogram", "all_scores",
    ])]
    reciprocal: bool,
    #[command(flatten)]
    annotations: AnnotationArgs,
    /// Show a histogram of all scores, beside those expected by chance. Implies --no-gate
    #[arg(short = 'H', long)]
    histogram: bool,
    /// Write every subject's score to this file. Implies --no-gate
    #[arg(short = 'R', long, value_name = "FILE")]
    all_scores: Option<PathBuf>,
    /// Residues to show on each side of an alignment
    #[arg(short = 'W', long, value_name = "N")]
    context: Option<usize>,
    /// For -m fasta: residues of the subject to add on each side of a match
    #[arg(long, value_name = "N")]
    flank: Option<usize>,
    /// Show both sequences whole
    #[arg(short = 'a', long)]
    whole: bool,
    /// Search up to N times, each with a profile of the hits before
    #[arg(long, value_name = "N", default_value = "1", value_parser = clap::value_parser!(u16).range(1..), help_heading = "Profiles")]
    iterations: u16,
    /// The highest E-value of a hit that goes into the profile [default: 0.005; with --predict 0.002]
    #[arg(long, value_name = "E", alias = "inclusion-evalue", value_parser = values::positive, help_heading = "Profiles")]
    inclusion: Option<f64>,
    /// Write the profile that the last round searched with, in PSI-BLAST's ASCII layout
    #[arg(long, value_name = "FILE", conflicts_with = "shard", help_heading = "Profiles")]
    save_profile: Option<PathBuf>,
    /// Search the Ith of N shares of the library, and write a part file for fasta merge to -O
    #[arg(long, value_name = "I/N", value_parser = values::shard, requires = "output", conflicts_with_all = ["histogram", "all_scores"], help_heading = "Large searches")]
    shard: Option<Shard>,
    /// Megabytes that hits may take before they wait in a temporary file [default: 256]
    #[arg(long, value_name = "MB", help_heading = "Large searches")]
    hit_memory: Option<usize>,
    #[command(flatten)]
    declared: DeclaredArgs<true>,
    /// For lalign36: show a sequence's alignment with itself too
    #[arg(short = 'J', hide = true)]
    with_identity: bool,
    /// For lalign36: the most alignments of a pair
    #[arg(short = 'K', hide = true)]
    max_separate: Option<usize>,
    #[command(flatten)]
    legacy: LegacyArgs,
}

/// The options that most people need, in the order in which the help opens with them.
const COMMON: [&str; 10] = [
    "evalue",
    "max_hits",
    "format",
    "columns",
    "header",
    "output",
    "fast",
    "sensitive",
    "method",
    "threads",
];

fn common_first(argument: clap::Arg) -> clap::Arg {
    match COMMON.iter().position(|&name| argument.get_id() == name) {
        Some(place) => argument.help_heading(None).display_order(place),
        None => argument,
    }
}

impl Args {
    fn options(&self, program: Option<&Program>) -> Result<Options> {
        let mut options = self.engine.options(program.map(Program::options).unwrap_or_default())?;
        self.legacy.apply(&mut options)?;
        // fasta36 takes its library to be what -p says the query is.
        if program.is_some() && options.query_alphabet == Some(Alphabet::Protein) {
            options.library_alphabet.get_or_insert(Alphabet::Protein);
        }
        if program.is_some() {
            // Its -U searches one strand, and without statistics it lists at least 50 subjects.
            if options.wobble && options.strands == Strands::Both {
                options.strands = Strands::Forward;
            }
            options.habits.hits_without_statistics =
                Some(self.report.max_alignments.unwrap_or(0).max(50));
        }
        self.declared.apply(&mut options);
        options.flank = self.flank;
        options.iterations = self.iterations.into();
        options.inclusion_evalue = self.inclusion;
        options.keep_profile = self.save_profile.is_some();
        (options.min_hits, options.max_hits) = self.max_hits.unwrap_or_default();
        options.min_evalue = self.min_evalue;
        options.histogram = self.histogram;
        options.all_scores = self.all_scores.is_some();
        options.shard = self.shard;
        options.hit_memory = self.hit_memory.map(|megabytes| megabytes.saturating_mul(1 << 20));
        let usual_context = if program.is_some() && options.habits.lalign_max_alignments.is_none() {
            usize::from(self.report.width) * 3 / 2
        } else {
            0
        };
        options.context =
            if self.whole { usize::MAX } else { self.context.unwrap_or(usual_context) };
        if options.habits.lalign_max_alignments.is_none()
            && (self.with_identity || self.max_separate.is_some())
        {
            return Err(Error::usage("-J and -K are lalign36's")
                .help("fasta align --best N does its job too"));
        }
        options.habits.lalign_max_alignments =
            self.max_separate.or(options.habits.lalign_max_alignments);
        options.habits.with_identity = self.with_identity;
        Ok(options)
    }
}

/// A search that is ready to run.
pub struct Job<'a> {
    args: &'a Args,
    pub options: Options,
    sources: [Source; 2],
    destinations: Vec<Destination>,
    pub style: Style,
}

/// Runs a search, with the habits of `program` if the command has that name.
pub fn run(args: &Args, program: Option<&Program>) -> Result<()> {
    match args.shard {
        Some(_) => {
            args.report.destinations(false).and_then(|_| run_shard(args, args.options(program)?))
        }
        None => prepare(args, program)?.run(),
    }
}

pub fn prepare<'a>(args: &'a Args, program: Option<&Program>) -> Result<Job<'a>> {
    // The summary has no place for what these ask to see.
    let shows_more =
        args.histogram || args.whole || args.context.is_some() || args.annotations.is_given();
    let may_summarise = program.is_none() && args.output_dir.is_none() && !shows_more;
    let mut destinations = args.report.destinations(may_summarise)?;
    let mut options = args.options(program)?;
    options.stage_scores = destinations.iter().any(|(format, _)| format.has_stage_scores());
    options.require_dna = destinations.iter().any(|(format, _)| format.is_for_dna());
    if destinations.iter().any(|(format, _)| format.has_matched_stretches()) {
        options.flank.get_or_insert(0);
    } else if options.flank.take().is_some() {
        note("--flank has no effect without -m fasta; -W shows residues beside an alignment");
    }
    args.report.hint().filter(|_| program.is_none()).iter().for_each(|hint| note(hint));
    if args.histogram && !destinations.iter().any(|(format, _)| format.has_histogram()) {
        note("this format has no place for the histogram; -m 0 and -m json have");
    }
    if program.is_some() && destinations[0].1.is_some() {
        destinations.push((destinations[0].0.clone(), None));
    }
    destinations.extend(args.save_profile.clone().map(|path| (Format::profile(), Some(path))));
    destinations.extend(args.all_scores.clone().map(|path| (Format::scores(), Some(path))));
    let sources = args.engine.inputs.sources(&mut options)?;
    let is_set = matches!(options.method, Method::Fasts | Method::Fastm | Method::Fastf);
    let keeps_stops = program.is_some() && !is_set && options.start_profile.is_none();
    let sources = if keeps_stops { sources.map(Source::with_final_stops) } else { sources };
    let mut style = args.report.style();
    let fills_lines = args.context.is_none() && !args.whole;
    style.original = program.map(|program| {
        OriginalStyle::new(program.name, &args.engine.inputs.query, &options, fills_lines)
    });
    Ok(Job { args, options, sources, destinations, style })
}

impl Job<'_> {
    pub fn run(self) -> Result<()> {
        let Self { args, mut options, mut sources, destinations, style } = self;
        let mut annotations = args.annotations.load(&destinations)?;
        options.habits.stores_hits = annotations.is_none() && options.iterations == 1;
        options.habits.omits_rows = options.habits.stores_hits
            && style.original.is_none()
            && !destinations.iter().any(|(format, _)| format.has_rows());
        let mut inputs = args.engine.files(&sources);
        inputs.extend(args.annotations.files());
        let mut reports = Reports::open(destinations, args.output_dir.as_deref(), &style, &inputs)?;
        options.habits.takes_one_query = reports.take_one_query();
        let best =
            args.reciprocal.then(|| BestQueries::find(&mut options, &mut sources)).transpose()?;
        let (progress, threads) = (Progress::new(), options.worker_threads());
        relay::search(options, &sources, &progress, |results| {
            for result in &mut *results {
                best.iter().for_each(|best| best.keep_reciprocal(result));
                annotations.iter_mut().try_for_each(|all| all.annotate(result))?;
            }
            reports.write(results, threads)
        })?;
        progress.clear();
        annotations.iter().flat_map(Annotations::notes).for_each(|text| note(&text));
        reports.finish_with(Report::finish)
    }
}

fn run_shard(args: &Args, mut options: Options) -> Result<()> {
    if args.report.shapes_output() {
        note(
            "a part file serves every format: give -m, --columns, -d, -w, -C and -L to fasta merge",
        );
    }
    if args.annotations.is_given() {
        note("a part file has no annotations: give -V to fasta merge");
    }
    let sources = args.engine.inputs.sources(&mut options)?;
    let output = Output::open(args.report.output.as_deref(), &args.engine.files(&sources))?;
    let name = output.name();
    let failed = |cause| Error::output(&name, &cause);
    let mut part = PartWriter::new(output, &options).map_err(failed)?;
    Progress::new()
        .search(options)
        .run(&sources[0], &sources[1], |result| part.write(&result).map_err(failed))?;
    part.finish().map_err(failed)?.commit()
}
