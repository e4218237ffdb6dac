//! The list of best scores, plain or with the columns of `-m 9`.

use std::io::{self, Write};

use super::view::{Dialect, HitView};
use crate::report::format::Summary;
use crate::report::number::{bits, evalue};
use crate::report::style::Style;
use crate::results::QueryResult;
use crate::sequence::Alphabet;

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
    let column = Dialect::Own.score_name(p);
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
            HitView { result, subject: &hit.subject, alignment, dialect: Dialect::Own }
                .write_details(out, summary)?;
        }
    }
    writeln!(out)
}
