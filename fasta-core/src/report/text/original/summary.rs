//! The list of best scores, plain or with the columns of `-m 9`.

use std::io::{self, Write};

use super::page::Page;
use crate::options::Kind;
use crate::report::encoding::Code;
use crate::report::format::{Display, Readable, Summary};
use crate::report::number::{bits, evalue, or_na};
use crate::report::text::title::unmarked;
use crate::report::text::view::{Dialect, HitView};
use crate::results::Hit;
use crate::sequence::Label;

pub(super) fn write(
    out: &mut impl Write,
    page: Page,
    hits: &[Hit],
    format: Readable,
) -> io::Result<()> {
    let p = page.parameters();
    let has_statistics = page.original.options.statistics;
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
            let view = HitView {
                result: page.result,
                subject: &hit.subject,
                alignment,
                dialect: Dialect::of(page.style),
            };
            let Label { title, len, .. } = &hit.subject;
            match number {
                0 => write!(out, "{:title_width$.title_width$} ({len:4})", unmarked(title))?,
                _ => write!(out, "{:1$}", "+-", title_width + 7)?,
            }
            if has_strands {
                write!(out, " [{}]", view.frame())?;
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
            view.write_details(out, format.summary)?;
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
    write!(out, "\n{label:width$} {prefix}{}", Dialect::of(page.style).score_name(p))?;
    if page.original.options.statistics {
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
            Dialect::of(page.style).keys(p)[1],
            if code.is_some_and(|code| code != Code::Btop) { " aln_code" } else { "" }
        ),
    }
}
