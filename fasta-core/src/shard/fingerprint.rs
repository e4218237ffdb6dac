//! Checksums by which merging knows that parts are of one search.

use serde_json::json;

use crate::options::{Habits, Options};
use crate::results::QueryResult;
use crate::sequence::Label;

/// A checksum of the program's `version` and of the options that shape results.
///
/// Options at their defaults are left out, so a new option changes no other search's checksum.
pub(super) fn of_options(version: &str, options: &Options) -> u32 {
    let mut checksum = crc32fast::Hasher::new();
    checksum.update(version.as_bytes());
    let defaults = settings(&Options::default());
    for ((name, value), (_, default)) in settings(options).into_iter().zip(defaults) {
        if value != default {
            let value = value.trim_start_matches("Some(").trim_end_matches(')');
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

fn settings(options: &Options) -> Vec<(&'static str, String)> {
    let mut settings = options.shaping_values();
    let habits = Habits { stores_hits: false, histogram_bars: None, ..options.habits.clone() };
    settings.push(("habits", format!("{habits:?}")));
    // A model counts by its content, and not by the name of its file.
    settings.retain(|(name, _)| *name != "predict_model");
    settings.push(("model", format!("{:?}", options.predictor().map(|model| model.checksum))));
    settings
}
