//! Options for DNA and its translation.

use fasta_core::{Options, Strands};

use super::values::{self, choices};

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
    /// What the library is made of, whatever its letters suggest
    #[arg(long, value_name = "TYPE")]
    library_type: Option<Alphabet>,
}

choices!(Alphabet { Protein, Dna });

impl DnaArgs {
    pub fn apply(&self, options: &mut Options) {
        if self.forward || self.reverse {
            options.strands = if self.forward { Strands::Forward } else { Strands::Reverse };
        }
        if self.rna {
            options.query_alphabet = Some(Alphabet::Dna.into());
            options.wobble = true;
        }
        if let Some((shift, change)) = self.frameshift {
            options.frameshift_cost = Some(shift);
            options.base_change_cost = change;
        }
        options.library_alphabet = self.library_type.map(Into::into).or(options.library_alphabet);
        options.genetic_code = self.genetic_code;
    }
}
