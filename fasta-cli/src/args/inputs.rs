//! The files that a search reads.

use std::path::{Path, PathBuf};

use fasta_core::internal::resolve;
use fasta_core::{Error, Result, Source};

use super::values;

#[derive(clap::Args)]
pub struct Inputs {
    /// File of query sequences; - or @ for standard input; FILE:BEGIN-END for a part of each
    query: PathBuf,
    /// File of library sequences, or @FILE with a list of such files
    library: PathBuf,
    /// Word length; lower is more sensitive [default: 2 for proteins, 6 for DNA]
    pub ktup: Option<usize>,
    /// File of abbreviations for libraries [default: $FASTLIBS]
    #[arg(short = 'l', long, value_name = "FILE", help_heading = "Input")]
    fastlibs: Option<PathBuf>,
    /// The numbers that reports give the first residue of the query and of each subject
    #[arg(short = 'o', long, value_name = "QUERY,SUBJECT", value_parser = values::one_or_two_numbers, allow_hyphen_values = true, help_heading = "Input")]
    offsets: Option<(i32, Option<i32>)>,
}

impl Inputs {
    pub fn sources(&self) -> Result<[Source; 2]> {
        let fastlibs =
            self.fastlibs.clone().or_else(|| std::env::var_os("FASTLIBS").map(PathBuf::from));
        let [query, library] = Self::pair(&self.query, &self.library, fastlibs.as_deref())?;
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
        sources.iter().flat_map(Source::paths).chain(list).chain(self.fastlibs.clone()).collect()
    }
}
