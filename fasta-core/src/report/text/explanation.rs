//! The report of `fasta explain`, as text or JSON.

use std::io::{self, Write};

use serde_json::json;

use super::pair;
use crate::diagnose::Explanation;
use crate::diagnose::{Axis, Stretch};
use crate::prefilter::GateScore;
use crate::report::annotations::RulerMarks;
use crate::report::format::Display;
use crate::report::number::{bits, evalue, plain};
use crate::report::style::Style;
use crate::results::Gate;

pub(in crate::report) fn verdict(explanation: &Explanation) -> String {
    let alignment = explanation.alignment();
    let cut_off = plain(explanation.result.parameters.cutoffs.max_evalue);
    let why = match explanation.lost_at {
        _ if alignment.score == 0 => {
            return "not reported: no pair of residues scores above zero".into();
        }
        None if alignment.significance.is_none() => {
            return "reported if it is among the best scores: there are no E-values".into();
        }
        None => return format!("reported, with E = {}", evalue(alignment)),
        Some(Gate::Seed) => "runs, as no diagonal has a seed".into(),
        Some(Gate::Ungapped) => "init1, as no ungapped segment reaches the floor".into(),
        Some(Gate::Band) => "opt, as the band does not reach the floor".into(),
        Some(Gate::Passed) => {
            format!("score, as E = {} is above the cut-off of {cut_off}", evalue(alignment))
        }
    };
    format!("dropped at {why}; {} would find it", explanation.remedy.join(" "))
}

fn reading(axis: &Axis) -> String {
    let strand = if axis.reading.is_reverse { "reverse strand" } else { "forward strand" };
    axis.reading
        .frame
        .map_or(strand.into(), |frame| format!("{strand}, translated from base {}", frame + 1))
}

pub(in crate::report) fn text(
    out: &mut impl Write,
    explanation: &Explanation,
    style: &Style,
) -> io::Result<()> {
    let result = &explanation.result;
    let details = &explanation.details;
    let alignment = explanation.alignment();
    let p = &result.parameters;
    let labels = [&result.query, explanation.subject()];
    for (side, (name, alphabet)) in
        [("Query:  ", p.kind.query()), ("Subject:", p.kind.library())].into_iter().enumerate()
    {
        let how = if alphabet == crate::Alphabet::Dna {
            format!(", {}", reading(&details.axes[side]))
        } else {
            String::new()
        };
        writeln!(
            out,
            "{name} {} ({} {}{how})",
            labels[side].title,
            labels[side].len,
            alphabet.unit()
        )?;
    }
    writeln!(out, "Scoring: {}; {}\n", p.matrix, p.gaps.describe())?;
    let last = match &details.seeds {
        Some(seeds) => {
            writeln!(
                out,
                "1. Word hits: {} of length {}\n\n2. Seeds: {}\n",
                details.hot_spots,
                p.ktup.unwrap_or(0),
                seeds.len()
            )?;
            writeln!(out, "3. The best high-scoring pairs")?;
            runs(out, explanation, [" its seed ", " extended without gaps "])?;
            4
        }
        None => {
            fasta_stages(out, explanation)?;
            5
        }
    };

    let shown = &*alignment.with_query_turned();
    let ((a, b), (c, d)) = (shown.query.ends(labels[0]), shown.subject.ends(labels[1]));
    writeln!(
        out,
        "\n{last}. Smith-Waterman: score = {}, {} bits, E({}) = {}",
        alignment.score,
        bits(alignment),
        result.effective_size(),
        evalue(alignment)
    )?;
    writeln!(
        out,
        "   query {a}-{b}, subject {c}-{d}; {} of {} columns identical",
        alignment.identities(),
        alignment.length()
    )?;
    if let Some(optimum) = &explanation.optimum {
        let turned = optimum.with_query_turned();
        let ((a, b), (c, d)) = (turned.query.ends(labels[0]), turned.subject.ends(labels[1]));
        writeln!(
            out,
            "   This is the best match. Before trimming, the optimum scores {}:\n   \
             query {a}-{b}, subject {c}-{d}; {} of {} columns identical",
            optimum.score,
            optimum.identities(),
            optimum.length()
        )?;
    }
    pair::write(out, labels, shown, &RulerMarks::default(), Display::Matches, style)?;

    if let Some(audit) = explanation.audit {
        writeln!(
            out,
            "The gates of a large search, which estimate these stages in vector lanes (up to 255):"
        )?;
        audit
            .seeds
            .iter()
            .try_for_each(|seeds| writeln!(out, "   runs   {seeds:4} seeds; 1 is needed"))?;
        for (name, gate) in [("init1", audit.ungapped), ("opt", audit.banded)] {
            gate.iter().try_for_each(|GateScore { score, floor }| {
                writeln!(out, "   {name:6} {score:4} against a floor of {floor}")
            })?;
        }
        writeln!(out)?;
    }
    writeln!(out, "Verdict: {}.", verdict(explanation))?;
    if result.library.sequences <= 100
        && explanation.lost_at.is_some_and(|stage| stage != Gate::Passed)
        && !p.is_windowed
    {
        writeln!(
            out,
            "A library of 100 sequences or fewer, such as this one, is searched without gates."
        )?;
    }
    Ok(())
}

fn runs(
    out: &mut impl Write,
    explanation: &Explanation,
    [before, after]: [&str; 2],
) -> io::Result<()> {
    writeln!(out, "   {:3}  {before:-^37}   {after:-^37}", "")?;
    writeln!(out, "   run  {0:>15} {1:>15} score   {0:>15} {1:>15} score", "query", "subject")?;
    let cells = |stretch: &Stretch| {
        let sides =
            [(stretch.query, &explanation.result.query), (stretch.subject, explanation.subject())];
        let [query, subject] =
            sides.map(|([a, b], of)| format!("{}-{}", a + of.offset, b + of.offset));
        format!("{query:>15} {subject:>15} {:5}", stretch.score)
    };
    (1..).zip(&explanation.details.runs).try_for_each(|(number, run)| {
        writeln!(out, "   {number:3}  {}   {}", cells(&run.hot_spots), cells(&run.rescored))
    })
}

fn fasta_stages(out: &mut impl Write, explanation: &Explanation) -> io::Result<()> {
    let details = &explanation.details;
    let scores = explanation.alignment().stages.unwrap_or_default();
    writeln!(
        out,
        "1. Hot spots: {} shared words of length {}\n",
        details.hot_spots,
        explanation.result.parameters.ktup.unwrap_or(0)
    )?;
    writeln!(out, "2. The best diagonal runs: init1 = {}", scores.init1)?;
    runs(out, explanation, [" by its hot spots ", " rescored with the matrix "])?;

    writeln!(out, "\n3. The join: initn = {}", scores.initn)?;
    for edges in details.edges.chunk_by(|a, b| a[0] == b[0]) {
        let after: Vec<_> = edges.iter().map(|edge| (edge[1] + 1).to_string()).collect();
        writeln!(out, "   run {} can be followed by {}", edges[0][0] + 1, after.join(", "))?;
    }
    let terms: Vec<_> = details
        .path
        .iter()
        .map(|&run| format!("{} (run {})", details.runs[run].rescored.score, run + 1))
        .collect();
    if !terms.is_empty() && explanation.result.parameters.gaps.allowed().is_some() {
        writeln!(
            out,
            "   each join costs {0}; the heaviest path is {1}",
            details.penalty,
            terms.join(&format!(" - {} + ", details.penalty))
        )?;
    }

    writeln!(out, "\n4. The band: opt = {}", scores.opt)?;
    details.band.iter().try_for_each(|[low, high]| {
        writeln!(out, "   the {} diagonals around run 1's", high - low + 1)
    })
}

pub(in crate::report) fn json(out: &mut impl Write, explanation: &Explanation) -> io::Result<()> {
    let result = &explanation.result;
    let details = &explanation.details;
    let alignment = explanation.alignment();
    let scores = alignment.stages;
    let audit = explanation.audit;
    let object = json!({
        "query": crate::report::tables::json::label(&result.query),
        "subject": crate::report::tables::json::label(explanation.subject()),
        "ktup": result.parameters.ktup,
        "method": result.parameters.method,
        "init1": scores.map(|s| s.init1), "initn": scores.map(|s| s.initn), "opt": scores.map(|s| s.opt), "score": alignment.score,
        "evalue": alignment.evalue(),
        "hot_spots": details.hot_spots,
        "runs": details.runs,
        "join": scores.map(|_| json!({ "penalty": result.parameters.gaps.allowed().map(|_| details.penalty), "edges": details.edges, "path": details.path })),
        "band": details.band,
        "alignment": crate::report::tables::json::alignment(&result.query, explanation.subject(), alignment),
        "trimmed": result.parameters.is_trimmed,
        "optimum": explanation.optimum.as_ref().map(|optimum| crate::report::tables::json::alignment(&result.query, explanation.subject(), optimum)),
        "gates": audit.map(|audit| json!({ "seeds": audit.seeds, "init1": audit.ungapped, "opt": audit.banded })),
        "reported": explanation.lost_at.is_none() && alignment.score > 0,
        "stage": explanation.lost_at,
        "remedy": explanation.remedy,
        "verdict": verdict(explanation),
    });
    writeln!(out, "{object}")
}
