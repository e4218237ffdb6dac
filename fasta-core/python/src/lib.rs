//! `fasta_search._native`: the public API of `fasta-core`, in the few classes that the Python
//! package is written on. `fasta_search/_native.pyi` has their types.
#![cfg(feature = "extension")]

mod error;
mod job;
mod keywords;
mod library;
mod pairwise;
mod report;
mod result;
mod source;

use std::ffi::OsString;
use std::path::PathBuf;

use pyo3::prelude::*;

/// The exit status of a Rust program that panics.
const PANICKED: u8 = 101;

/// Runs the `fasta` command, and gives its exit status.
#[pyfunction]
fn command(py: Python, words: Vec<OsString>) -> u8 {
    let script = words.first().map(PathBuf::from);
    py.detach(|| std::panic::catch_unwind(|| fasta_cli::main(words, script)).unwrap_or(PANICKED))
}

#[pymodule]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add("KEYWORDS", keywords::NAMES)?;
    module.add_class::<job::Job>()?;
    module.add_class::<library::Library>()?;
    module.add_class::<report::Report>()?;
    module.add_class::<result::QueryResult>()?;
    module.add_class::<source::Source>()?;
    module.add_function(wrap_pyfunction!(command, module)?)?;
    module.add_function(wrap_pyfunction!(library::compare, module)?)?;
    module.add_function(wrap_pyfunction!(library::load, module)?)?;
    module.add_function(wrap_pyfunction!(library::search, module)?)?;
    module.add_function(wrap_pyfunction!(pairwise::align, module)?)
}
