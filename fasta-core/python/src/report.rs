//! The command's formats, as text that Python writes where it likes.

use std::io::{self, Write};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Mutex, PoisonError};

use fasta_core::{Error, Format, Result, Style};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::error::exception;
use crate::keywords::read;
use crate::result::QueryResult;

/// What `write` writes.
pub fn text_of(write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> Result<String> {
    let mut bytes = Vec::new();
    write(&mut bytes).map_err(|cause| Error::output("the report", &cause))?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

/// Hands over what was written at each flush. A report flushes after every result.
struct Pipe {
    written: Vec<u8>,
    flushed: Sender<Vec<u8>>,
}

impl Write for Pipe {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.written.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.flushed.send(std::mem::take(&mut self.written)).map_err(io::Error::other)
    }
}

struct State {
    /// None once it is finished.
    report: Option<fasta_core::Report<Pipe>>,
    flushed: Receiver<Vec<u8>>,
}

#[pyclass(frozen, module = "fasta_search._native")]
pub struct Report(Mutex<State>);

fn format_of(code: Option<&str>, columns: Option<&str>, has_header: bool) -> Result<Format> {
    let format = match (code, columns) {
        (None | Some("8"), Some(names)) => Format::from_columns(names)?,
        (Some("8C"), Some(names)) => Format::from_columns(names)?.with_comments(),
        (_, Some(_)) => return Err(Error::usage("`columns` goes only with the formats 8 and 8C")),
        (Some("no_hits"), _) => Format::queries_without_hits(),
        (Some("profile"), _) => Format::profile(),
        (Some("scores"), _) => Format::scores(),
        _ => Format::from_codes(&Vec::from_iter(code.unwrap_or("0").split(',')))?,
    };
    if !has_header {
        return Ok(format);
    }
    format.with_header().ok_or_else(|| Error::usage("`header` is for tables"))
}

impl Report {
    /// The text that `step` adds.
    fn step(
        &self,
        py: Python,
        step: impl FnOnce(&mut Option<fasta_core::Report<Pipe>>) -> Option<io::Result<()>> + Send,
    ) -> PyResult<String> {
        let bytes = py.detach(|| {
            let state = &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner);
            step(&mut state.report).unwrap_or(Err(io::Error::other("the report is finished")))?;
            io::Result::Ok(Vec::from_iter(state.flushed.try_iter()).concat())
        });
        // Nothing is written to a file, so the only failure is a result that the format cannot hold.
        let bytes = bytes.map_err(|cause| PyValueError::new_err(cause.to_string()))?;
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }
}

#[pymethods]
impl Report {
    #[new]
    fn new(
        code: Option<&str>,
        columns: Option<&str>,
        header: bool,
        max_alignments: &Bound<PyAny>,
        width: &Bound<PyAny>,
        name_width: &Bound<PyAny>,
        whole_titles: bool,
    ) -> PyResult<Self> {
        let format = format_of(code, columns, header).map_err(exception)?;
        let mut style = Style::default();
        style.max_alignments =
            read::<Option<usize>>("max_alignments", max_alignments)?.unwrap_or(usize::MAX);
        style.width = read::<u16>("width", width)?.into();
        style.name_width = read::<u8>("name_width", name_width)?.into();
        style.whole_titles = whole_titles;
        if !(1..=60_000).contains(&style.width) {
            return Err(PyValueError::new_err("`width` is from 1 to 60000"));
        }
        let (sender, flushed) = channel();
        let pipe = Pipe { written: Vec::new(), flushed: sender };
        let report = Some(fasta_core::Report::new(pipe, format, style));
        Ok(Self(Mutex::new(State { report, flushed })))
    }

    fn write(&self, py: Python, result: &QueryResult) -> PyResult<String> {
        self.step(py, |report| Some(report.as_mut()?.write(&result.0)))
    }

    fn finish(&self, py: Python) -> PyResult<String> {
        self.step(py, |report| Some(report.take()?.finish().map(drop)))
    }
}
