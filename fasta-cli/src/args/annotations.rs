//! `-V`, in fasta36's notation.

use std::path::{Path, PathBuf};

use fasta_core::{Annotations, Error, Result, Source};

use super::report::Destination;
use crate::progress::note;

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct AnnotationArgs {
    /// Score the subjects' domains and show their sites: FILE or '!SCRIPT'; 'q<FILE' or 'q!SCRIPT' for the query's
    ///
    /// A file is in fasta36's layout, GFF3, or a Swiss-Prot, EMBL or GenBank flat file, such as the
    /// library itself. A script is given a file of ids, and prints such a file. It may be repeated.
    #[arg(short = 'V', long, value_name = "SPEC")]
    annotations: Vec<String>,
}

/// One value of `-V`.
struct Spec<'a> {
    is_for_queries: bool,
    is_script: bool,
    /// The path or the command.
    text: &'a str,
}

impl<'a> Spec<'a> {
    fn new(value: &'a str) -> Self {
        let of_queries = value.strip_prefix('q').filter(|rest| rest.starts_with(['<', '!']));
        let rest = of_queries.unwrap_or(value);
        Self {
            is_for_queries: of_queries.is_some(),
            is_script: rest.starts_with('!'),
            text: rest.strip_prefix(['<', '!']).unwrap_or(rest).trim(),
        }
    }

    fn check(&self, value: &str) -> Result<()> {
        let refuse = |form: &str, help: &str| {
            Err(Error::usage(format_args!("fasta36's -V with {form} is not supported")).help(help))
        };
        if self.text.is_empty() {
            Err(Error::usage(format_args!("-V '{value}' names no file and no script")))
        } else if Path::new(self.text).exists() {
            Ok(())
        } else if value.starts_with('=') {
            refuse(
                "a file of symbols",
                "put lines such as =*:phosphorylation in the annotation file",
            )
        } else if value.chars().all(|symbol| symbol.is_ascii_punctuation()) {
            refuse("marks inside the query", "list the sites in a file, and give -V 'q<FILE'")
        } else {
            Ok(())
        }
    }

    /// fasta36 takes `+` for a space, as in `!script+--option`.
    fn command(&self) -> String {
        let has_spaces = self.text.contains(' ');
        if has_spaces || Path::new(self.text).exists() {
            self.text.into()
        } else {
            self.text.replace('+', " ")
        }
    }
}

impl AnnotationArgs {
    pub fn is_given(&self) -> bool {
        !self.annotations.is_empty()
    }

    /// The files that no output may overwrite.
    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        self.annotations.iter().map(|value| Spec::new(value).text.into())
    }

    /// Reads the files. None if there is no `-V`.
    pub fn load(&self, destinations: &[Destination]) -> Result<Option<Annotations>> {
        if !self.is_given() {
            return Ok(None);
        }
        let mut annotations = Annotations::default();
        for value in &self.annotations {
            let spec = Spec::new(value);
            spec.check(value)?;
            match (spec.is_script, spec.is_for_queries) {
                (false, false) => annotations.read_for_subjects(&Source::file(spec.text))?,
                (false, true) => annotations.read_for_queries(&Source::file(spec.text))?,
                (true, false) => annotations.run_for_subjects(&spec.command()),
                (true, true) => annotations.run_for_queries(&spec.command()),
            }
        }
        if !destinations.iter().any(|(format, _)| format.has_annotations()) {
            note(
                "this format has no place for annotations; -m 0, 8CC, 8XC, 9c, json and html have",
            );
        }
        Ok(Some(annotations))
    }
}
