//! Options of `--method classic`.

use fasta_core::{Options, RankBy};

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
    /// The score that puts hits in order, here and in the default method [default: score]
    #[arg(long, value_name = "STAGE")]
    rank_by: Option<Stage>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Stage {
    Init1,
    Initn,
    Opt,
    Score,
}

impl ClassicArgs {
    pub fn apply(&self, options: &mut Options) {
        options.band_width = self.band_width;
        options.join_penalty = self.join_penalty;
        options.min_initn = self.min_initn;
        options.rank_by = match self.rank_by {
            Some(Stage::Init1) => RankBy::Init1,
            Some(Stage::Initn) => RankBy::Initn,
            Some(Stage::Opt) => RankBy::Opt,
            Some(Stage::Score) | None => RankBy::Score,
        };
    }
}
