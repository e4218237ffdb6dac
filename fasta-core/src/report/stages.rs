//! How many pairs passed each stage, in words.

use crate::search::found::{QueryResult, Stage};

/// Only the stages that this search had.
pub(super) fn passed(result: &QueryResult) -> Vec<(&'static str, u64)> {
    let (parameters, counts) = (&result.parameters, &result.counts);
    let mut passed = vec![(
        if parameters.is_windowed {
            "compared (each window of a subject is a pair)"
        } else {
            "compared"
        },
        counts.entered(Stage::Runs),
    )];
    if parameters.is_gated && parameters.method == crate::Method::Blast {
        passed.push(("had a seed", counts.entered(Stage::Init1)));
        passed.push(("had a high-scoring pair over the floor", counts.entered(Stage::Score)));
    }
    if parameters.is_gated && parameters.method == crate::Method::Fasta {
        let is_dense = parameters.ktup == Some(1);
        if !is_dense {
            passed.push(("had a seed: a run with a hot spot", counts.entered(Stage::Init1)));
        }
        passed.push(("had an ungapped segment over the floor (init1)", counts.entered(Stage::Opt)));
        if !is_dense {
            passed.push((
                "had a banded alignment over the floor (opt)",
                counts.entered(Stage::Score),
            ));
        }
    }
    passed.push(("were scored exactly", counts.entered(Stage::Score)));
    if !result.discounted.is_empty() {
        passed.push((
            "were strong hits only without the correction for composition (--no-bias-correction)",
            result.discounted.len() as u64,
        ));
    }
    passed.push(("were reported", result.hits.len() as u64));
    passed
}
