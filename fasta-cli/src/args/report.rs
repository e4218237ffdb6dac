//! Options that say how results are written.

use std::path::PathBuf;

use fasta_core::Result;
use fasta_core::internal::{Format, Style};

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct ReportArgs {
    /// Output format: 0 (readable), 8 (BLAST's table) or 8C (with comments)
    #[arg(short = 'm', long, value_name = "CODE", default_value = "0")]
    format: String,
    /// Tab-separated rows of these columns, such as qseqid,sseqid,evalue,cigar
    #[arg(long, value_name = "NAMES")]
    columns: Option<String>,
    /// Write results to this file
    #[arg(short = 'O', long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Most subjects whose alignments are shown
    #[arg(short = 'd', long, value_name = "N")]
    max_alignments: Option<usize>,
}

impl ReportArgs {
    pub fn format(&self) -> Result<Format> {
        self.columns
            .as_deref()
            .map_or_else(|| Format::from_code(&self.format), Format::from_columns)
    }

    pub fn style(&self) -> Style {
        let mut style = Style::default();
        style.command = std::env::args_os()
            .map(|arg| arg.to_string_lossy().into_owned())
            .collect::<Vec<_>>()
            .join(" ");
        style.max_alignments = self.max_alignments.unwrap_or(usize::MAX);
        style
    }
}
