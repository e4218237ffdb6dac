//! The core's errors as Python's exceptions.

use fasta_core::{Error, ErrorKind};
use pyo3::exceptions::{PyOSError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;

pub fn exception(error: Error) -> PyErr {
    let text = error.to_string();
    match error.kind() {
        ErrorKind::Usage => PyValueError::new_err(text),
        ErrorKind::Input => Python::attach(|py| {
            let make = || {
                let details = (text, error.message(), error.file(), error.line(), error.record());
                py.import("fasta_search._errors")?.call_method1("of_input", details)
            };
            make().map_or_else(|failure| failure, PyErr::from_value)
        }),
        ErrorKind::Output | ErrorKind::ClosedPipe => PyOSError::new_err(text),
        _ => PyRuntimeError::new_err(text),
    }
}
