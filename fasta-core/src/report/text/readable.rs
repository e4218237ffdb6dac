//! fasta36's report (`-m 0` and its kin), with the labels that its parsers look for.

use std::io::{self, Write};

use super::title::unmarked;
use super::view::{Dialect, HitView};
use super::{blast, keyed, pair, summary};
use crate::annotations::overlaps;
use crate::error::printable;
use crate::report::annotations::{self, RulerMarks};
use crate::report::format::{Display, Readable, Summary};
use crate::report::style::{Style, VERSION};
use crate::report::totals::Totals;
use crate::results::{Hit, Program, QueryResult};
use crate::sequence::Label;

impl Readable {
    /// Whether each query's alignments stand between `>>>` lines.
    pub(super) fn is_bracketed(self) -> bool {
        self.display == Display::Keyed || self.summary != Summary::Plain
    }
}

pub(in crate::report) fn query(
    out: &mut impl Write,
    result: &QueryResult,
    format: Readable,
    style: &Style,
    is_first: bool,
) -> io::Result<()> {
    let p = &result.parameters;
    if is_first {
        let job = match p.program() {
            Program::Fastx | Program::Fasty => {
                "compares a DNA sequence to a protein sequence data bank"
            }
            Program::Tfastx | Program::Tfasty => "compares a protein to a translated DNA data bank",
            Program::Lalign => "finds non-overlapping local alignments",
            _ => "searches a protein or DNA sequence data bank",
        };
        writeln!(
            out,
            "# {}\n{} {job}\n version {VERSION} (fasta)\n",
            unmarked(&printable(&style.command)),
            p.program()
        )?;
        writeln!(out, "Query: {}", result.query_file)?;
    }
    parameters(out, result)?;
    for (round, new) in (1..).zip(&result.rounds) {
        let end = match (round == result.rounds.len(), new) {
            (false, _) => "",
            (true, 0) => "; the search has converged\n",
            (true, _) => "\n",
        };
        writeln!(out, "Round {round}: {new} new below the inclusion E-value{end}")?;
    }
    if result.hit_count() == 0 {
        writeln!(
            out,
            "!! No sequences with E() < {}\n",
            crate::report::number::plain(p.cutoffs.max_evalue)
        )?;
    } else if !p.is_separate || format.summary != Summary::Plain {
        summary::write(out, result, format.summary, style)?;
    }
    let shown = result.hit_count().min(style.max_alignments);
    if format.is_bracketed() && shown > 0 {
        writeln!(
            out,
            ">>>{}, {} {} vs {} library",
            unmarked(result.query.id()),
            result.query.len,
            p.kind.query().unit(),
            result.library_file
        )?;
        if format.display == Display::Keyed {
            keyed::parameters(out, result, style)?
        } else {
            writeln!(out)?
        }
    }
    result
        .each_hit()
        .take(shown)
        .try_for_each(|found| hit(out, result, &*found?, format.display, style))?;
    if format.is_bracketed() {
        writeln!(out, "\n>>><<<")?;
    }
    if format.display != Display::Keyed {
        writeln!(out, "Pairs that passed each stage:")?;
        super::stages::passed(result)
            .iter()
            .try_for_each(|(what, count)| writeln!(out, "{count:12} {what}"))?;
        writeln!(out)?;
    }
    Ok(())
}

fn parameters(out: &mut impl Write, result: &QueryResult) -> io::Result<()> {
    let (Label { title, number, len, .. }, p) = (&result.query, &result.parameters);
    writeln!(out, "{:3}>>>{} - {len} {}", number + 1, unmarked(title), p.kind.query().unit())?;
    writeln!(out, "Library: {}", result.library_file)?;
    writeln!(
        out,
        "  {:7} residues in {:5} sequences\n",
        result.library.residues, result.library.sequences
    )?;
    if !result.histogram.is_empty() {
        super::histogram::write(out, &result.histogram)?;
    }
    writeln!(out, "Statistics: {}\nAlgorithm: {}", p.statistics, p.algorithm())?;
    writeln!(out, "Parameters: {}", p.scoring())?;
    if let Some(ktup) = p.ktup {
        write!(out, " ktup: {ktup}, gates: {},", if p.is_gated { "on" } else { "off" })?;
    }
    p.remarks.iter().try_for_each(|remark| write!(out, " {remark},"))?;
    writeln!(out, " E-value cut-off: {}\n", crate::report::number::plain(p.cutoffs.max_evalue))
}

fn hit(
    out: &mut impl Write,
    result: &QueryResult,
    hit: &Hit,
    display: Display,
    style: &Style,
) -> io::Result<()> {
    let title = unmarked(&hit.subject.title);
    let unit = result.parameters.kind.library().unit();
    let width = if style.whole_titles {
        title.chars().count()
    } else {
        style.width.saturating_sub(6).max(hit.subject.id().len())
    };
    match display {
        Display::Blast => return blast::hit(out, result, hit, style),
        Display::Keyed => writeln!(out, ">>{title}")?,
        Display::Records => {}
        _ => writeln!(out, ">>{} ({} {unit})", cut_or_padded(&title, width), hit.subject.len)?,
    }
    for (number, alignment) in hit.alignments.iter().enumerate() {
        let alignment = &*alignment.with_query_turned();
        if number > 0 {
            writeln!(out, ">--")?;
        }
        let view = HitView { result, subject: &hit.subject, alignment, dialect: Dialect::Own };
        if display == Display::Keyed {
            view.write_keyed(out, Summary::Plain, style)?;
        } else {
            let overlaps = overlaps(result, &hit.subject, alignment);
            if display != Display::Records {
                annotations::lines(out, &overlaps)?;
            }
            if display != Display::Records || result.parameters.is_separate {
                view.write_scores(out)?;
            }
            view.write_overlap(out)?;
            let marks = RulerMarks::new(&overlaps, alignment);
            pair::write(out, [&result.query, &hit.subject], alignment, &marks, display, style)?;
        }
    }
    Ok(())
}

/// `text` in exactly `width` characters. `format!` would panic at a width above 65,535.
pub(super) fn cut_or_padded(text: &str, width: usize) -> String {
    text.chars().chain(std::iter::repeat(' ')).take(width).collect()
}

pub(in crate::report) fn end(
    out: &mut impl Write,
    format: Readable,
    totals: &Totals,
) -> io::Result<()> {
    if format.is_bracketed() {
        writeln!(out, ">>>///")?;
    }
    writeln!(out, "\n{} residues in {} query   sequences", totals.query_residues, totals.queries)?;
    writeln!(
        out,
        "{} residues in {} library sequences",
        totals.library.residues, totals.library.sequences
    )?;
    writeln!(out, "\nFunction used was {} [fasta {VERSION}]", totals.parameters.program())
}
