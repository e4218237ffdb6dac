//! Options of `--method blast`.

use fasta_core::{Error, Options, Result};

#[derive(clap::Args)]
#[command(next_help_heading = "BLAST's method")]
pub struct BlastArgs {
    /// Word length, for any heuristic; the same as KTUP [default here: 3 for proteins, 11 for DNA]
    #[arg(long, value_name = "N", alias = "word-length")]
    word_size: Option<usize>,
    /// What a word must score against the query's [default: 11]
    #[arg(long, value_name = "SCORE", value_parser = clap::value_parser!(i32).range(1..1000))]
    word_threshold: Option<i32>,
    /// The most that two hits on a diagonal may be apart [default: 40]
    #[arg(long, value_name = "N")]
    hit_window: Option<usize>,
    /// Extend every word hit, without waiting for a second
    #[arg(long, conflicts_with = "hit_window")]
    one_hit: bool,
    /// How far an extension's score may fall below its best [default: 16]
    #[arg(long, value_name = "SCORE", value_parser = clap::value_parser!(i32).range(0..1_000_000))]
    x_drop: Option<i32>,
    /// Report alignments without gaps
    #[arg(long, conflicts_with_all = ["gap_open", "gap_extend"], help_heading = "Scoring")]
    ungapped: bool,
}

impl BlastArgs {
    pub fn apply(&self, options: &mut Options) -> Result<()> {
        if self.word_size.is_some() && options.ktup.is_some() {
            return Err(Error::usage("the word length is given twice"));
        }
        options.ktup = options.ktup.or(self.word_size);
        options.word_threshold = self.word_threshold;
        options.x_drop = self.x_drop;
        options.ungapped = self.ungapped;
        options.hit_window = self.hit_window.or(self.one_hit.then_some(0));
        Ok(())
    }
}
