//! A query's result, as the tuples that `fasta_search/_records.py` makes its classes of.

use fasta_core::{Alignment, Hit, Label, Side};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

type LabelFields<'a> = (&'a str, &'a str, usize, u64);
type SideFields<'a> = (usize, usize, &'a str, bool, Option<i8>);
type Scores = (i32, Option<f64>, Option<f64>, Option<f64>, Option<(i32, i32, i32)>);
type Counts = (usize, usize, usize, usize, String);
type AlignmentFields<'a> = (SideFields<'a>, SideFields<'a>, Scores, Counts);

fn label(label: &Label) -> LabelFields<'_> {
    let description = label.title()[label.id().len()..].trim_start();
    (label.id(), description, label.length(), label.index())
}

fn side(side: &Side) -> SideFields<'_> {
    (side.range().start, side.range().end, side.row(), side.is_reverse(), side.frame())
}

fn alignment(one: &Alignment) -> AlignmentFields<'_> {
    let stages = one.stage_scores().map(|stages| (stages.init1, stages.initn, stages.opt));
    (
        side(one.query()),
        side(one.subject()),
        (one.score(), one.bits(), one.evalue(), one.log10_evalue(), stages),
        (one.length(), one.identities(), one.gaps(), one.gap_openings(), one.cigar()),
    )
}

fn hit(hit: &Hit) -> (LabelFields<'_>, Vec<AlignmentFields<'_>>) {
    (label(hit.subject()), hit.alignments().iter().map(alignment).collect())
}

#[pyclass(frozen, module = "fasta_search._native")]
pub struct QueryResult(pub fasta_core::QueryResult);

#[pymethods]
impl QueryResult {
    /// Reads what `to_bytes` gave.
    #[new]
    fn new(stored: &[u8]) -> PyResult<Self> {
        ciborium::from_reader(stored).map(Self).map_err(|cause| {
            PyValueError::new_err(format!("the result is damaged or of another version: {cause}"))
        })
    }

    /// The result as CBOR, which unlike JSON can hold an infinite cut-off.
    fn to_bytes(&self) -> PyResult<Vec<u8>> {
        let mut stored = Vec::new();
        ciborium::into_writer(&self.0, &mut stored)
            .map_err(|cause| PyValueError::new_err(cause.to_string()))?;
        Ok(stored)
    }

    fn query(&self) -> LabelFields<'_> {
        label(self.0.query())
    }

    fn hits(&self) -> Vec<(LabelFields<'_>, Vec<AlignmentFields<'_>>)> {
        self.0.hits().iter().map(hit).collect()
    }
}
