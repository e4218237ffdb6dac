//! Options that say how an alignment is scored.

use std::path::PathBuf;

use fasta_core::{Alphabet, Matrix, Options, Result, Scoring};

use super::values;

#[derive(clap::Args)]
#[command(next_help_heading = "Scoring")]
pub struct ScoringArgs {
    /// Matrix: a name (BLOSUM62, BL62, PAM30, ...) or a file in NCBI's layout [default: BLOSUM50]
    ///
    /// Built in are BLOSUM 45, 50, 62, 80 and 90, PAM 30, 70, 120 and 250; fasta36's P120, P250,
    /// MD10, MD20, MD40, VT10 to VT200 and OPT5; and three that follow
    /// from a rule: identity, genetic-code and class. auto picks by the query's length: PAM30
    /// under 35 residues, PAM70 to 50, BLOSUM80 to 85 and BLOSUM62 above.
    #[arg(short = 's', long, value_name = "NAME|FILE")]
    matrix: Option<String>,
    /// Score by identity; TRANSITION is for A with G and C with T [default for DNA: +5/-4]
    #[arg(short = 'r', long, value_name = "MATCH/MISMATCH[/TRANSITION]", value_parser = values::identity)]
    #[arg(conflicts_with = "matrix", allow_hyphen_values = true)]
    match_mismatch: Option<Scoring>,
    /// A gap of k residues costs OPEN + k × EXTEND, of either sign [default: 10; DNA 12]
    ///
    /// To match a program that charges "open + (k - 1) × extend", such as EMBOSS or Biopython,
    /// give its open less its extend. -f 0 makes costs linear. Each matrix has its own defaults.
    #[arg(short = 'f', long, value_name = "OPEN", value_parser = values::whole, allow_negative_numbers = true)]
    gap_open: Option<i32>,
    /// The cost of each residue of a gap; 0 makes all gaps cost the same [default: 2; DNA 4]
    #[arg(short = 'g', long, value_name = "EXTEND", value_parser = values::whole, allow_negative_numbers = true)]
    gap_extend: Option<i32>,
    /// The query is a protein, whatever its letters suggest
    #[arg(short = 'p', long, conflicts_with = "dna")]
    protein: bool,
    /// The query is DNA or RNA, whatever its letters suggest
    #[arg(short = 'n', long)]
    dna: bool,
}

impl ScoringArgs {
    /// `options` with the changes that these arguments make.
    pub fn options(&self, mut options: Options) -> Result<Options> {
        options.scoring = match &self.matrix {
            Some(name) if name.eq_ignore_ascii_case("auto") => Scoring::Auto,
            Some(name) => Matrix::load(name)?.into(),
            None => self.match_mismatch.clone().unwrap_or_default(),
        };
        options.gap_open = self.gap_open;
        options.gap_extend = self.gap_extend;
        options.query_alphabet = self
            .protein
            .then_some(Alphabet::Protein)
            .or(self.dna.then_some(Alphabet::Dna))
            .or(options.query_alphabet);
        Ok(options)
    }

    /// The file that may be read.
    pub fn file(&self) -> Option<PathBuf> {
        self.matrix.as_ref().map(PathBuf::from)
    }
}
