//! Checksums by which merging knows that parts are of one search.

use serde_json::{Value, json};

use super::v1;
use crate::options::{FurtherAlignments, Habits, Options, Origin, StartProfile, Strands};
use crate::results::QueryResult;
use crate::scoring::{Matrix, Predictor, Scoring};
use crate::sequence::{Alphabet, Label};

/// A checksum of the program's `version` and of the options that shape results.
///
/// Options at their defaults are left out, so a new option changes no other search's checksum.
pub(super) fn of_options(version: &str, options: &Options) -> u32 {
    let mut checksum = crc32fast::Hasher::new();
    checksum.update(version.as_bytes());
    let defaults = settings(&Options::default());
    for ((name, value), (_, default)) in settings(options).into_iter().zip(defaults) {
        if value != default {
            checksum.update(format!("\n{name}={value}").as_bytes());
        }
    }
    checksum.finalize()
}

/// Adds the name, place and residues of the query of `result` to the checksum of all queries.
pub(super) fn add_query(checksum: &mut crc32fast::Hasher, result: &QueryResult) {
    let Label { title, number, len, offset, title_separators, taxids: _ } = &result.query;
    let [residues, _] = result.digests;
    let fields = json!([title, number, len, offset, title_separators, residues]);
    checksum.update(fields.to_string().as_bytes());
}

/// Each option that shapes results. The pattern names every field, so a new one cannot be missed.
/// Floats are given by their bits, as JSON has no infinity.
fn settings(options: &Options) -> Vec<(&'static str, Value)> {
    let Options {
        method,
        fast,
        scoring,
        query_alphabet,
        library_alphabet,
        strands,
        genetic_code,
        translate_both,
        frameshift_cost,
        frameshifts_within_codons,
        subject_lengths,
        gap_open,
        gap_extend,
        ktup,
        max_evalue,
        max_hits,
        min_identity,
        min_query_cover,
        min_subject_cover,
        no_self_hits,
        top_percent,
        best_per_region,
        trim,
        max_differences,
        flank,
        predict,
        predict_model,
        library_size,
        bias_correction,
        mask_low_complexity,
        mask_lower_case,
        iterations,
        inclusion_evalue,
        no_gate,
        stage_scores,
        min_evalue,
        min_hits,
        further_alignments,
        statistics,
        ungapped,
        wobble,
        base_change_cost,
        word_threshold,
        hit_window,
        x_drop,
        band_width,
        join_penalty,
        min_initn,
        rank_by,
        start_profile,
        keep_profile,
        histogram,
        all_scores,
        context,
        require_dna,
        habits,
        // These may differ between the shards of one search.
        threads: _,
        simd: _,
        shard: _,
        hit_memory: _,
    } = options;
    let Habits {
        no_query_copies,
        reports_optimum,
        hits_without_statistics,
        spares_lower_case_dna,
        similar_lengths,
        separate,
        with_identity,
        stores_hits: _,
        histogram_bars: _,
    } = habits;
    vec![
        ("method", json!(v1::Method::from(method))),
        ("fast", json!(fast)),
        ("max_differences", json!(max_differences)),
        ("scoring", json!(scoring_value(scoring))),
        ("query_alphabet", json!(query_alphabet.map(alphabet_name))),
        ("library_alphabet", json!(library_alphabet.map(alphabet_name))),
        ("strands", json!(strands_name(*strands))),
        ("genetic_code", json!(genetic_code)),
        ("translate_both", json!(translate_both)),
        ("frameshift_cost", json!(frameshift_cost)),
        ("frameshifts_within_codons", json!(frameshifts_within_codons)),
        (
            "subject_lengths",
            json!(subject_lengths.as_ref().map(|range| [*range.start(), *range.end()])),
        ),
        ("gap_open", json!(gap_open)),
        ("gap_extend", json!(gap_extend)),
        ("ktup", json!(ktup)),
        ("max_evalue", json!(max_evalue.map(f64::to_bits))),
        ("max_hits", json!(max_hits)),
        ("min_identity", json!(min_identity.to_bits())),
        ("min_query_cover", json!(min_query_cover.to_bits())),
        ("min_subject_cover", json!(min_subject_cover.to_bits())),
        ("no_self_hits", json!(no_self_hits)),
        ("top_percent", json!(top_percent.map(f64::to_bits))),
        ("best_per_region", json!(best_per_region)),
        ("trim", json!(trim)),
        ("flank", json!(flank)),
        ("predict", json!(predict.then(|| Predictor::built_in().checksum))),
        ("predict_model", json!(predict_model.as_ref().map(|model| model.0.checksum))),
        ("library_size", json!(library_size)),
        ("bias_correction", json!(bias_correction)),
        ("mask_low_complexity", json!(mask_low_complexity)),
        ("mask_lower_case", json!(mask_lower_case)),
        ("iterations", json!(iterations)),
        ("inclusion_evalue", json!(inclusion_evalue.map(f64::to_bits))),
        ("no_gate", json!(no_gate)),
        ("stage_scores", json!(stage_scores)),
        ("min_evalue", json!(min_evalue.map(f64::to_bits))),
        ("min_hits", json!(min_hits)),
        ("further_alignments", json!(further_alignments_value(*further_alignments))),
        ("statistics", json!(statistics)),
        ("ungapped", json!(ungapped)),
        ("wobble", json!(wobble)),
        ("base_change_cost", json!(base_change_cost)),
        ("word_threshold", json!(word_threshold)),
        ("hit_window", json!(hit_window)),
        ("x_drop", json!(x_drop)),
        ("band_width", json!(band_width)),
        ("join_penalty", json!(join_penalty)),
        ("min_initn", json!(min_initn)),
        ("rank_by", json!(super::convert::stage(*rank_by))),
        ("start_profile", json!(start_profile.as_ref().map(profile_value))),
        ("keep_profile", json!(keep_profile)),
        ("histogram", json!(histogram)),
        ("all_scores", json!(all_scores)),
        ("context", json!(context)),
        ("require_dna", json!(require_dna)),
        ("no_query_copies", json!(no_query_copies)),
        ("reports_optimum", json!(reports_optimum)),
        ("hits_without_statistics", json!(hits_without_statistics)),
        ("spares_lower_case_dna", json!(spares_lower_case_dna)),
        ("similar_lengths", json!(similar_lengths)),
        ("separate", json!(separate)),
        ("with_identity", json!(with_identity)),
    ]
}

fn alphabet_name(alphabet: Alphabet) -> &'static str {
    match alphabet {
        Alphabet::Protein => "protein",
        Alphabet::Dna => "dna",
    }
}

fn strands_name(strands: Strands) -> &'static str {
    match strands {
        Strands::Both => "both",
        Strands::Forward => "forward",
        Strands::Reverse => "reverse",
    }
}

fn further_alignments_value(limit: FurtherAlignments) -> Value {
    match limit {
        FurtherAlignments::Same => json!("same"),
        FurtherAlignments::Divided(divisor) => json!(["divided", divisor.to_bits()]),
        FurtherAlignments::UpTo(evalue) => json!(["up to", evalue.to_bits()]),
    }
}

fn scoring_value(scoring: &Scoring) -> Value {
    match scoring {
        Scoring::Default => json!("default"),
        Scoring::Auto => json!("auto"),
        Scoring::Identity { matched, mismatched, transition } => {
            json!(["identity", matched, mismatched, transition])
        }
        Scoring::Matrix(matrix) => {
            let Matrix { name, alphabet, rows, gaps } = &**matrix;
            json!(["matrix", name, alphabet_name(*alphabet), rows, gaps.open, gaps.extend])
        }
    }
}

fn profile_value(profile: &StartProfile) -> Value {
    match &profile.0 {
        Origin::Profiles(file, profiles) => {
            let profiles: Vec<_> = profiles
                .iter()
                .map(|profile| json!([profile.residues, profile.scores, profile.lambda.to_bits()]))
                .collect();
            json!(["profiles", file, profiles])
        }
        Origin::Aligned(rows) => json!(["aligned", rows]),
    }
}
