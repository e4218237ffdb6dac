//! The readable report (`-m 0`), with the labels that parsers of fasta36's look for.

use std::io::{self, Write};

use super::number::{bits, evalue};
use super::{Style, Totals, VERSION, pair};
use crate::error::printable;
use crate::search::alignment::mark::{IDENTICAL, POSITIVE, ZERO};
use crate::search::{Alignment, Method, QueryResult};
use crate::sequence::Label;

/// What a method and its score are called.
struct Words {
    algorithm: &'static str,
    column: &'static str,
    score: &'static str,
}

impl Words {
    fn of(method: Method) -> Self {
        let (algorithm, column, score) = match method {
            Method::Fasta => ("FASTA, rescored by Smith-Waterman", "s-w", "Smith-Waterman"),
            Method::Sw => ("Smith-Waterman", "s-w", "Smith-Waterman"),
            Method::Global => {
                ("Global/Global affine Needleman-Wunsch", "n-w", "global/global (N-W)")
            }
            Method::Glocal => ("Global/Local affine Needleman-Wunsch", "n-w", "global/local"),
        };
        Self { algorithm, column, score }
    }
}

pub(super) fn query(
    out: &mut impl Write,
    result: &QueryResult,
    style: &Style,
    is_first: bool,
) -> io::Result<()> {
    if is_first {
        writeln!(out, "# {}", printable(&style.command))?;
        writeln!(
            out,
            "FASTA searches a protein or DNA sequence data bank\n version {VERSION} (fasta)\n"
        )?;
        writeln!(out, "Query: {}", result.query_file)?;
    }
    parameters(out, result)?;
    best_scores(out, result)?;
    for hit in result.hits.iter().take(style.max_alignments) {
        let unit = result.parameters.library_alphabet.unit();
        writeln!(out, ">>{:<54.54} ({} {unit})", hit.subject.title, hit.subject.len)?;
        for alignment in &hit.alignments {
            scores(out, result, alignment)?;
            pair::write(out, [result.query.id(), hit.subject.id()], alignment, style)?;
        }
    }
    stage_counts(out, result)
}

fn parameters(out: &mut impl Write, result: &QueryResult) -> io::Result<()> {
    let (Label { title, number, len }, p) = (&result.query, &result.parameters);
    writeln!(out, "{:3}>>>{title} - {len} {}", number + 1, p.query_alphabet.unit())?;
    writeln!(out, "Library: {}", result.library_file)?;
    writeln!(
        out,
        "  {:7} residues in {:5} sequences\n",
        result.library.residues, result.library.sequences
    )?;
    if !result.histogram.is_empty() {
        super::histogram::write(out, &result.histogram)?;
    }
    writeln!(out, "Statistics: {}", p.statistics)?;
    writeln!(out, "Algorithm: {}", Words::of(p.method).algorithm)?;
    let (high, low) = p.extremes;
    writeln!(
        out,
        "Parameters: {} matrix ({high}:{low}), open/ext: {}/{}",
        p.matrix, -p.gaps.open, -p.gaps.extend
    )?;
    if let Some(ktup) = p.ktup {
        write!(out, " ktup: {ktup}, gates: {},", if p.is_gated { "on" } else { "off" })?;
    }
    p.remarks.iter().try_for_each(|remark| write!(out, " {remark},"))?;
    writeln!(out, " E-value cut-off: {}\n", p.max_evalue)
}

fn best_scores(out: &mut impl Write, result: &QueryResult) -> io::Result<()> {
    if result.hits.is_empty() {
        return writeln!(out, "!! No sequences with E() < {}\n", result.parameters.max_evalue);
    }
    writeln!(
        out,
        "{:58}{} bits E({})",
        "The best scores are:",
        Words::of(result.parameters.method).column,
        result.effective_size()
    )?;
    for (subject, alignment) in result.alignments() {
        let (title, len, score) = (&subject.title, subject.len, alignment.score);
        writeln!(
            out,
            "{title:<50.50} ({len:4}) {score:4} {:>4} {:>7}",
            bits(alignment),
            evalue(alignment)
        )?;
    }
    writeln!(out)
}

fn scores(out: &mut impl Write, result: &QueryResult, alignment: &Alignment) -> io::Result<()> {
    if let Some(stages) = alignment.stages {
        write!(out, " initn: {:3} init1: {:3} opt: {:3} ", stages.initn, stages.init1, stages.opt)?;
    }
    writeln!(
        out,
        " bits: {} E({}): {}",
        bits(alignment),
        result.effective_size(),
        evalue(alignment)
    )?;
    let ((query_start, query_end), (start, end)) =
        (alignment.query.ends(), alignment.subject.ends());
    writeln!(
        out,
        "{} score: {}; {:.1}% identity ({:.1}% similar) in {} aa overlap ({query_start}-{query_end}:{start}-{end})",
        Words::of(result.parameters.method).score,
        alignment.score,
        100.0 * alignment.share(&[IDENTICAL]),
        100.0 * alignment.share(&[IDENTICAL, POSITIVE, ZERO]),
        alignment.length(),
    )
}

fn stage_counts(out: &mut impl Write, result: &QueryResult) -> io::Result<()> {
    writeln!(out, "Pairs that passed each stage:")?;
    for (what, count) in super::stages::passed(result) {
        writeln!(out, "{count:12} {what}")?;
    }
    writeln!(out)
}

pub(super) fn end(out: &mut impl Write, totals: &Totals) -> io::Result<()> {
    writeln!(out, "\n{} residues in {} query   sequences", totals.query_residues, totals.queries)?;
    writeln!(
        out,
        "{} residues in {} library sequences",
        totals.library.residues, totals.library.sequences
    )?;
    writeln!(out, "\nFunction used was FASTA [fasta {VERSION}]")
}
