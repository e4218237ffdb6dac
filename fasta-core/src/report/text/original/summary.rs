//! The list of best scores, plain or with the columns of `-m 9`.

use std::io::{self, Write};

use super::measures::{Columns, against_n, encoded};
use super::page::Page;
use crate::annotations::overlaps;
use crate::options::Kind;
use crate::report::annotations;
use crate::report::encoding::Code;
use crate::report::format::{Display, Readable, Summary};
use crate::report::number::{bits, evalue, fraction, or_na};
use crate::report::text::title::unmarked;
use crate::results::{Alignment, Hit, Side};
use crate::sequence::Label;

pub(super) fn write(
    out: &mut impl Write,
    page: Page,
    hits: &[Hit],
    format: Readable,
) -> io::Result<()> {
    let p = page.parameters();
    let has_statistics = page.original.has_statistics;
    let has_initn = p.kind == Kind::TranslatedLibrary || page.is_for_sets();
    let has_strands = p.kind != Kind::Protein;
    let room_for_initn = if has_initn && has_statistics { 9 } else { 0 };
    // The characters of a row before its scores.
    let width = match format.summary {
        Summary::Plain => page.style.width.saturating_sub(3 + room_for_initn),
        Summary::Identity => page.style.width.saturating_sub(18 + room_for_initn),
        Summary::Coordinates(_) => page.style.width + 7,
    };
    let width = width.clamp(21, 60_000);
    heading(out, page, format.summary, width)?;
    let lists_all = format.summary != Summary::Plain || format.display == Display::Blast;
    let title_width = width - if has_strands { 11 } else { 7 };
    for hit in hits {
        let listed = if lists_all { &hit.alignments[..] } else { &hit.alignments[..1] };
        for (number, alignment) in listed.iter().enumerate() {
            let Label { title, len, .. } = &hit.subject;
            match number {
                0 => write!(out, "{:title_width$.title_width$} ({len:4})", unmarked(title))?,
                _ => write!(out, "{:1$}", "+-", title_width + 7)?,
            }
            if has_strands {
                write!(out, " [{}]", page.frame(alignment))?;
            }
            if has_initn {
                write!(out, " {:>4}", or_na(alignment.stages.map(|stages| stages.initn)))?;
            }
            write!(out, " {:4}", alignment.score)?;
            if has_statistics {
                write!(out, " {:>4} {:>7}", bits(alignment), evalue(alignment))?;
            }
            if page.is_for_sets() {
                write!(out, " {:2} {:3}", alignment.query.pieces, alignment.length())?;
            }
            details(out, page, &hit.subject, alignment, format.summary)?;
        }
    }
    Ok(())
}

fn heading(out: &mut impl Write, page: Page, summary: Summary, width: usize) -> io::Result<()> {
    let p = page.parameters();
    let (label, prefix) = match p.kind {
        _ if p.is_separate => ("The best non-identical alignments are:", "l"),
        kind if kind == Kind::TranslatedLibrary || page.is_for_sets() => {
            ("The best scores are:", "initn ")
        }
        _ => ("The best scores are:", ""),
    };
    write!(out, "\n{label:width$} {prefix}{}", page.score_name())?;
    if page.original.has_statistics {
        write!(out, " bits E({})", page.result.effective_size())?;
    }
    if page.is_for_sets() {
        write!(out, " sn  sl")?;
    }
    match summary {
        Summary::Plain => writeln!(out),
        Summary::Identity => writeln!(out, " %_id  %_sim  alen"),
        Summary::Coordinates(code) => writeln!(
            out,
            "\t%_id  %_sim {:>4}  alen  an0  ax0  pn0  px0  an1  ax1 pn1 px1 gapq gapl  fs {}",
            page.alignment_key(),
            if code.is_some_and(|code| code != Code::Btop) { " aln_code" } else { "" }
        ),
    }
}

/// The end of a row: the columns of `-m 9`, if any.
fn details(
    out: &mut impl Write,
    page: Page,
    subject: &Label,
    alignment: &Alignment,
    summary: Summary,
) -> io::Result<()> {
    let columns = Columns::of(alignment);
    let len = alignment.length();
    let [identity, similarity] = columns.shares(len).map(fraction);
    let code = match summary {
        Summary::Plain => return writeln!(out),
        Summary::Identity => {
            let names = annotations::names(&overlaps(page.result, subject, alignment));
            return writeln!(out, " {identity} {similarity} {len:4}{names}");
        }
        Summary::Coordinates(code) => code,
    };
    write!(out, "\t{identity} {similarity} {:4} {len:4}", alignment.score)?;
    for (label, side) in [(&page.result.query, &alignment.query), (subject, &alignment.subject)] {
        let whole = Side { is_reverse: side.is_reverse, ..Side::new(0..label.len, String::new()) };
        let (start, end) = side.ends(label);
        let (first, last) = whole.ends(label);
        write!(out, " {start:4} {end:4} {first:4} {last:4}")?;
    }
    for (gap, unknown) in ['D', 'I'].into_iter().zip(against_n(alignment, page.parameters().kind)) {
        write!(out, " {:3}", unknown + alignment.operations().filter(|&step| step == gap).count())?;
    }
    write!(out, " {:3}", columns.frameshifts)?;
    let Some(code) = code else { return writeln!(out) };
    let features = annotations::optional_code(&overlaps(page.result, subject, alignment));
    writeln!(out, "\t{}{features}", encoded(alignment, code))
}
