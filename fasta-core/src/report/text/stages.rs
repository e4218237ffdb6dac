//! How many pairs passed each stage, in words.

use crate::results::{Gate, QueryResult};

/// Only the stages that this search had.
pub(in crate::report) fn passed(result: &QueryResult) -> Vec<(&'static str, u64)> {
    let parameters = &result.parameters;
    let counts = &result.counts;
    let mut passed = vec![(
        if parameters.is_windowed {
            "compared (each window of a subject is a pair)"
        } else {
            "compared"
        },
        counts.entered(Gate::Seed),
    )];
    if parameters.is_gated && parameters.method == crate::Method::Blast {
        passed.push(("had a seed", counts.entered(Gate::Ungapped)));
        passed.push(("had a high-scoring pair over the floor", counts.entered(Gate::Passed)));
    }
    if parameters.is_gated && parameters.has_spaced_words {
        passed
            .push(("had a spaced word in a segment over the floor", counts.entered(Gate::Passed)));
    } else if parameters.is_gated && parameters.method == crate::Method::Fasta {
        let is_dense = parameters.ktup == Some(1);
        if !is_dense {
            passed.push(("had a seed: a run with a hot spot", counts.entered(Gate::Ungapped)));
        }
        passed.push(("had an ungapped segment over the floor", counts.entered(Gate::Band)));
        if !is_dense {
            passed.push(("had a banded alignment over the floor", counts.entered(Gate::Passed)));
        }
    }
    if parameters.is_gated && parameters.method == crate::Method::Classic {
        passed.push(("had a hot spot", counts.entered(Gate::Ungapped)));
        passed.push(("had joined runs over the threshold (initn)", counts.entered(Gate::Band)));
        passed.push(("had a banded alignment over the floor (opt)", counts.entered(Gate::Passed)));
    }
    passed.push(("were scored exactly", counts.entered(Gate::Passed)));
    if !result.discounted.is_empty() {
        passed.push((
            "were strong hits only without the correction for composition (--no-bias-correction)",
            result.discounted.len() as u64,
        ));
    }
    passed.push(("were reported", result.hit_count() as u64));
    passed
}
