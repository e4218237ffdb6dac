//! Iterated search: each round's hits make the profile that the next searches with.

use ahash::AHashMap;

use super::Run;
use crate::error::{Error, Result};
use crate::options::{FurtherAlignments, Options};
use crate::query::profile_of_hits;
use crate::results::{Cutoffs, QueryResult};
use crate::sequence::Record;

fn inclusion(options: &Options) -> f64 {
    options.inclusion_evalue.unwrap_or(0.002)
}

/// The options of each round: those of the user, but with no cut-off that would keep a hit out of
/// a profile.
pub(crate) fn widened(options: &Options) -> Result<Options> {
    let mut widened = options.clone();
    if options.iterations > 1 {
        if options.shard.is_some() {
            return Err(Error::usage("a shard cannot iterate, as each round needs the hits of all")
                .help("iterate on one machine with --save-profile, then search the shards with that profile"));
        }
        (widened.max_evalue, widened.max_hits) =
            (Some(options.max_evalue.unwrap_or(10.0).max(inclusion(options))), None);
        (widened.min_evalue, widened.further_alignments) = (None, FurtherAlignments::Same);
    }
    Ok(widened)
}

/// The last round's results for each of `records`. A query stops when a round includes no subject
/// that an earlier one had not.
pub(crate) fn iterate(run: &mut Run, records: Vec<Record>) -> Result<Vec<QueryResult>> {
    let (asked, span) = (&run.search.options, run.span);
    let (limit, cutoffs) = (inclusion(asked), Cutoffs::new(asked, 10.0, true));
    let first = records[0].label.number;
    // For each query, the round in which each subject was first included, and each round's count.
    let mut included = vec![(AHashMap::new(), Vec::new()); records.len()];
    let mut results = vec![QueryResult::default(); records.len()];
    let mut batch: Vec<_> = records.into_iter().map(|record| (record, None)).collect();
    for round in 1..=asked.iterations {
        run.span = span.map(|[start, end]| {
            [round - 1, round]
                .map(|done| start + (end - start) * done as f64 / asked.iterations as f64)
        });
        run.pass(std::mem::take(&mut batch), &mut |query, mut result| {
            if !query.setup.has_evalues() {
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
                    Some(profile_of_hits(query, &result.hits, limit)?),
                ));
                return Ok(());
            }
            (result.parameters.cutoffs, result.rounds) = (cutoffs, std::mem::take(counts));
            result.apply_cutoffs();
            results[number] = result;
            Ok(())
        })?;
        if batch.is_empty() {
            break;
        }
    }
    Ok(results)
}
