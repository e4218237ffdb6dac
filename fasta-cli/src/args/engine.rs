//! Arguments that every kind of search has.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::ValueEnum;
use fasta_core::{ContextModel, Error, FurtherAlignments, Options, Result, Source};

use super::inputs::Inputs;
use super::scoring::ScoringArgs;
use super::values;

#[derive(clap::Args)]
pub struct EngineArgs {
    #[command(flatten)]
    pub inputs: Inputs,
    #[command(flatten)]
    pub scoring: ScoringArgs,
    #[command(flatten)]
    pub search: SearchArgs,
    #[command(flatten)]
    dna: super::dna::DnaArgs,
    #[command(flatten)]
    blast: super::blast::BlastArgs,
    #[command(flatten)]
    classic: super::classic::ClassicArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Search")]
pub struct SearchArgs {
    /// How pairs are compared [default: fasta]
    #[arg(long)]
    method: Option<Method>,
    /// For many queries: many times faster, with the same scores, but misses some weak hits
    #[arg(long, conflicts_with = "sensitive")]
    fast: bool,
    /// Score every diagonal: nearly as sensitive as Smith-Waterman. The same as KTUP 1
    #[arg(long)]
    sensitive: bool,
    /// Find more remote relatives of a protein, by a profile predicted from its own sequence
    #[arg(long)]
    predict: bool,
    /// Predict with this model, in the layout of HH-suite's context_data.crf, not the built-in one
    #[arg(long, value_name = "FILE")]
    predict_model: Option<PathBuf>,
    /// Report the matches, without the unrelated sequence that the optimal alignment runs through
    ///
    /// This is the default wherever DNA is searched, except by --method sw. The filters on identity
    /// and cover, and --best-per-region, imply it.
    #[arg(long, overrides_with = "no_trim")]
    trim: bool,
    /// Report each optimal alignment whole
    #[arg(long, overrides_with = "trim")]
    no_trim: bool,
    /// Work out E-values as if the library had N sequences
    #[arg(short = 'Z', long, value_name = "N", value_parser = values::count)]
    library_size: Option<u64>,
    /// Do not raise the E-values of hits that share a bias in composition
    #[arg(long)]
    no_bias_correction: bool,
    /// Mask the query's low-complexity stretches: they start no hit and add nothing to its E-value
    #[arg(long)]
    mask: bool,
    /// Mask lower-case residues likewise, in queries and library
    #[arg(short = 'S', long)]
    mask_lower_case: bool,
    /// Highest E-value to report [default: 10; translated 5; DNA 2]
    ///
    /// A second number is for further alignments to a subject: their highest E-value if it is 1 or
    /// less, else what the first is divided by. It is never above the first. With 0 there
    /// are none.
    #[arg(short = 'E', long, value_name = "E[,REPEATS]", value_parser = values::evalues)]
    evalue: Option<(f64, Option<FurtherAlignments>)>,
    /// Search only subjects of these lengths
    #[arg(short = 'M', long, value_name = "LOW-HIGH", value_parser = values::lengths, allow_hyphen_values = true)]
    lengths: Option<RangeInclusive<usize>>,
    /// Take every pair through to Smith-Waterman
    #[arg(long)]
    no_gate: bool,
    /// Worker threads [default: the CPUs that the process may use]
    #[arg(short = 'T', long, value_name = "N")]
    threads: Option<usize>,
    /// Instruction set; results are the same on all
    #[arg(long, default_value = "auto")]
    simd: Simd,
}

#[derive(Clone, Copy, ValueEnum)]
enum Method {
    /// Hot spots, runs and a band choose the pairs that get Smith-Waterman
    Fasta,
    /// Smith-Waterman on every pair
    Sw,
    /// All of the query with all of each subject
    Global,
    /// All of the query, inside each subject
    Glocal,
    /// Words that score well and their extensions choose the pairs; BLOSUM62 by default
    Blast,
    /// The FASTA method as published: init1 and initn for every pair, then the band
    Classic,
    /// Short peptides in unknown order, parted by commas, as from mass spectrometry
    Fasts,
    /// Peptides or oligonucleotides in the order given, parted by commas
    Fastm,
    /// A mixture of peptides from Edman degradation, parted by commas
    Fastf,
}

#[derive(Clone, Copy, ValueEnum)]
enum Simd {
    Auto,
    Avx512,
    Avx2,
    Portable,
}

impl EngineArgs {
    /// `options` with the changes that these arguments make.
    pub fn options(&self, options: Options) -> Result<Options> {
        let mut options = self.scoring.options(options)?;
        let args = &self.search;
        options.method = match args.method {
            None => options.method,
            Some(Method::Fasta) => fasta_core::Method::Fasta,
            Some(Method::Classic) => fasta_core::Method::Classic,
            Some(Method::Fasts) => fasta_core::Method::Fasts,
            Some(Method::Fastm) => fasta_core::Method::Fastm,
            Some(Method::Fastf) => fasta_core::Method::Fastf,
            Some(Method::Sw) => fasta_core::Method::Sw,
            Some(Method::Global) => fasta_core::Method::Global,
            Some(Method::Blast) => fasta_core::Method::Blast,
            Some(Method::Glocal) => fasta_core::Method::Glocal,
        };
        options.simd = match args.simd {
            Simd::Auto => fasta_core::Simd::Auto,
            Simd::Avx512 => fasta_core::Simd::Avx512,
            Simd::Avx2 => fasta_core::Simd::Avx2,
            Simd::Portable => fasta_core::Simd::Portable,
        };
        if args.sensitive && self.inputs.ktup().is_some() {
            return Err(Error::usage(
                "--sensitive is KTUP 1, and cannot be used with another KTUP",
            ));
        }
        options.ktup = self.inputs.ktup().or(args.sensitive.then_some(1));
        options.fast = args.fast;
        options.trim = (args.trim || args.no_trim).then_some(args.trim);
        options.predict = args.predict;
        options.predict_model = args.predict_model.as_ref().map(ContextModel::load).transpose()?;
        options.library_size = args.library_size;
        options.bias_correction = !args.no_bias_correction;
        options.mask_low_complexity = args.mask;
        options.mask_lower_case = args.mask_lower_case;
        if let Some((evalue, repeats)) = args.evalue {
            options.max_evalue = Some(evalue);
            options.further_alignments = repeats.unwrap_or(options.further_alignments);
        }
        options.habits.similar_lengths &= args.lengths.is_none();
        options.subject_lengths = args.lengths.clone();
        options.no_gate = args.no_gate;
        options.threads = args.threads;
        self.dna.apply(&mut options);
        self.classic.apply(&mut options);
        self.blast.apply(&mut options)?;
        Ok(options)
    }

    /// The files that are read, and so must not be written.
    pub fn files(&self, sources: &[Source; 2]) -> Vec<PathBuf> {
        self.inputs
            .files(sources)
            .into_iter()
            .chain(self.scoring.file())
            .chain(self.search.predict_model.clone())
            .collect()
    }
}
