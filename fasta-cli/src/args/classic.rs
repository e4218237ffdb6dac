//! Options of `--method classic`.

use fasta_core::Options;

#[derive(clap::Args)]
#[command(next_help_heading = "The classic method")]
pub struct ClassicArgs {
    /// Diagonals in the band around the best run [default: 16; 32 at KTUP 1]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    band_width: Option<u16>,
    /// What joining two runs costs [default: what a gap of two does]
    #[arg(long, value_name = "SCORE")]
    join_penalty: Option<u16>,
    /// The initn that a pair needs to get the band [default: a level of chance for its lengths]
    #[arg(long, value_name = "SCORE")]
    min_initn: Option<u16>,
}

impl ClassicArgs {
    pub fn apply(&self, options: &mut Options) {
        options.band_width = self.band_width;
        options.join_penalty = self.join_penalty;
        options.min_initn = self.min_initn;
    }
}
