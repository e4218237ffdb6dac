//! The settings of one query's search, as its report names them.

use crate::options::{Kind, Options, RankBy};
use crate::plan::{Heuristic, Plan};
use crate::query::Query;
use crate::results::Parameters;
use crate::scoring::Scoring;

pub(super) fn parameters(query: &Query, options: &Options) -> Parameters {
    let plan = &query.plan;
    let Plan { matrix, gaps, cutoffs, kind, codons, .. } = &**plan;
    let place = if options.frameshifts_within_codons { "within" } else { "between" };
    let of_heuristic = describe_heuristic(query);
    let pieces = plan.set_kind.map(|_| query.record.peptides.len().max(1));
    let remarks = [
        (*kind != Kind::Protein, kind.describe().into()),
        (*kind != Kind::Protein, format!("strands: {:?}", options.strands).to_lowercase()),
        (kind.translates().contains(&true), format!("genetic code {}", options.genetic_code)),
        (
            kind.has_frameshifts() && plan.set_kind.is_none(),
            format!("shift: {} {place} codons", -codons.shift),
        ),
        (options.scoring == Scoring::Auto, "matrix chosen by the query's length".into()),
        (query.pssm.is_some(), describe_profile(options)),
        (query.route.has_spaced_words(), "spaced words choose the pairs".into()),
        (pieces.is_some(), format!("{} fragments", pieces.unwrap_or(0))),
        (plan.trims, "trimmed to the matches".into()),
        (
            plan.max_differences.is_some(),
            format!("at most {} differences", plan.max_differences.unwrap_or(0)),
        ),
        (options.ungapped, "no gaps".into()),
        (of_heuristic.is_some(), of_heuristic.unwrap_or_default()),
        (
            options.rank_by != RankBy::Score,
            format!("ranked by {:?}", options.rank_by).to_lowercase(),
        ),
        (options.mask_low_complexity, "low complexity masked".into()),
        (options.mask_lower_case, "lower case masked".into()),
        (!options.bias_correction, "no correction for composition".into()),
    ];
    Parameters {
        kind: *kind,
        ktup: plan.heuristic.map(|_| query.route.ktup),
        is_gated: query.route.is_gated,
        has_spaced_words: query.route.has_spaced_words(),
        is_trimmed: plan.trims,
        pieces,
        cutoffs: *cutoffs,
        is_separate: plan.is_separate(),
        is_windowed: plan.is_windowed,
        shifts_within_codons: options.frameshifts_within_codons,
        library_size: plan.library_size,
        remarks: remarks
            .into_iter()
            .filter(|(applies, _)| *applies)
            .map(|(_, text)| text)
            .collect(),
        ..Parameters::exact(options.method, matrix, *gaps, query.describe_statistics())
    }
}

fn describe_profile(options: &Options) -> String {
    match options.predictor() {
        None => "scored by a profile".into(),
        Some(predictor) if options.has_own_profile() => {
            format!("scored by a profile with pseudocounts from {}", predictor.name)
        }
        Some(predictor) => format!("scored by a profile predicted by {}", predictor.name),
    }
}

fn describe_heuristic(query: &Query) -> Option<String> {
    let rules = query.plan.rules;
    match query.plan.heuristic? {
        Heuristic::Fasta | Heuristic::Fast => None,
        Heuristic::Blast(settings) => Some(settings.describe()),
        Heuristic::Classic { min_initn } => Some(format!(
            "joining penalty {}, band of {}{}",
            rules.join_penalty,
            rules.width(query.route.ktup),
            min_initn.map(|least| format!(", initn at least {least}")).unwrap_or_default()
        )),
    }
}
