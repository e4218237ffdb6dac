//! Where sequences come from.

use std::path::PathBuf;

use fasta_core::{Error, Options, Result, StartProfile};
use pyo3::prelude::*;

use crate::error::exception;

#[pyclass(frozen, module = "fasta_search._native")]
#[derive(Clone)]
pub struct Source {
    pub source: fasta_core::Source,
    /// If it is one file, which may then hold a profile or a multiple alignment.
    path: Option<PathBuf>,
}

impl Source {
    /// It as queries. `options` get the profile that it holds, if it does.
    pub fn into_queries(self, is_msa: bool, options: &mut Options) -> Result<fasta_core::Source> {
        match self.path {
            _ if options.start_profile.is_some() && is_msa => {
                Err(Error::usage("`msa` and `start_profile` cannot be used together"))
            }
            Some(path) if is_msa => StartProfile::with_alignment(&path, options),
            None if is_msa => Err(Error::usage("with `msa`, the query must be one file")),
            Some(path) if options.start_profile.is_none() && StartProfile::is_in(&path) => {
                StartProfile::with_profiles(&path, options)
            }
            _ => Ok(self.source),
        }
    }
}

#[pymethods]
impl Source {
    #[staticmethod]
    fn file(path: PathBuf) -> Self {
        Self { source: fasta_core::Source::file(&path), path: Some(path) }
    }

    #[staticmethod]
    fn memory(name: &str, content: &[u8]) -> Self {
        Self { source: fasta_core::Source::memory(name, content), path: None }
    }

    #[staticmethod]
    fn sequences(py: Python, name: &str, records: Vec<(String, String)>) -> PyResult<Self> {
        let source = py.detach(|| fasta_core::Source::sequences(name, records));
        Ok(Self { source: source.map_err(exception)?, path: None })
    }

    #[staticmethod]
    fn chain(sources: Vec<Bound<Self>>) -> PyResult<Self> {
        let sources: Vec<_> = sources.iter().map(|one| one.get().source.clone()).collect();
        Ok(Self { source: fasta_core::Source::chain(&sources).map_err(exception)?, path: None })
    }
}
