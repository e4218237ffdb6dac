//! fasta36's flags that have no part here. Each gets a note or a refusal; none is dropped unsaid.

use fasta_core::{Error, Options, Result};

use super::values;
use crate::progress::note;

#[derive(clap::Args)]
pub struct LegacyArgs {
    #[arg(short = 'q', short_alias = 'Q', hide = true, action = clap::ArgAction::Count)]
    quiet: u8,
    /// -1 turns statistics off; fasta36's other values change nothing
    #[arg(
        short = 'z',
        long,
        value_name = "N",
        value_parser = values::one_or_two_numbers,
        allow_negative_numbers = true,
        help_heading = "Search"
    )]
    statistics: Option<(i32, Option<i32>)>,
    #[arg(short = 'k', hide = true)]
    shuffles: Option<u64>,
    #[arg(short = 'v', hide = true)]
    shuffle_window: Option<u64>,
    #[arg(short = 'A', hide = true)]
    final_alignment: bool,
    #[arg(short = 'D', hide = true)]
    debug: bool,
    #[arg(short = 'N', hide = true)]
    piece: Option<u64>,
    #[arg(short = 'X', hide = true, allow_hyphen_values = true)]
    extended: Vec<String>,
    #[arg(short = 'c', hide = true, allow_hyphen_values = true)]
    optimised: Option<String>,
    #[arg(short = 'e', hide = true)]
    expansion: Option<String>,
    #[arg(short = 'I', hide = true)]
    interactive: bool,
}

impl LegacyArgs {
    pub fn apply(&self, options: &mut Options) -> Result<()> {
        let extended = self
            .extended
            .iter()
            .find(|option| !option.starts_with(['M', 'g', 'G']))
            .map(|option| format!("-X{option}"));
        let refusals = [
            (self.optimised.is_some(), "-c", "--sensitive and --no-gate let more pairs through"),
            (self.expansion.is_some(), "-e", "add the further sequences to the library"),
            (self.interactive, "-I", "give the files on the command line"),
            (
                extended.is_some(),
                extended.as_deref().unwrap_or_default(),
                "of the extended options, only -XM, -Xg and -XG are accepted",
            ),
        ];
        if let Some((_, flag, help)) = refusals.iter().find(|refusal| refusal.0) {
            return Err(Error::usage(format_args!("fasta36's {flag} is not supported")).help(help));
        }
        options.statistics = self.statistics.is_none_or(|(method, _)| method >= 0);
        let one_estimator =
            "there is one estimator of E-values, which needs no shuffles of the library";
        let has_extended =
            |letters: &[char]| self.extended.iter().any(|option| option.starts_with(letters));
        let notes = [
            (self.statistics.is_some_and(|(method, _)| method >= 0), "-z", one_estimator),
            (self.shuffles.is_some(), "-k", one_estimator),
            (self.shuffle_window.is_some(), "-v", one_estimator),
            (self.final_alignment, "-A", "final alignments are always Smith-Waterman's"),
            (self.debug, "-D", "there is no debugging output"),
            (
                self.piece.is_some(),
                "-N",
                "long subjects are always searched in windows, and every match is reported",
            ),
            (has_extended(&['M', 'g']), "-X", "the library is streamed, and ids are shown whole"),
            (has_extended(&['G']), "-XG", "it is accepted only so that scripts keep running"),
        ];
        notes
            .iter()
            .filter(|entry| entry.0)
            .for_each(|(_, flag, why)| note(&format!("{flag} changes nothing: {why}")));
        Ok(())
    }
}
