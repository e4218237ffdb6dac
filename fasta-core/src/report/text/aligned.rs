//! The readable report of `fasta align`.

use std::io::{self, Write};

use super::pair;
use crate::align::Mode;
use crate::pairwise::{Aligned, PrintedTable};
use crate::report::annotations::RulerMarks;
use crate::report::number::{bits, evalue, percent};
use crate::report::style::Style;
use crate::results::mark::{GAP, IDENTICAL, POSITIVE, ZERO};

pub(in crate::report) fn write(
    out: &mut impl Write,
    aligned: &Aligned,
    display: crate::report::format::Display,
    style: &Style,
) -> io::Result<()> {
    let Aligned { result, request, .. } = aligned;
    let hit = &result.hits[0];
    let parameters = &result.parameters;
    for (name, label) in [("A", &result.query), ("B", &hit.subject)] {
        writeln!(
            out,
            "{name}: {} ({} {})",
            label.title,
            label.len,
            parameters.kind.query().unit()
        )?;
    }
    let mode = request.mode.name();
    let gloss = if request.mode == Mode::Glocal { " (all of A, inside B)" } else { "" };
    let band = request.band.map_or(String::new(), |band| format!(", in a band of {band}"));
    writeln!(out, "Mode: {mode}{gloss}{band}")?;
    writeln!(
        out,
        "Scoring: {}; a gap of k residues costs {}",
        parameters.matrix,
        request.gap_shape.describe(parameters.gaps)
    )?;
    if request.edit_distance {
        writeln!(out, "Edit distance: {}", -hit.best().score)?;
    }
    if let Some(count) = &aligned.optima {
        writeln!(out, "Optimal alignments: {count}")?;
    }
    for alignment in &hit.alignments {
        write!(out, "\nScore: {}", alignment.score)?;
        if alignment.length() == 0 {
            writeln!(out, "; no alignment scores more than the empty one")?;
            continue;
        }
        if alignment.significance.is_some() {
            write!(out, "  bits: {}  E(1): {}", bits(alignment), evalue(alignment))?;
        }
        let ((a_start, a_end), (b_start, b_end)) =
            (alignment.query.ends(&result.query), alignment.subject.ends(&hit.subject));
        writeln!(
            out,
            "\n{}% identity ({}% similar, {}% gaps) in {} columns ({a_start}-{a_end}:{b_start}-{b_end})",
            percent(alignment.share(&[IDENTICAL]), 1),
            percent(alignment.share(&[IDENTICAL, POSITIVE, ZERO]), 1),
            percent(alignment.share(&[GAP]), 1),
            alignment.length(),
        )?;
        pair::write(
            out,
            [&result.query, &hit.subject],
            alignment,
            &RulerMarks::default(),
            display,
            style,
        )?;
    }
    aligned.table.as_ref().map_or(Ok(()), |printed| table(out, printed))
}

fn table(out: &mut impl Write, PrintedTable { texts, rows }: &PrintedTable) -> io::Result<()> {
    let text = |score: Option<i32>| score.map_or(".".into(), |score| score.to_string());
    let width = rows.iter().flatten().map(|cell| text(cell.0).len()).max().unwrap_or(1) + 2;
    let letters = |text: &[u8]| [b"-", text].concat().into_iter().map(char::from);
    writeln!(out, "The best score into each cell, with the first alignment's path in brackets:\n")?;
    writeln!(
        out,
        " {}",
        letters(&texts[1]).map(|letter| format!("{letter:>width$} ")).collect::<String>()
    )?;
    for (letter, row) in letters(&texts[0]).zip(rows) {
        let cells = row.iter().map(|&(score, is_on_path)| match is_on_path {
            true => format!("{:>width$}]", format!("[{}", text(score))),
            false => format!("{:>width$} ", text(score)),
        });
        writeln!(out, "{letter}{}", cells.collect::<String>())?;
    }
    Ok(())
}
