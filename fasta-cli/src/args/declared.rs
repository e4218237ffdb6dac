//! The flags that come from the declarations of their options, such as the filters.

use clap::{Arg, ArgAction, ArgMatches, Command};
use fasta_core::Options;
use fasta_core::internal::{Declared, with_flags};

use crate::progress::note;

/// The name and the value of each that was given: of the filters, which only a search has, or of
/// the others, which `compare` and `explain` have too.
pub struct DeclaredArgs<const FILTERS: bool>(Vec<(&'static str, String)>);

impl<const FILTERS: bool> DeclaredArgs<FILTERS> {
    fn declared() -> impl Iterator<Item = &'static Declared> {
        Options::DECLARED.iter().filter(|option| {
            option.help.is_some_and(|(heading, _)| heading.starts_with("Filters") == FILTERS)
        })
    }

    pub fn apply(&self, options: &mut Options) {
        self.0.iter().for_each(|(name, value)| options.set(name, value).expect("it was checked"));
        let least = [options.min_identity, options.min_query_cover, options.min_subject_cover];
        if let Some(share) = least.into_iter().find(|&least| least > 0.0 && least < 1.0) {
            note(&format!(
                "the filters take percentages, so {share} means {share}% and not {:.0}%",
                100.0 * share
            ));
        }
    }
}

impl<const FILTERS: bool> clap::Args for DeclaredArgs<FILTERS> {
    fn augment_args(command: Command) -> Command {
        command.args(Self::declared().filter_map(|option| {
            let (heading, value_name) = option.help?;
            let paragraphs = option
                .doc
                .split(|line| line.is_empty())
                .map(|lines| with_flags(lines.concat().trim()));
            let paragraphs: Vec<_> = paragraphs.collect();
            let check = |text: &str| {
                Options::default()
                    .set(option.name, text)
                    .map(|()| text.to_owned())
                    .ok_or("expected a number")
            };
            let argument = Arg::new(option.name)
                .long(&option.flag[2..])
                .value_parser(check)
                .help_heading(heading);
            let argument = argument
                .help(paragraphs[0].trim_end_matches('.').to_owned())
                .long_help(paragraphs.join("\n\n"));
            Some(match value_name {
                "" => argument.action(ArgAction::Set).num_args(0).default_missing_value("true"),
                _ => argument.value_name(value_name),
            })
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<const FILTERS: bool> clap::FromArgMatches for DeclaredArgs<FILTERS> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = Self::declared().filter_map(|option| {
            Some((option.name, matches.get_one::<String>(option.name)?.clone()))
        });
        Ok(Self(given.collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|given| *self = given)
    }
}
