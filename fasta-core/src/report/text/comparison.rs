//! The report of `fasta compare`, as text or JSON.

use std::io::{self, Write};

use serde_json::json;

use crate::diagnose::Comparison;
use crate::options::Method;
use crate::report::number::{percent, plain, two_digits};

/// The highest E-value of a significant hit, unless the search's own cut-off is lower.
const SIGNIFICANT: f64 = 1e-3;

fn hits(count: usize) -> &'static str {
    if count == 1 { "hit" } else { "hits" }
}

/// A sentence on the recall of significant hits, and one on recall at the search's cut-off if that
/// is higher. `at_most` is the sign to print before an E-value.
pub(in crate::report) fn headlines(
    comparison: &Comparison,
    at_most: &str,
) -> (String, Option<String>) {
    let sentence = |adjective: &str, evalue: f64| {
        let recall = comparison.recall_at(evalue);
        let limit = format!("E {at_most} {}", plain(evalue));
        if recall.reference == 0 {
            return format!("There are no {adjective} hits ({limit}) to find.");
        }
        format!(
            "Found {} of {} {adjective} {} ({limit}): a recall of {}%.",
            recall.found,
            recall.reference,
            hits(recall.reference),
            percent(recall.share(), 1)
        )
    };
    let cut_off = comparison.max_evalue;
    (
        sentence("significant", cut_off.min(SIGNIFICANT)),
        (cut_off > SIGNIFICANT).then(|| sentence("exact", cut_off)),
    )
}

pub(in crate::report) fn text(out: &mut impl Write, comparison: &Comparison) -> io::Result<()> {
    let Comparison { parameters: p, files, seconds: [heuristic, exact], max_evalue, .. } =
        comparison;
    let (significant, at_cut_off) = headlines(comparison, "<=");
    writeln!(out, "{significant}")?;
    at_cut_off.iter().try_for_each(|sentence| writeln!(out, "{sentence}"))?;
    writeln!(out, "\n{} against {}", files[0], files[1])?;
    writeln!(out, "{}; {}\n", p.matrix, p.gaps.describe())?;
    let name = p.heuristic();
    writeln!(out, "{name:26}{heuristic:9.3} s")?;
    writeln!(
        out,
        "{:26}{exact:9.3} s  ({:.1} times as long)",
        "Smith-Waterman",
        exact / heuristic
    )?;
    if !p.is_gated {
        writeln!(out, "The gates were off, as they are for a library of 100 sequences or fewer.")?;
    }

    writeln!(out, "\n{:>10} {:>10} {:>10} {:>8}", "E <=", "exact", "found", "recall")?;
    for recall in comparison.recalls() {
        let cut_off = plain(recall.evalue);
        writeln!(
            out,
            "{cut_off:>10} {:10} {:10} {:>7}%",
            recall.reference,
            recall.found,
            percent(recall.share(), 1)
        )?;
    }

    let all = comparison.reported().count();
    if matches!(p.method, Method::Fasta | Method::Classic) {
        writeln!(
            out,
            "\nOf the {all} exact {} at E <= {}, the exact score is reached by",
            hits(all),
            plain(*max_evalue)
        )?;
        for (stage, count) in comparison.reaching() {
            writeln!(
                out,
                "{stage:>10} {count:10} {:>7}%",
                percent(count as f64 / all.max(1) as f64, 1)
            )?;
        }
    }

    if let Some(rankings) = comparison.rankings {
        writeln!(
            out,
            "\nIf each query kept as many subjects as it has exact hits, ranking by a stage would find"
        )?;
        for (stage, count) in rankings.by_stage() {
            let share = percent(count as f64 / rankings.subjects.max(1) as f64, 1);
            writeln!(out, "{stage:>10} {count:10} {share:>7}%")?;
        }
    }
    let missed = comparison.missed();
    writeln!(out, "\nMissed: {}", missed.len())?;
    if !missed.is_empty() {
        writeln!(out, "query\tsubject\tsstart\tscore\tevalue\tinit1\tinitn\topt\tlost at")?;
    }
    for pair in missed {
        let lost_at = pair.lost_at.map_or("", |stage| stage.name());
        write!(
            out,
            "{}\t{}\t{}\t{}\t{}\t",
            pair.query,
            pair.subject,
            pair.sstart,
            pair.score,
            two_digits(pair.evalue)
        )?;
        writeln!(out, "{}\t{lost_at}", pair.stage_cells().join("\t"))?;
    }
    Ok(())
}

pub(in crate::report) fn json(out: &mut impl Write, comparison: &Comparison) -> io::Result<()> {
    let reaching = comparison.reaching().map(|(stage, count)| (stage.to_owned(), count.into()));
    let object = json!({
        "query_file": comparison.files[0],
        "library_file": comparison.files[1],
        "seconds": { "heuristic": comparison.seconds[0], "exact": comparison.seconds[1] },
        "recall": comparison.recalls(),
        "max_evalue": comparison.max_evalue,
        "exact_hits": comparison.reported().count(),
        "reach_exact_score": matches!(comparison.parameters.method, Method::Fasta | Method::Classic).then(|| serde_json::Map::from_iter(reaching)),
        "found_by_ranking": comparison.rankings.map(|rankings| serde_json::Map::from_iter(rankings.by_stage().map(|(stage, count)| (stage.to_owned(), count.into())))),
        "missed": comparison.missed(),
    });
    writeln!(out, "{object}")
}
