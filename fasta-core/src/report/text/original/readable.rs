//! The readable report: `-m 0` and the formats that change its list or its alignments.

use std::io::{self, Write};

use super::measures::{Columns, stage_scores};
use super::page::Page;
use super::{blast, frame, hits, keyed, pair, summary};
use crate::annotations::overlaps;
use crate::options::{Kind, Method};
use crate::report::annotations::{self, RulerMarks};
use crate::report::format::{Display, Readable, Summary};
use crate::report::number::{bits, evalue, or_na, percent, plain, z_score};
use crate::report::text::readable::cut_or_padded;
use crate::report::text::title::unmarked;
use crate::report::totals::Totals;
use crate::results::{Alignment, Hit};
use crate::sequence::Label;

/// Whether a `>>>` line stands before each query's alignments, and at the end of the report.
fn is_bracketed(format: Readable) -> bool {
    format.display == Display::Keyed || format.summary != Summary::Plain
}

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
        if is_bracketed(format) {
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
    if is_bracketed(format) && format.summary != Summary::Identity {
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
        match format.display {
            Display::Keyed => keyed::alignment(out, page, &hit.subject, alignment, format.summary)?,
            Display::Records => {
                overlap(out, page, &hit.subject, alignment)?;
                pair::records(out, labels, alignment, style)?;
            }
            display => {
                let overlaps = overlaps(result, &hit.subject, alignment);
                annotations::lines(out, &overlaps)?;
                scores(out, page, &hit.subject, alignment)?;
                overlap(out, page, &hit.subject, alignment)?;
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

/// The line with the scores of the search.
fn scores(
    out: &mut impl Write,
    page: Page,
    subject: &Label,
    alignment: &Alignment,
) -> io::Result<()> {
    let size = page.result.effective_size();
    if page.parameters().is_separate {
        write!(out, " Waterman-Eggert score: {};  {} bits;", alignment.score, bits(alignment))?;
        return writeln!(out, " E({size}) <  {}", evalue(alignment));
    }
    let kind = page.parameters().kind;
    if kind == Kind::TranslatedLibrary {
        write!(out, "Frame: {}", page.frame(alignment))?;
    } else if alignment.is_reverse() {
        write!(out, "rev-comp")?;
    }
    match stage_scores(alignment, kind) {
        Some(stages) => write!(
            out,
            " initn: {:3} init1: {:3} opt: {:3}",
            stages.initn, stages.init1, stages.opt
        )?,
        None => write!(out, " {} opt: {:3}", page.score_name(), alignment.score)?,
    }
    if page.original.has_statistics {
        let z = z_score(alignment, &page.result.query, subject).map(|z| format!("{z:4.1}"));
        write!(out, "  Z-score: {}  bits: {}", or_na(z), bits(alignment))?;
        write!(out, " E({size}): {:>4}", evalue(alignment))?;
    }
    writeln!(out)
}

/// The alignment's own score, its identity and its ends.
fn overlap(
    out: &mut impl Write,
    page: Page,
    subject: &Label,
    alignment: &Alignment,
) -> io::Result<()> {
    let p = page.parameters();
    let score = alignment.score;
    if !p.is_separate {
        let name = match p.method {
            Method::Global => "global/global (N-W)",
            Method::Glocal => "global/local",
            _ if page.is_banded() => "banded Smith-Waterman",
            _ => "Smith-Waterman",
        };
        write!(out, "{name} score: {score}; ")?;
    }
    let columns = Columns::of(alignment);
    let len = columns.overlap();
    let [identity, similarity] = columns.shares(len).map(|share| percent(share, 1));
    let (query_start, query_end) = alignment.query.ends(&page.result.query);
    let (start, end) = alignment.subject.ends(subject);
    write!(out, "{identity}% identity ({similarity}% similar) in {len} {} overlap", page.unit())?;
    writeln!(out, " ({query_start}-{query_end}:{start}-{end})")
}

pub(super) fn end(out: &mut impl Write, format: Readable, totals: &Totals) -> io::Result<()> {
    if is_bracketed(format) {
        writeln!(out, ">>>///")?;
    }
    frame::totals(out, totals)
}
