//! The command line: its commands, each with its arguments.

use std::ffi::OsString;
use std::path::Path;

use clap::{Parser, Subcommand};

use crate::{align, compare, explain, index, link, merge, search};

/// Fast protein and DNA similarity search by the FASTA method
#[derive(Parser)]
#[command(name = "fasta", version, max_term_width = 100, args_override_self = true)]
#[command(after_help = "\
Examples:
  fasta search query.fa library.fa
  fasta query.fa library.fa -m 8        (search may be left out)
  fasta align --text HEAGAWGHEE PAWHEAE
  fasta help search")]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    Search(Box<search::Args>),
    Align(align::Args),
    Compare(compare::Args),
    Explain(explain::Args),
    Index(index::Args),
    Merge(merge::Args),
    Link(link::Args),
    /// Print completions for a shell
    Completions {
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    Man,
}

/// `words` with `search` put in, if they name no command and start with a flag or a file. A first
/// word that looks like neither is left for clap, which can tell a command that is misspelt.
pub fn with_implied_search(mut words: Vec<OsString>) -> Vec<OsString> {
    if let [_, first, _, ..] = &words[..] {
        let text = first.to_string_lossy();
        let is_ours = Command::has_subcommand(&text)
            || ["help", "-h", "--help", "--version"].contains(&&*text);
        let is_argument = text.starts_with('-')
            || text.contains(['.', '/', '\\', '@', ':'])
            || Path::new(first).exists();
        if !is_ours && (is_argument || text.contains("blast")) {
            words.insert(1, "search".into());
        }
    }
    words
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;
    use fasta_core::internal::flag_of;
    use fasta_core::{Error, Options, Pairwise};

    #[test]
    fn every_option_has_a_flag_that_exists() {
        let mut known = Vec::new();
        for argument in
            super::Cli::command().get_subcommands().flat_map(clap::Command::get_arguments)
        {
            known.extend(argument.get_short().map(|letter| format!("-{letter}")));
            known.extend(argument.get_long().map(|name| format!("--{name}")));
        }
        let listing = format!("{:#?}", Pairwise::default());
        let of_pairwise = listing.lines().filter_map(|line| Some(line.trim().split_once(':')?.0));
        for name in Options::DECLARED.iter().map(|option| option.name).chain(of_pairwise) {
            let mut flags =
                flag_of(name).expect(name).split(' ').filter(|word| word.starts_with('-'));
            assert!(flags.all(|flag| known.iter().any(|own| own == flag)), "{name}");
        }
    }

    #[test]
    fn fields_become_flags_but_file_names_stay() {
        let error =
            Error::input("`band`.fa", "`subject_lengths` allows no `x`").help("drop `band`");
        assert_eq!(error.with_flags(), "`band`.fa: -M allows no `x`\n  help: drop --band");
    }
}
