//! The files that a search reads.

use std::path::{Path, PathBuf};

use fasta_core::internal::resolve;
use fasta_core::{Error, Options, Result, Source, StartProfile};

use super::values;

#[derive(clap::Args)]
pub struct Inputs {
    /// File of query sequences; - or @ for standard input; FILE:BEGIN-END for a part of each
    #[arg(index = 1)]
    pub query: PathBuf,
    /// Files of sequences or BLAST databases, searched as one; @FILE for a list of them
    ///
    /// A final number is KTUP, the word length. Lower is more sensitive; the default is 2 for
    /// proteins and 6 for DNA.
    #[arg(index = 2, required = true, value_name = "LIBRARY")]
    library: Vec<PathBuf>,
    /// QUERY is the sequence itself, pasted with or without its header, and not a file
    #[arg(long, conflicts_with = "msa", help_heading = "Input")]
    text: bool,
    /// File of abbreviations for libraries [default: $FASTLIBS]
    #[arg(short = 'l', long, value_name = "FILE", help_heading = "Input")]
    fastlibs: Option<PathBuf>,
    /// The numbers that reports give the first residue of the query and of each subject
    #[arg(short = 'o', long, value_name = "QUERY,SUBJECT", value_parser = offsets, allow_hyphen_values = true, help_heading = "Input")]
    offsets: Option<(i32, Option<i32>)>,
    /// Score the query with this profile, in PSI-BLAST's ASCII layout. One can also be QUERY itself
    #[arg(short = 'P', long, value_name = "FILE", help_heading = "Profiles")]
    profile: Option<PathBuf>,
    /// QUERY is a whole file with a multiple alignment (FASTA, A3M, Clustal or Stockholm): use its profile
    #[arg(long, conflicts_with = "profile", help_heading = "Profiles")]
    msa: bool,
}

impl Inputs {
    /// A number after the libraries. After several, it may instead be the name of a file.
    pub fn ktup(&self) -> Option<usize> {
        let last =
            self.library[1..].last().filter(|last| self.library.len() == 2 || !last.exists())?;
        last.to_str()?.parse().ok()
    }

    fn libraries(&self) -> &[PathBuf] {
        &self.library[..self.library.len() - usize::from(self.ktup().is_some())]
    }

    /// The queries and the library. `options` get the profile that the queries come with.
    pub fn sources(&self, options: &mut Options) -> Result<[Source; 2]> {
        let fastlibs =
            self.fastlibs.clone().or_else(|| std::env::var_os("FASTLIBS").map(PathBuf::from));
        let libraries = self.libraries().iter().map(|name| resolve(name, fastlibs.as_deref()));
        let library = Source::chain(&libraries.collect::<Result<Vec<_>>>()?)?;
        let query = if self.text { pasted(&self.query) } else { resolve(&self.query, None)? };
        let [mut query, library] = with_one_pipe([query, library])?;
        if let Some(path) = &self.profile {
            StartProfile::with_profiles(path, options)?;
        } else if self.msa {
            query = StartProfile::with_alignment(&self.query, options)?;
        } else if !self.text && StartProfile::is_in(&self.query) {
            query = StartProfile::with_profiles(&self.query, options)?;
        }
        let (of_query, of_library) = self.offsets.unwrap_or((1, None));
        Ok([
            query.numbered_from(of_query.into()),
            library.numbered_from(of_library.unwrap_or(1).into()),
        ])
    }

    pub fn pair(a: &Path, b: &Path) -> Result<[Source; 2]> {
        with_one_pipe([resolve(a, None)?, resolve(b, None)?])
    }

    /// The files that are read, and so must not be written.
    pub fn files(&self, sources: &[Source; 2]) -> Vec<PathBuf> {
        let list = self
            .library
            .iter()
            .filter_map(|name| name.to_str()?.strip_prefix('@'))
            .map(PathBuf::from);
        sources
            .iter()
            .flat_map(Source::paths)
            .chain(list)
            .chain(self.fastlibs.clone())
            .chain(self.profile.clone())
            .chain([self.query.clone()])
            .collect()
    }
}

/// Residues without a header are called "query".
fn pasted(text: &Path) -> Source {
    let text = text.to_string_lossy();
    let header = if text.trim_start().starts_with('>') { "" } else { ">query\n" };
    Source::memory("--text", format!("{header}{}\n", text.trim()))
}

fn with_one_pipe(sources: [Source; 2]) -> Result<[Source; 2]> {
    if sources.iter().flat_map(Source::paths).filter(|path| path.as_os_str() == "-").count() > 1 {
        return Err(Error::usage("only one of the two files can be standard input"));
    }
    Ok(sources)
}

/// `-o` is where other programs name their output.
fn offsets(text: &str) -> values::Parsed<(i32, Option<i32>)> {
    values::one_or_two_numbers(text)
        .map_err(|cause| format!("{cause}; to name the output file, use -O"))
}
