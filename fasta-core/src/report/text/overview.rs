//! The summary for people (`-m summary`): a line for each hit, and then the first alignments.

use std::io::{self, Write};
use std::ops::Range;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::{blast, pair};
use crate::error::printable;
use crate::report::number::{bits, evalue, percent, plain};
use crate::report::style::Style;
use crate::report::tables::columns::coverage;
use crate::report::titles::Title;
use crate::results::mark::{IDENTICAL, POSITIVE};
use crate::results::{Alignment, Hit, QueryResult};
use crate::sequence::{Accession, Alphabet, Label};

/// The subjects whose alignments are shown, unless the style sets a number.
const USUAL_ALIGNMENTS: usize = 3;

/// The alignments that are shown for one subject, unless the style sets a number of subjects.
const USUAL_OF_A_SUBJECT: usize = 3;

/// A longer alignment is shown only if the style sets a number of subjects.
const USUAL_COLUMNS: usize = 5000;

/// The widths of the columns are chosen for this many of the first hits.
const MEASURED_HITS: usize = 500;

const LINE_WIDTHS: [usize; 2] = [60, 400];
const WIDEST_ACCESSION: usize = 24;
const WIDEST_ORGANISM: usize = 36;

/// `text` in exactly `width` cells of a terminal, with dots at its end if it had to be cut.
fn fitted(text: &str, width: usize) -> String {
    let text = printable(text);
    let dots = if text.width() > width { &".."[..width.min(2)] } else { "" };
    let mut room = width - dots.len();
    let fits = |character: &char| {
        room.checked_sub(character.width().unwrap_or(0)).map(|left| room = left).is_some()
    };
    let kept: String = text.chars().take_while(fits).collect();
    format!("{kept}{dots}{}", " ".repeat(room))
}

fn accession(label: &Label) -> String {
    printable(&Accession::of(label.id()).to_string())
}

/// The accession and the title on one line of at most `width`.
fn heading(label: &Label, after: &str, width: usize) -> String {
    let Title { name, organism } = Title::of(label);
    let organism = organism.map(|name| format!(" [{name}]")).unwrap_or_default();
    let text = format!("{} {name}{organism}", accession(label));
    format!("{}{after}", fitted(text.trim_end(), width.saturating_sub(after.len())).trim_end())
}

/// Where `ranges` lie on a query of `len` residues, in `width` characters.
fn bar(ranges: &[Range<usize>], len: usize, width: usize) -> String {
    let cell = |position: usize| (2 * position * width + len) / (2 * len.max(1));
    let is_covered = |at: usize| {
        ranges.iter().any(|range| {
            let first = cell(range.start).min(width - 1);
            (first..cell(range.end).max(first + 1)).contains(&at)
        })
    };
    (0..width).map(|at| if is_covered(at) { '#' } else { '.' }).collect()
}

fn site(alignment: &Alignment, subject: &Label) -> String {
    let (first, last) = alignment.subject.ends(subject);
    let strand = if alignment.subject.is_reverse { '-' } else { '+' };
    format!("{}-{} {strand}", first.min(last), first.max(last))
}

/// The widths of the columns of text. A column of none is left out.
#[derive(Default)]
struct Widths {
    accession: usize,
    title: usize,
    organism: usize,
    site: usize,
    bar: usize,
}

impl Widths {
    fn new(result: &QueryResult, are_sites: bool, line: usize) -> io::Result<Self> {
        let mut wanted = Self { accession: "Hit".len(), ..Self::default() };
        for hit in result.each_hit().take(MEASURED_HITS) {
            let Hit { subject, alignments, .. } = &*hit?;
            let Title { name, organism } = Title::of(subject);
            let with_heading =
                |len: usize, heading: &str| if len > 0 { len.max(heading.len()) } else { 0 };
            wanted.accession = wanted.accession.max(accession(subject).width());
            wanted.title = wanted.title.max(with_heading(name.width(), "Title"));
            wanted.organism =
                wanted.organism.max(with_heading(organism.unwrap_or_default().width(), "Organism"));
            let sites = alignments.iter().filter(|_| are_sites);
            wanted.site = sites.map(|one| site(one, subject).len()).fold(wanted.site, usize::max);
        }
        let bar = (line / 8).clamp(8, 24);
        let numbers = " Ident Cover  E-value ".len();
        let room = line.saturating_sub(numbers + bar + wanted.site + usize::from(are_sites));
        let most = if wanted.title == 0 { room } else { (room / 3).min(WIDEST_ACCESSION) };
        let accession = wanted.accession.min(most).max("Hit".len());
        let room = room.saturating_sub(accession + 2);
        let organism = wanted
            .organism
            .min(WIDEST_ORGANISM)
            .min((room * 2 / 5).max(room.saturating_sub(wanted.title)));
        let organism = if organism < "Organism".len() { 0 } else { organism };
        Ok(Self { accession, title: wanted.title.min(room - organism), organism, bar, ..wanted })
    }

    /// `texts` are the accession, the title, the organism and the site.
    fn line(&self, texts: [&str; 4], [identity, cover, evalue]: [&str; 3], bar: &str) -> String {
        // A site is never cut, since part of a number would mislead.
        let site = if self.site > 0 { self.site.max(texts[3].len()) } else { 0 };
        let cells = texts.into_iter().zip([self.accession, self.title, self.organism, site]);
        let cells: Vec<_> =
            cells.filter(|cell| cell.1 > 0).map(|(text, width)| fitted(text, width)).collect();
        format!("{} {identity:>5} {cover:>5} {evalue:>8} {bar}", cells.join(" "))
    }
}

pub(in crate::report) fn query(
    out: &mut impl Write,
    result: &QueryResult,
    style: &Style,
    is_first: bool,
) -> io::Result<()> {
    let width = style.line_width.clamp(LINE_WIDTHS[0], LINE_WIDTHS[1]);
    let kind = result.parameters.kind;
    let length = format!(" ({} {})", result.query.len, kind.query().unit());
    let size = format!(
        " ({} sequence{})",
        result.library.sequences,
        plural(result.library.sequences as usize)
    );
    writeln!(
        out,
        "{}Query:   {}",
        if is_first { "" } else { "\n" },
        heading(&result.query, &length, width - 9)
    )?;
    writeln!(
        out,
        "Library: {}{size}",
        fitted(&result.library_file, width - 9 - size.len()).trim_end()
    )?;
    let count = result.hit_count();
    writeln!(out, "{}", totals(result)?)?;
    if count == 0 {
        return Ok(());
    }
    list(out, result, width)?;
    let is_usual = style.max_alignments == usize::MAX;
    let shown = if is_usual { USUAL_ALIGNMENTS } else { style.max_alignments };
    let mut is_cut = count > shown;
    for hit in result.each_hit().take(shown) {
        let Hit { subject, alignments, .. } = &*hit?;
        let length = format!(" ({} {})", subject.len, kind.library().unit());
        for (number, one) in alignments.iter().enumerate() {
            if is_usual && (number >= USUAL_OF_A_SUBJECT || one.marks.len() > USUAL_COLUMNS) {
                is_cut = true;
                continue;
            }
            writeln!(out, "\n{}", heading(subject, &length, width))?;
            alignment(out, result, subject, one, style, width)?;
        }
    }
    if is_cut && is_usual {
        writeln!(out, "\n-d N shows all alignments of the first N hits.")?;
    }
    Ok(())
}

/// How many hits there are or, in a library of DNA, how many sites and what they cover together.
fn totals(result: &QueryResult) -> io::Result<String> {
    let (hits, cutoffs) = (result.hit_count(), result.parameters.cutoffs);
    let has_evalues =
        result.each_hit().next().transpose()?.is_none_or(|hit| hit.best().evalue().is_some());
    let has_cutoff = has_evalues && cutoffs.max_evalue.is_normal() && cutoffs.min_hits == 0;
    let cutoff = format!(" with an E-value of {} or less", plain(cutoffs.max_evalue));
    let cutoff = if has_cutoff { &cutoff } else { "" };
    if hits == 0 || result.parameters.kind.library() != Alphabet::Dna {
        return Ok(format!("{hits} hit{}{cutoff}", plural(hits)));
    }
    let mut covered = Vec::new();
    for hit in result.each_hit() {
        covered.extend(hit?.alignments.iter().flat_map(Alignment::covered_in_query));
    }
    let (sites, cover) = (result.alignment_count(), coverage(covered, &result.query));
    Ok(format!(
        "{sites} site{}{cutoff}\nIn {hits} subject{}, covering {cover}% of the query",
        plural(sites),
        plural(hits)
    ))
}

fn plural(count: usize) -> &'static str {
    if count == 1 { "" } else { "s" }
}

/// A line for each subject or, in a library of DNA, for each site.
fn list(out: &mut impl Write, result: &QueryResult, width: usize) -> io::Result<()> {
    let are_sites = result.parameters.kind.library() == Alphabet::Dna;
    let widths = Widths::new(result, are_sites, width)?;
    let headings = ["Hit", "Title", "Organism", "Site"];
    writeln!(out, "\n{}", widths.line(headings, ["Ident", "Cover", "E-value"], "On query"))?;
    for hit in result.each_hit() {
        let Hit { subject, alignments, .. } = &*hit?;
        let (id, Title { name, organism }) = (accession(subject), Title::of(subject));
        let organism = organism.unwrap_or_default();
        for group in alignments.chunks(if are_sites { 1 } else { alignments.len() }) {
            let covered: Vec<_> = group.iter().flat_map(Alignment::covered_in_query).collect();
            let identity = percent(group[0].share(&[IDENTICAL]), 0) + "%";
            let cover = match coverage(covered.clone(), &result.query) {
                0 => "<1%".into(),
                percent => format!("{percent}%"),
            };
            let line = widths.line(
                [&id, &name, &organism, &site(&group[0], subject)],
                [&identity, &cover, &evalue(&group[0])],
                &bar(&covered, result.query.len, widths.bar),
            );
            writeln!(out, "{line}")?;
        }
    }
    Ok(())
}

fn alignment(
    out: &mut impl Write,
    result: &QueryResult,
    subject: &Label,
    one: &Alignment,
    style: &Style,
    width: usize,
) -> io::Result<()> {
    let is_dna = result.parameters.kind.compared() == Alphabet::Dna;
    let similar = format!(", {}% similar", percent(one.share(&[IDENTICAL, POSITIVE]), 0));
    let scores = format!("E-value {}, {} bits,", evalue(one), bits(one));
    let identical = percent(one.share(&[IDENTICAL]), 0);
    let counts = format!(
        "{identical}% identical{} in {} columns",
        if is_dna { "" } else { &similar },
        one.length()
    );
    writeln!(
        out,
        "{scores}{}{counts}",
        if scores.len() + counts.len() < width { ' ' } else { '\n' }
    )?;
    let ends = [one.query.ends(&result.query), one.subject.ends(subject)];
    let digits = ends
        .iter()
        .flat_map(|&(first, last)| [first, last])
        .map(|end| end.to_string().len())
        .fold(1, usize::max);
    let name = accession(subject);
    let name_width = name.width().clamp("Query".len(), 12);
    let room = width.saturating_sub(name_width + 2 * digits + 4).max(10) / 10 * 10;
    // The usual width is for other formats, and this one fills the line.
    let columns = if style.width == Style::default().width { room } else { style.width };
    for line in blast::lines([&result.query, subject], one, is_dna, columns) {
        let [query, subject] = [(0, "Query"), (1, &name)].map(|(side, name)| {
            let row = pair::coloured(line.rows[side].as_bytes(), line.marks, style);
            let (first, last) = line.ends[side];
            format!("{}  {first:>digits$} {row} {last}", fitted(name, name_width))
        });
        let middle = " ".repeat(name_width + digits + 3) + &line.middle;
        writeln!(out, "\n{query}\n{}\n{subject}", middle.trim_end())?;
    }
    Ok(())
}
