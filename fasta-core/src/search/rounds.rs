//! Iterated search: each round's hits make the profile that the next searches with.

use ahash::AHashMap;

use super::passes::Passes;
use crate::error::{Error, Result};
use crate::options::Options;
use crate::query::columns_of_hits;
use crate::results::{Cutoffs, QueryResult};
use crate::sequence::Record;

/// A predicted profile finds more in each round, and gains nothing from the more lenient default.
fn inclusion(options: &Options) -> f64 {
    options.inclusion_evalue.unwrap_or(if options.predictor().is_some() { 0.002 } else { 0.005 })
}

/// The options of each round: those of the user, but with no cut-off that would keep a hit out of
/// a profile.
pub(super) fn options_of_rounds(options: &Options) -> Options {
    if options.iterations <= 1 {
        return options.clone();
    }
    Options {
        max_evalue: Some(options.max_evalue.unwrap_or(10.0).max(inclusion(options))),
        trim: Some(options.trims(false)),
        ..options.without_filters()
    }
}

/// The last round's results for each of `records`. A query stops when a round includes no subject
/// that an earlier one had not.
pub(super) fn iterate(
    passes: &mut Passes,
    asked: &Options,
    records: Vec<Record>,
    span: Option<[f64; 2]>,
) -> Result<Vec<QueryResult>> {
    let limit = inclusion(asked);
    let cutoffs = Cutoffs::new(asked, 10.0, true);
    let first = records[0].label.number;
    // For each query, the round in which each subject was first included, and each round's count.
    let mut included = vec![(AHashMap::new(), Vec::new()); records.len()];
    let mut results = vec![QueryResult::default(); records.len()];
    let mut batch: Vec<_> = records.into_iter().map(|record| (record, None)).collect();
    for round in 1..=asked.iterations {
        let span = span.map(|[start, end]| {
            [round - 1, round]
                .map(|done| start + (end - start) * done as f64 / asked.iterations as f64)
        });
        passes.search(std::mem::take(&mut batch), span, &mut |query, mut result| {
            if !query.plan.has_evalues() {
                return Err(Error::usage(format_args!(
                    "hits are included by E-value, but there are {}",
                    result.parameters.statistics
                )));
            }
            let number = (result.query.number - first) as usize;
            let (rounds, counts) = &mut included[number];
            let before = rounds.len();
            for hit in &mut result.hits {
                if hit.best().evalue().is_some_and(|evalue| evalue <= limit) {
                    hit.round = Some(*rounds.entry(hit.subject.number).or_insert(round));
                }
            }
            counts.push(rounds.len() - before);
            if rounds.len() > before && round < asked.iterations {
                batch.push((
                    query.record.clone(),
                    Some(columns_of_hits(query, &result.hits, limit)),
                ));
                return Ok(());
            }
            result.parameters.cutoffs = cutoffs;
            result.rounds = std::mem::take(counts);
            result.apply_cutoffs(false);
            results[number] = result;
            Ok(())
        })?;
        if batch.is_empty() {
            break;
        }
    }
    Ok(results)
}
