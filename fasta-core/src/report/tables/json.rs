//! JSON Lines: one object for each query. `docs/formats.md` lists its fields.

use std::io::{self, Write};

use serde_json::{Value, json};

use crate::annotations::overlaps;
use crate::pairwise::Aligned;
use crate::report::annotations;
use crate::report::number::never_rounding_to_one;
use crate::report::style::VERSION;
use crate::results::mark::{GAP, IDENTICAL, NEGATIVE, POSITIVE, ZERO};
use crate::results::{Alignment, FeatureKind, Gate, Hit, QueryResult};
use crate::scoring::GapShape;
use crate::sequence::Label;

pub(in crate::report) fn label(label: &Label) -> Value {
    json!({ "id": label.id(), "description": label.description(), "length": label.len, "index": label.number, "first": label.offset + 1 })
}

pub(in crate::report) fn alignment(query: &Label, subject: &Label, alignment: &Alignment) -> Value {
    let ((qstart, qend), (sstart, send)) =
        (alignment.query.ends(query), alignment.subject.ends(subject));
    let strand = |is_reverse| if is_reverse { "minus" } else { "plus" };
    let rounded = |value: f64| (value * 1000.0).round() / 1000.0;
    json!({
        "score": alignment.score,
        "bitscore": alignment.bits().map(rounded),
        "evalue": alignment.evalue().and_then(|evalue| format!("{evalue:.5e}").parse::<f64>().ok()),
        "log10evalue": alignment.log10_evalue().map(rounded),
        "init1": alignment.stages.map(|stages| stages.init1),
        "initn": alignment.stages.map(|stages| stages.initn),
        "opt": alignment.stages.map(|stages| stages.opt),
        "qstart": qstart, "qend": qend, "sstart": sstart, "send": send,
        "strand": strand(alignment.is_reverse()),
        "qstrand": strand(alignment.query.is_reverse), "sstrand": strand(alignment.subject.is_reverse),
        "qframe": alignment.query.frame, "sframe": alignment.subject.frame,
        "length": alignment.length(),
        "pident": rounded(100.0 * never_rounding_to_one(alignment.share(&[IDENTICAL]), 5)),
        "nident": alignment.identities(),
        "positive": alignment.count(&[IDENTICAL, POSITIVE]),
        "mismatch": alignment.count(&[POSITIVE, ZERO, NEGATIVE]),
        "gapopen": alignment.gap_openings(),
        "gaps": alignment.count(&[GAP]),
        "cigar": alignment.cigar(),
        "qseq": alignment.query.row, "sseq": alignment.subject.row,
        "midline": alignment.marks.bytes().map(crate::report::encoding::match_symbol).collect::<String>(),
    })
}

fn hit(result: &QueryResult, hit: &Hit) -> Value {
    let annotated = |one| {
        let mut object = alignment(&result.query, &hit.subject, one);
        if result.features.is_some() {
            object["annotations"] =
                overlaps(result, &hit.subject, one).iter().map(annotations::json).collect();
        }
        object
    };
    let alignments: Vec<_> = hit.alignments.iter().map(annotated).collect();
    json!({ "subject": label(&hit.subject), "round": hit.round, "alignments": alignments })
}

/// Writes the line of [`object`] hit by hit, since all of it would take many times their memory.
pub(in crate::report) fn query(out: &mut impl Write, result: &QueryResult) -> io::Result<()> {
    let frame = without_hits(result);
    for (number, (key, value)) in frame.as_object().into_iter().flatten().enumerate() {
        write!(out, "{}\"{key}\":", if number == 0 { '{' } else { ',' })?;
        if key != "hits" {
            write!(out, "{value}")?;
            continue;
        }
        write!(out, "[")?;
        for (number, one) in result.each_hit().enumerate() {
            write!(out, "{}{}", if number == 0 { "" } else { "," }, hit(result, &*one?))?;
        }
        write!(out, "]")?;
    }
    writeln!(out, "}}")
}

/// Of a result whose hits are in memory.
pub(in crate::report) fn object(result: &QueryResult) -> Value {
    let mut object = without_hits(result);
    object["hits"] = result.hits.iter().map(|one| hit(result, one)).collect();
    object
}

fn without_hits(result: &QueryResult) -> Value {
    let p = &result.parameters;
    let counts = &result.counts;
    let entered = [Gate::Seed, Gate::Ungapped, Gate::Band, Gate::Passed]
        .map(|stage| (stage.name().to_owned(), counts.entered(stage).into()));
    let gaps = p.gaps.allowed();
    let max_evalue = Some(p.cutoffs.max_evalue).filter(|&evalue| evalue > 0.0);
    let mut object = json!({
        "program": "fasta", "version": VERSION,
        "query": label(&result.query),
        "library": result.library,
        "parameters": {
            "method": p.method, "kind": p.kind, "query_type": p.kind.query(), "library_type": p.kind.library(),
            "matrix": p.matrix, "gap_open": gaps.map(|gaps| gaps.open), "gap_extend": gaps.map(|gaps| gaps.extend),
            "ktup": p.ktup, "gated": p.is_gated, "trimmed": p.is_trimmed, "max_evalue": max_evalue,
            "library_size": result.effective_size(), "statistics": p.statistics, "remarks": p.remarks,
        },
        "rounds": result.rounds,
        "discounted": result.discounted.len(),
        "entered": serde_json::Map::from_iter(entered),
        "hits": [],
    });
    if let Some(features) = &result.features {
        let domains = features.query.iter().filter(|feature| feature.kind == FeatureKind::Domain);
        object["query_domains"] = domains
            .map(|own| json!({ "name": own.name, "start": own.start, "end": own.end }))
            .collect();
    }
    if !result.histogram.is_empty() {
        object["histogram"] = json!(result.histogram);
    }
    object
}

/// That of `fasta align`. The count of optima is a string, as it can outgrow any number.
pub(in crate::report) fn aligned(Aligned { result, request, optima, .. }: &Aligned) -> Value {
    let mut object = object(result);
    let parameters = &mut object["parameters"];
    (parameters["mode"], parameters["band"]) = (request.mode.name().into(), request.band.into());
    parameters["gap_costs"] = request.gap_shape.describe(result.parameters.gaps).into();
    if request.gap_shape != GapShape::Affine {
        (parameters["gap_open"], parameters["gap_extend"]) = (Value::Null, Value::Null);
    }
    object["optima"] = optima.as_ref().map(ToString::to_string).into();
    object
}
