//! The list of best scores, plain or with the columns of `-m 9`.

use std::io::{self, Write};

use crate::annotations::overlaps;
use crate::options::Method;
use crate::report::annotations;
use crate::report::format::Summary;
use crate::report::number::{bits, evalue, fraction};
use crate::report::style::Style;
use crate::results::mark::{IDENTICAL, POSITIVE, ZERO};
use crate::results::{Alignment, QueryResult, Side};
use crate::sequence::{Alphabet, Label};

pub(in crate::report) fn write(
    out: &mut impl Write,
    result: &QueryResult,
    summary: Summary,
    style: &Style,
) -> io::Result<()> {
    let p = &result.parameters;
    let has_strands = [p.kind.query(), p.kind.library()].contains(&Alphabet::Dna);
    let has_evalues =
        result.each_hit().next().transpose()?.is_some_and(|hit| hit.best().significance.is_some());
    let width = (style.width + if let Summary::Coordinates(_) = summary { 10 } else { 0 })
        .saturating_sub(if has_strands { 14 } else { 10 })
        .max(20);
    let column = match p.method {
        Method::Sw => "s-w",
        Method::Global | Method::Glocal => "n-w",
        // Parsers know the column that hits are ranked by under this name.
        _ => "opt",
    };
    write!(out, "{:1$}{column}", "The best scores are:", width + if has_strands { 13 } else { 9 })?;
    if has_evalues {
        write!(out, " bits E({})", result.effective_size())?;
    }
    match summary {
        Summary::Plain => writeln!(out)?,
        Summary::Identity => writeln!(out, " %_id  %_sim  alen")?,
        Summary::Coordinates(code) => {
            let last = if code.is_some() { " aln_code" } else { "" };
            writeln!(
                out,
                "\t%_id  %_sim   sw  alen  an0  ax0  pn0  px0  an1  ax1 pn1 px1 gapq gapl  fs {last}"
            )?;
        }
    }
    for hit in result.each_hit() {
        let hit = &*hit?;
        for (number, alignment) in hit
            .alignments
            .iter()
            .enumerate()
            .take(if summary == Summary::Plain { 1 } else { usize::MAX })
        {
            let alignment = &*alignment.with_query_turned();
            match number {
                0 => write!(
                    out,
                    "{:<width$.width$} ({:4})",
                    super::title::unmarked(&hit.subject.title),
                    hit.subject.len
                )?,
                _ => write!(out, "{:1$}", "+-", width + 7)?,
            }
            if has_strands {
                write!(out, " [{}]", if alignment.is_reverse() { 'r' } else { 'f' })?;
            }
            write!(out, " {:4}", alignment.score)?;
            if has_evalues {
                write!(out, " {:>4} {:>7}", bits(alignment), evalue(alignment))?;
            }
            if let (Some(round), Summary::Plain) = (hit.round, summary) {
                write!(out, "  new in round {round}")?;
            }
            details(out, result, &hit.subject, alignment, summary)?;
        }
    }
    writeln!(out)
}

fn details(
    out: &mut impl Write,
    result: &QueryResult,
    subject: &Label,
    alignment: &Alignment,
    summary: Summary,
) -> io::Result<()> {
    let identity = fraction(alignment.share(&[IDENTICAL]));
    let similarity = fraction(alignment.share(&[IDENTICAL, POSITIVE, ZERO]));
    let code = match summary {
        Summary::Plain => return writeln!(out),
        Summary::Identity => {
            let names = annotations::names(&overlaps(result, subject, alignment));
            return writeln!(out, " {identity} {similarity} {:4}{names}", alignment.length());
        }
        Summary::Coordinates(code) => code,
    };
    write!(out, "\t{identity} {similarity} {:4} {:4}", alignment.score, alignment.length())?;
    for (label, side) in [(&result.query, &alignment.query), (subject, &alignment.subject)] {
        let whole = Side { is_reverse: side.is_reverse, ..Side::new(0..label.len, String::new()) };
        let ((start, end), (first, last)) = (side.ends(label), whole.ends(label));
        write!(out, " {start:4} {end:4} {first:4} {last:4}")?;
    }
    let count = |kinds: &str| alignment.operations().filter(|&kind| kinds.contains(kind)).count();
    write!(out, " {:3} {:3} {:3}", count("D"), count("I"), count("FR"))?;
    let Some(code) = code else { return writeln!(out) };
    let features = annotations::optional_code(&overlaps(result, subject, alignment));
    writeln!(out, "\t{}{features}", code.of(alignment))
}
