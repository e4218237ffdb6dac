//! The job that aligns two sequences.

use std::collections::BTreeMap;
use std::path::PathBuf;

use fasta_core::{Format, GapShape, Pairwise, Report, Style, Wanted};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::error::exception;
use crate::job::Job;
use crate::keywords::{self, Keyword};
use crate::report::text_of;
use crate::result::QueryResult;
use crate::source::Source;

/// The formats in which a pairwise alignment shows more than a search's result holds.
const OWN_FORMATS: [&str; 5] = ["0", "1", "2", "3", "json"];

fn item<T: Keyword>(request: &Bound<PyAny>, name: &str) -> PyResult<T> {
    keywords::read(name, &request.get_item(name)?)
}

fn pairwise(request: &Bound<PyAny>) -> PyResult<Pairwise> {
    let gap_shape = match item::<PathBuf>(request, "gap_shape")? {
        name if name.as_os_str() == "affine" => GapShape::Affine,
        name if name.as_os_str() == "logarithmic" => GapShape::Logarithmic,
        path => GapShape::from_file(&path).map_err(exception)?,
    };
    let wanted = match (item(request, "optima")?, item(request, "separate")?) {
        (None, None) => Wanted::Best,
        (Some(count), None) => Wanted::Optima(count),
        (None, Some(count @ 1..)) => Wanted::Separate(count),
        _ => return Err(PyValueError::new_err("`separate` must be at least 1, without `optima`")),
    };
    let mut pairwise = Pairwise::default();
    pairwise.mode = item(request, "mode")?;
    pairwise.gap_shape = gap_shape;
    pairwise.band = item(request, "band")?;
    pairwise.wanted = wanted;
    pairwise.significance = item(request, "significance")?;
    pairwise.table = item(request, "table")?;
    pairwise.edit_distance = item(request, "edit_distance")?;
    Ok(pairwise)
}

/// A job that gives a `QueryResult`, and the text of each format that needs more than that.
#[pyfunction]
pub fn align(
    a: &Source,
    b: &Source,
    request: &Bound<PyAny>,
    options: &Bound<PyDict>,
) -> PyResult<Job> {
    let request = pairwise(request)?;
    let options = keywords::options(options)?;
    let [a, b] = [a, b].map(|one| one.source.clone());
    Job::start(move |outbox| {
        let aligned = request.run(&options, &a, &b, &|text| outbox.note(text))?;
        let mut texts = BTreeMap::new();
        for code in OWN_FORMATS {
            let format = Format::from_codes(&[code])?;
            let text = text_of(|out| {
                Report::new(out, format, Style::default()).write_aligned(&aligned).map(drop)
            });
            texts.insert(code, text?);
        }
        outbox.send((QueryResult(aligned.result().clone()), texts))
    })
}
