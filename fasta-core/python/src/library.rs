//! The jobs that take a library: loading it, searching it, and comparing two methods on it.

use std::sync::Arc;

use fasta_core::{Alphabet, ComparisonFormat};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::job::Job;
use crate::keywords;
use crate::report::text_of;
use crate::result::QueryResult;
use crate::source::Source;

#[pyclass(frozen, module = "fasta_search._native")]
pub struct Library(Arc<fasta_core::Library>);

#[pymethods]
impl Library {
    /// Its name, alphabet, sequences and residues.
    fn summary(&self) -> (&str, &str, u64, u64) {
        let alphabet = if self.0.alphabet() == Alphabet::Dna { "dna" } else { "protein" };
        (self.0.name(), alphabet, self.0.sequences(), self.0.residues())
    }
}

/// A job that gives a `Library`.
#[pyfunction]
pub fn load(source: &Source) -> PyResult<Job> {
    let source = source.source.clone();
    Job::start(move |outbox| {
        let library = fasta_core::Library::load(&source)?;
        library.notes().iter().for_each(|note| outbox.note(note));
        outbox.send(Library(Arc::new(library)))
    })
}

/// A job that gives each query's `QueryResult`. `library` is a `Library`, or a `Source` to stream.
#[pyfunction]
pub fn search(
    queries: &Source,
    library: &Bound<PyAny>,
    msa: bool,
    options: &Bound<PyDict>,
) -> PyResult<Job> {
    let mut options = keywords::options(options)?;
    let queries = queries.clone();
    if let Ok(loaded) = library.cast::<Library>() {
        let library = loaded.get().0.clone();
        return Job::start(move |outbox| {
            let queries = queries.into_queries(msa, &mut options)?;
            outbox.search(options).run_on(&queries, &library, |one| outbox.send(QueryResult(one)))
        });
    }
    let library = library.cast::<Source>()?.get().source.clone();
    Job::start(move |outbox| {
        let queries = queries.into_queries(msa, &mut options)?;
        outbox.search(options).run(&queries, &library, |one| outbox.send(QueryResult(one)))
    })
}

/// A job that gives the recall, and the comparison as text, JSON and HTML.
#[pyfunction]
pub fn compare(
    queries: &Source,
    library: &Source,
    msa: bool,
    options: &Bound<PyDict>,
) -> PyResult<Job> {
    use ComparisonFormat::{Html, Json, Text};
    let mut options = keywords::options(options)?;
    let queries = queries.clone();
    let library = library.source.clone();
    Job::start(move |outbox| {
        let queries = queries.into_queries(msa, &mut options)?;
        let comparison = fasta_core::compare(outbox.search(options), &queries, &library)?;
        let text = |format| text_of(|out| comparison.write(out, format));
        outbox.send((comparison.recall(), text(Text)?, text(Json)?, text(Html)?))
    })
}
