//! The command line.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

/// Fast protein and DNA similarity search by the FASTA method
#[derive(Parser)]
#[command(name = "fasta", version, max_term_width = 100, args_override_self = true)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Search a library with one or more queries
    Search(SearchArgs),
}

#[derive(Args)]
pub struct SearchArgs {
    /// File of query sequences, or - for standard input
    pub query: PathBuf,
    /// File of library sequences, or - for standard input
    pub library: PathBuf,
    /// Word length: 1 to 3 [default: 2]
    pub ktup: Option<usize>,
    /// Matrix name or file [default: BLOSUM50]
    #[arg(short = 's', long)]
    pub matrix: Option<String>,
    /// Cost of opening a gap
    #[arg(short = 'f', long, allow_negative_numbers = true)]
    pub gap_open: Option<i32>,
    /// Cost of each residue of a gap
    #[arg(short = 'g', long, allow_negative_numbers = true)]
    pub gap_extend: Option<i32>,
    /// Highest E-value to report
    #[arg(short = 'E', long)]
    pub evalue: Option<f64>,
    /// Most subjects to report
    #[arg(short = 'b', long)]
    pub max_hits: Option<usize>,
    /// Most subjects whose alignments are shown
    #[arg(short = 'd', long)]
    pub max_alignments: Option<usize>,
    /// Output format: 0, 8 or 8C
    #[arg(short = 'm', long, default_value = "0")]
    pub format: String,
    /// Tab-separated rows of these columns
    #[arg(long)]
    pub columns: Option<String>,
    /// Write results to this file
    #[arg(short = 'O', long)]
    pub output: Option<PathBuf>,
    /// Take every pair through to Smith-Waterman
    #[arg(long)]
    pub no_gate: bool,
    /// Worker threads
    #[arg(short = 'T', long)]
    pub threads: Option<usize>,
    /// Instruction set
    #[arg(long, default_value = "auto")]
    pub simd: Simd,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Simd {
    Auto,
    Avx512,
    Avx2,
    Portable,
}

impl From<Simd> for fasta_core::Simd {
    fn from(simd: Simd) -> Self {
        match simd {
            Simd::Auto => Self::Auto,
            Simd::Avx512 => Self::Avx512,
            Simd::Avx2 => Self::Avx2,
            Simd::Portable => Self::Portable,
        }
    }
}
