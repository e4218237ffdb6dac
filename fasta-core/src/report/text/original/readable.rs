//! The readable report: `-m 0` and the formats that change its list or its alignments.

use std::io::{self, Write};

use super::page::Page;
use super::{blast, frame, hits, keyed, pair, summary};
use crate::annotations::overlaps;
use crate::report::annotations::{self, RulerMarks};
use crate::report::format::{Display, Readable, Summary};
use crate::report::number::plain;
use crate::report::text::pair::records;
use crate::report::text::readable::cut_or_padded;
use crate::report::text::title::unmarked;
use crate::report::text::view::{Dialect, HitView};
use crate::report::totals::Totals;
use crate::results::Hit;
use crate::sequence::Label;

pub(super) fn query(
    out: &mut impl Write,
    page: Page,
    format: Readable,
    is_first: bool,
) -> io::Result<()> {
    let p = page.parameters();
    if is_first {
        frame::banner(out, page)?;
    }
    frame::parameters(out, page)?;
    let hits = hits::by_strand(page);
    if hits.is_empty() {
        writeln!(out, "!! No sequences with E() < {}", plain(p.cutoffs.max_evalue))?;
    } else if !p.is_separate || format.summary != Summary::Plain {
        summary::write(out, page, &hits, format)?;
    }
    let shown = &hits[..hits.len().min(page.style.max_alignments)];
    if !shown.is_empty() {
        writeln!(out)?;
        if format.is_bracketed() {
            let query = &page.result.query;
            write!(out, ">>>{}, {} {}", unmarked(query.id()), query.len, page.unit())?;
            writeln!(out, " vs {} library", page.result.library_file)?;
            match format.display {
                Display::Keyed => keyed::parameters(out, page)?,
                _ => writeln!(out)?,
            }
        }
        shown.iter().try_for_each(|found| hit(out, page, found, format))?;
        writeln!(out)?;
    }
    if format.is_bracketed() && format.summary != Summary::Identity {
        writeln!(out, ">>><<<")?;
    }
    Ok(())
}

fn hit(out: &mut impl Write, page: Page, hit: &Hit, format: Readable) -> io::Result<()> {
    let Page { result, style, .. } = page;
    let has_coordinates = matches!(format.summary, Summary::Coordinates(_));
    let width = style.width + if has_coordinates { 40 } else { 0 };
    match format.display {
        Display::Blast => return blast::hit(out, page, hit, width),
        Display::Keyed => writeln!(out, ">>{}", unmarked(&hit.subject.title))?,
        Display::Records => {}
        _ => title(out, page, &hit.subject, width)?,
    }
    let labels = [&result.query, &hit.subject];
    for (number, alignment) in hit.alignments.iter().enumerate() {
        if number > 0 {
            writeln!(out, ">--")?;
        }
        let view =
            HitView { result, subject: &hit.subject, alignment, dialect: Dialect::of(style) };
        match format.display {
            Display::Keyed => view.write_keyed(out, format.summary, style)?,
            Display::Records => {
                view.write_overlap(out)?;
                records(out, labels, &pair::padded(alignment).rows, |id| {
                    format!("{:.1$}", unmarked(id), style.name_width)
                })?;
            }
            display => {
                let overlaps = overlaps(result, &hit.subject, alignment);
                annotations::lines(out, &overlaps)?;
                view.write_scores(out)?;
                view.write_overlap(out)?;
                let marks = RulerMarks::new(&overlaps, alignment);
                pair::write(out, page, &hit.subject, alignment, &marks, display, width)?;
            }
        }
    }
    Ok(())
}

/// The title above a subject's alignments: cut to fit a line of `width`, or with `-L` wrapped.
fn title(out: &mut impl Write, page: Page, subject: &Label, width: usize) -> io::Result<()> {
    let title = unmarked(&subject.title);
    let room = width.saturating_sub(6);
    let text = match page.style.whole_titles && title.chars().count() > room {
        true => wrapped_words(&title, width),
        false => cut_or_padded(&title, room.max(subject.id().len())) + " ",
    };
    writeln!(out, ">>{text} ({} {})", subject.len, page.unit())
}

/// `text` in lines that are shorter than `width`, but for longer words. No line starts with `>`.
fn wrapped_words(text: &str, width: usize) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if line.len() + 1 + word.len() < width || word.starts_with('>') => {
                line.extend([" ", word]);
            }
            _ => lines.push(word.into()),
        }
    }
    lines.join("\n")
}

pub(super) fn end(out: &mut impl Write, format: Readable, totals: &Totals) -> io::Result<()> {
    if format.is_bracketed() {
        writeln!(out, ">>>///")?;
    }
    frame::totals(out, totals)
}
