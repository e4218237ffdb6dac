//! Arguments that every kind of search has.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use fasta_core::{ContextModel, Error, FurtherAlignments, Options, Result, Source};

use super::inputs::Inputs;
use super::scoring::ScoringArgs;
use super::values::{self, choices};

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
    declared: super::declared::DeclaredArgs<false>,
    /// Word length, for any heuristic; the same as KTUP [default here: 3 for proteins, 11 for DNA]
    #[arg(long, value_name = "N", alias = "word-length", help_heading = "BLAST's method")]
    word_size: Option<usize>,
    /// Extend every word hit, without waiting for a second
    #[arg(long, conflicts_with = "hit_window", help_heading = "BLAST's method")]
    one_hit: bool,
    /// Report alignments without gaps
    #[arg(long, conflicts_with_all = ["gap_open", "gap_extend"], help_heading = "Scoring")]
    ungapped: bool,
    /// The score that puts hits in order, here and in the default method [default: score]
    #[arg(long, value_name = "STAGE", help_heading = "The classic method")]
    rank_by: Option<RankBy>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Search")]
pub struct SearchArgs {
    /// How pairs are compared [default: fasta]
    #[arg(long)]
    method: Option<Method>,
    /// For many queries: many times faster, with the same scores, but misses some hits of low identity, even strong ones
    #[arg(long, conflicts_with = "sensitive")]
    fast: bool,
    /// Score every diagonal: nearly as sensitive as Smith-Waterman. The same as KTUP 1
    #[arg(long)]
    sensitive: bool,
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
    /// Worker threads [default: the CPUs that the process may use]
    #[arg(short = 'T', long, value_name = "N")]
    threads: Option<usize>,
    /// Instruction set; results are the same on all
    #[arg(long, default_value = "auto")]
    simd: Simd,
}

choices!(Method {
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
    Fastf
});

choices!(RankBy { Init1, Initn, Opt, Score });
choices!(Simd { Auto, Avx512, Avx2, Portable });

impl EngineArgs {
    /// `options` with the changes that these arguments make.
    pub fn options(&self, options: Options) -> Result<Options> {
        let mut options = self.scoring.options(options)?;
        let args = &self.search;
        options.method = args.method.map_or(options.method, Into::into);
        options.simd = args.simd.into();
        if args.sensitive && self.inputs.ktup().is_some() {
            return Err(Error::usage(
                "--sensitive is KTUP 1, and cannot be used with another KTUP",
            ));
        }
        options.ktup = self.inputs.ktup().or(args.sensitive.then_some(1));
        options.fast = args.fast;
        options.trim = (args.trim || args.no_trim).then_some(args.trim);
        options.predict_model = args.predict_model.as_ref().map(ContextModel::load).transpose()?;
        options.library_size = args.library_size;
        options.bias_correction = !args.no_bias_correction;
        options.mask_lower_case = args.mask_lower_case;
        if let Some((evalue, repeats)) = args.evalue {
            options.max_evalue = Some(evalue);
            options.further_alignments = repeats.unwrap_or(options.further_alignments);
        }
        options.habits.similar_lengths &= args.lengths.is_none();
        options.subject_lengths = args.lengths.clone();
        options.threads = args.threads;
        self.dna.apply(&mut options);
        if self.word_size.is_some() && options.ktup.is_some() {
            return Err(Error::usage("the word length is given twice"));
        }
        options.ktup = options.ktup.or(self.word_size);
        options.hit_window = self.one_hit.then_some(0);
        options.ungapped = self.ungapped;
        options.rank_by = self.rank_by.map(Into::into).unwrap_or_default();
        self.declared.apply(&mut options);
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
