//! A query as a set of peptides.

use super::view::View;
use crate::error::{Error, Result};
use crate::peptides::PeptideSet;
use crate::plan::Plan;
use crate::sequence::{Composition, Record};

/// One for each view, or none if the plan's method is for whole sequences.
pub(super) fn peptide_sets(
    record: &Record,
    views: &[View],
    plan: &Plan,
) -> Result<Vec<PeptideSet>> {
    let id = record.label.id();
    let Some(kind) = plan.set_kind else {
        return match record.peptides.len() {
            0 => Ok(Vec::new()),
            count => Err(Error::usage(format_args!("query {id} is {count} pieces parted by commas, and not one sequence"))
                .help("use `method` fasts for pieces in any order, fastm for pieces in this order, or fastf for a mixture")),
        };
    };
    let background = match plan.kind.translates()[1] {
        true => Composition::of_random_codons(),
        false => Composition::background(plan.kind.compared()),
    };
    let len = record.text.len();
    let whole = 0..len;
    let ranges =
        if record.peptides.is_empty() { std::slice::from_ref(&whole) } else { &record.peptides };
    let of_view = |view: &View| {
        let mut peptides: Vec<_> = ranges
            .iter()
            .map(|range| &view.codes[view.reading.place(range.clone(), len)])
            .collect();
        if view.reading.is_reverse {
            peptides.reverse();
        }
        PeptideSet::new(kind, &peptides, &plan.matrix, &background).map_err(|cause| {
            Error::usage(format_args!("query {id} cannot be searched as a set: {cause}"))
        })
    };
    views.iter().map(of_view).collect()
}
