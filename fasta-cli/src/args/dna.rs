//! Options for DNA and its translation.

use fasta_core::{Alphabet, Options, Strands};

use super::values;

#[derive(clap::Args)]
#[command(next_help_heading = "DNA")]
pub struct DnaArgs {
    /// Search only the forward strand
    #[arg(short = '3', long, conflicts_with = "reverse")]
    forward: bool,
    /// Search only the reverse strand
    #[arg(short = 'i', long)]
    reverse: bool,
    /// The query is RNA: its A may match G, and its C may match U, for 3 less than a match
    #[arg(short = 'U', long, conflicts_with = "protein")]
    rna: bool,
    /// NCBI's number for the genetic code
    #[arg(short = 't', long, value_name = "N", default_value = "1")]
    genetic_code: u8,
    /// The cost of a frameshift, and within codons that of changing a base [default: 20,24]
    #[arg(short = 'j', long, value_name = "SHIFT[,CHANGE]", value_parser = values::one_or_two_numbers, allow_hyphen_values = true)]
    frameshift: Option<(i32, Option<i32>)>,
    /// Let frameshifts fall within codons, as fasty36 does, and not only between them
    #[arg(long)]
    within_codons: bool,
    /// Compare DNA with DNA as proteins, in six frames each, as tblastx does
    #[arg(long)]
    translate: bool,
    /// What the library is made of, whatever its letters suggest
    #[arg(long, value_name = "TYPE")]
    library_type: Option<Type>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Type {
    Protein,
    Dna,
}

impl DnaArgs {
    pub fn apply(&self, options: &mut Options) {
        if self.forward || self.reverse {
            options.strands = if self.forward { Strands::Forward } else { Strands::Reverse };
        }
        if self.rna {
            options.query_alphabet = Some(Alphabet::Dna);
            options.wobble = true;
        }
        if let Some((shift, change)) = self.frameshift {
            options.frameshift_cost = Some(shift);
            options.base_change_cost = change;
        }
        if let Some(given) = self.library_type {
            options.library_alphabet =
                Some(if let Type::Dna = given { Alphabet::Dna } else { Alphabet::Protein });
        }
        options.genetic_code = self.genetic_code;
        options.translate_both = self.translate;
        options.frameshifts_within_codons |= self.within_codons;
    }
}
