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
    /// File of library sequences, or @FILE with a list of such files
    #[arg(index = 2)]
    library: PathBuf,
    /// Word length; lower is more sensitive [default: 2 for proteins, 6 for DNA]
    #[arg(index = 3)]
    pub ktup: Option<usize>,
    /// File of abbreviations for libraries [default: $FASTLIBS]
    #[arg(short = 'l', long, value_name = "FILE", help_heading = "Input")]
    fastlibs: Option<PathBuf>,
    /// The numbers that reports give the first residue of the query and of each subject
    #[arg(short = 'o', long, value_name = "QUERY,SUBJECT", value_parser = values::one_or_two_numbers, allow_hyphen_values = true, help_heading = "Input")]
    offsets: Option<(i32, Option<i32>)>,
    /// Score the query with this profile, in PSI-BLAST's ASCII layout. One can also be QUERY itself
    #[arg(short = 'P', long, value_name = "FILE", help_heading = "Profiles")]
    profile: Option<PathBuf>,
    /// QUERY is a whole file with a multiple alignment (FASTA, A3M, Clustal or Stockholm): use its profile
    #[arg(long, conflicts_with = "profile", help_heading = "Profiles")]
    msa: bool,
}

impl Inputs {
    /// The queries and the library. `options` get the profile that the queries come with.
    pub fn sources(&self, options: &mut Options) -> Result<[Source; 2]> {
        let fastlibs =
            self.fastlibs.clone().or_else(|| std::env::var_os("FASTLIBS").map(PathBuf::from));
        let [mut query, library] = Self::pair(&self.query, &self.library, fastlibs.as_deref())?;
        if let Some(path) = &self.profile {
            StartProfile::with_profiles(path, options)?;
        } else if self.msa {
            query = StartProfile::with_alignment(&self.query, options)?;
        } else if StartProfile::is_in(&self.query) {
            query = StartProfile::with_profiles(&self.query, options)?;
        }
        let (of_query, of_library) = self.offsets.unwrap_or((1, None));
        Ok([
            query.numbered_from(of_query.into()),
            library.numbered_from(of_library.unwrap_or(1).into()),
        ])
    }

    pub fn pair(a: &Path, b: &Path, fastlibs: Option<&Path>) -> Result<[Source; 2]> {
        let sources = [resolve(a, None)?, resolve(b, fastlibs)?];
        if sources.iter().flat_map(Source::paths).filter(|path| path.as_os_str() == "-").count() > 1
        {
            return Err(Error::usage("only one of the two files can be standard input"));
        }
        Ok(sources)
    }

    /// The files that are read, and so must not be written.
    pub fn files(&self, sources: &[Source; 2]) -> Vec<PathBuf> {
        let list = self.library.to_str().and_then(|name| name.strip_prefix('@')).map(PathBuf::from);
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
