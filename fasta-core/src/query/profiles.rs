//! The profiles that queries start with, and those that their hits make.

use super::prepared::Query;
use crate::error::{Error, Result};
use crate::options::{Options, Origin, StartProfile};
use crate::plan::Plan;
use crate::results::{Alignment, Hit};
use crate::scoring::pssm::Pssm;
use crate::scoring::{Columns, Predictor};
use crate::sequence::mask::mask_low_complexity;
use crate::sequence::{Alphabet, Code, PAD, Record, code, encode};

/// An end of an alignment beyond a gap stays out of a profile unless it adds this many nats.
const NATS_OF_AN_END: f64 = 2.0;

/// The profile that a query has in its first round, if it has one.
pub(crate) fn first_profile(
    record: &Record,
    plan: &Plan,
    options: &Options,
    note: &dyn Fn(&str),
) -> Result<Option<Pssm>> {
    let of_rows = |others| profile_of_rows(&record.text, others, plan, options.predictor());
    match &options.start_profile {
        Some(StartProfile(Origin::Profiles(name, profiles))) => {
            Some(loaded_profile(name, profiles, record, plan, note))
        }
        Some(StartProfile(Origin::Aligned(others))) => Some(of_rows(others)),
        None => options.predictor().map(|_| of_rows(&[])),
    }
    .transpose()
}

/// The one of `profiles`, which are from the file `name`, that has the residues of `record`.
fn loaded_profile(
    name: &str,
    profiles: &[Pssm],
    record: &Record,
    plan: &Plan,
    note: &dyn Fn(&str),
) -> Result<Pssm> {
    let in_step = profiles.get(record.label.number as usize);
    let found =
        in_step.into_iter().chain(profiles).find_map(|profile| profile.for_query(&record.text));
    let profile = found.ok_or_else(|| {
        Error::input(
            name,
            format_args!("no profile has the residues of query {}", record.label.id()),
        )
    })?;
    let lambda = plan.lambda().unwrap_or(profile.lambda);
    if (0.8..1.25).contains(&(profile.lambda / lambda)) {
        return Ok(profile.clone());
    }
    note(&format!(
        "{name}: the scores are rescaled to those of {}, to suit its gap costs and statistics",
        plan.matrix.name
    ));
    Ok(profile.rescaled(lambda))
}

pub(crate) fn profile_of_columns(
    query: &[u8],
    columns: &Columns,
    plan: &Plan,
    predictor: Option<&Predictor>,
) -> Result<Pssm> {
    let lambda = plan.lambda().ok_or_else(|| {
        Error::usage(format_args!(
            "a profile needs statistics, but there are {}",
            plan.describe_statistics()
        ))
    })?;
    // A prediction is the same for any library, so it has the matrix's scale among proteins.
    let lambda = predictor.and(plan.untranslated_lambda).unwrap_or(lambda);
    Ok(Pssm::new(query, columns, &plan.matrix, lambda, predictor))
}

/// The profile of `query` and the `others` that are aligned on it. With none, and no predictor, it has
/// the matrix's own scores.
pub(crate) fn profile_of_rows(
    query: &[u8],
    others: &[Vec<Code>],
    plan: &Plan,
    predictor: Option<&Predictor>,
) -> Result<Pssm> {
    profile_of_columns(query, &Columns::new(&encode(query), others), plan, predictor)
}

/// What the alignments of `hits` up to `max_evalue` show, for the profile of the next round.
///
/// Two things are kept out, since each round would draw in more of them: the query's
/// low-complexity stretches, and the weak ends by which an alignment runs on past a domain.
pub(crate) fn columns_of_hits(query: &Query, hits: &[Hit], max_evalue: f64) -> Columns {
    let mut text = query.views[0].text.clone();
    mask_low_complexity(&mut text, Alphabet::Protein);
    let included = hits
        .iter()
        .flat_map(|hit| &hit.alignments)
        .filter(|one| one.evalue().is_some_and(|evalue| evalue <= max_evalue));
    let rows = included.map(|alignment| {
        let mut row = vec![PAD; text.len()];
        core(query, alignment)
            .into_iter()
            .filter(|&(i, _)| !text[i].is_ascii_lowercase())
            .for_each(|(i, residue)| row[i] = residue);
        row
    });
    // A copy of the query says nothing new.
    let others: Vec<_> = rows
        .filter(|row| {
            row.iter().zip(&text).any(|(&residue, &own)| residue != PAD && residue != code(own))
        })
        .collect();
    Columns::new(&encode(&query.record.text), &others)
}

/// The query positions and subject residues of an alignment's pairs, but for its weak ends.
fn core(query: &Query, alignment: &Alignment) -> Vec<(usize, Code)> {
    let profile = query.views[0].profile();
    let start = alignment.query.range.start;
    let scores = alignment.column_scores(|i, _, b| profile.score(start + i, b), query.plan.gaps, 0);
    // Each pair, and if a gap lies before it, the scores up to the gap's start and its end.
    let mut pairs = Vec::new();
    let mut i = start;
    let mut score = 0;
    let mut before_gap = None;
    for ((a, b, _), gain) in alignment.columns().zip(scores) {
        if a == b'-' || b == b'-' {
            before_gap.get_or_insert(score);
        } else {
            pairs.push((i, code(b), before_gap.take().map(|before| [before, score])));
        }
        score += gain;
        i += usize::from(a != b'-');
    }
    let least = (NATS_OF_AN_END / query.plan.lambda().unwrap_or(1.0)) as i32;
    let start = pairs
        .iter()
        .rposition(|pair| pair.2.is_some_and(|[_, after_gap]| after_gap < least))
        .unwrap_or(0);
    let end = pairs
        .iter()
        .position(|pair| pair.2.is_some_and(|[before_gap, _]| score - before_gap < least))
        .unwrap_or(pairs.len());
    pairs.get(start..end).unwrap_or(&pairs).iter().map(|pair| (pair.0, pair.1)).collect()
}
