//! Hands each result to the writer of the chosen format.

use std::io::{self, Write};

use super::format::{Display, Format, Layout, Readable, Summary};
use super::pictures::html;
use super::sequences::{multiple, records};
use super::style::Style;
use super::tables::{features, json, sam, scores, tabular, xml};
use super::text::{aligned, blast, original, overview, readable};
use super::totals::Totals;
use crate::pairwise::Aligned;
use crate::results::QueryResult;
use crate::threads;

/// Fewer queries are not worth a thread.
const QUERIES_FOR_A_THREAD: usize = 16;

/// Writes the results of a search, query by query.
pub struct Report<W> {
    out: W,
    format: Format,
    style: Style,
    totals: Totals,
    sam: sam::Sam,
    /// Whether a result has had annotations.
    is_annotated: bool,
}

impl<W: Write> Report<W> {
    /// A report that has written nothing yet.
    pub fn new(out: W, format: Format, style: Style) -> Self {
        Self {
            out,
            format,
            style,
            totals: Totals::default(),
            sam: sam::Sam::default(),
            is_annotated: false,
        }
    }

    /// The format that it writes.
    pub fn format(&self) -> &Format {
        &self.format
    }

    /// Writes one query's results, and flushes. Fails if [`Format::check`] does.
    pub fn write(&mut self, result: &QueryResult) -> io::Result<()> {
        let Self { out, format, style, totals, sam, .. } = self;
        write_query(out, result, format, style, totals, sam)?;
        self.count(result);
        self.out.flush()
    }

    /// [`Self::write`] for each of `results`, whose texts are made on this many `threads`.
    #[doc(hidden)]
    pub fn write_all(&mut self, results: &[QueryResult], threads: usize) -> io::Result<()> {
        let is_large = |result: &QueryResult| result.stored.is_some();
        if matches!(self.format.0, Layout::Sam) || results.len() < 2 || results.iter().any(is_large)
        {
            return results.iter().try_for_each(|result| self.write(result));
        }
        let shares = results.chunks(results.len().div_ceil(4 * threads).max(QUERIES_FOR_A_THREAD));
        let with_totals = |share| {
            let before = self.totals.clone();
            <[_]>::iter(share).for_each(|result| self.count(result));
            (share, before)
        };
        let shares: Vec<_> = shares.map(with_totals).collect();
        let Self { format, style, .. } = &*self;
        let texts = threads::map(threads, shares, |(share, mut totals)| {
            let (mut text, sam) = (Vec::new(), &mut sam::Sam::default());
            for result in share {
                write_query(&mut text, result, format, style, &totals, sam)?;
                totals.add(result);
            }
            io::Result::Ok(text)
        });
        texts.into_iter().try_for_each(|text| self.out.write_all(&text?))?;
        self.out.flush()
    }

    fn count(&mut self, result: &QueryResult) {
        self.is_annotated |= result.features.is_some();
        self.totals.add(result);
    }

    /// Writes a pairwise alignment as the whole report.
    pub fn write_aligned(mut self, aligned: &Aligned) -> io::Result<W> {
        match self.format.0 {
            Layout::Readable(Readable { summary: Summary::Plain, display })
                if !matches!(display, Display::Keyed | Display::Blast) =>
            {
                aligned::write(&mut self.out, aligned, display, &self.style).map(|()| self.out)
            }
            Layout::Json => {
                writeln!(self.out, "{}", json::aligned(aligned)).and_then(|()| self.finish())
            }
            _ => self.write(&aligned.result).and_then(|()| self.finish()),
        }
    }

    /// Writes the closing lines, flushes, and gives the writer back.
    pub fn finish(mut self) -> io::Result<W> {
        let is_written = original::end(&mut self.out, &self.format.0, &self.style, &self.totals)?;
        match &self.format.0 {
            _ if is_written => {}
            Layout::Readable(format) => readable::end(&mut self.out, *format, &self.totals)?,
            Layout::Table(table) => {
                let program = if self.style.blast.is_some() { "BLAST" } else { "FASTA" };
                tabular::end(&mut self.out, table, &self.totals, program)?
            }
            Layout::Blast => blast::end(&mut self.out, &self.totals)?,
            Layout::Html => html::end(&mut self.out, &self.style, self.is_annotated)?,
            Layout::Sam => self.sam.end(&mut self.out, &self.style)?,
            Layout::Xml => xml::end(&mut self.out)?,
            _ => {}
        }
        self.out.flush()?;
        Ok(self.out)
    }
}

/// Writes one query's results after those that `totals` sums up. SAM's wait in `sam` for its header.
fn write_query(
    out: &mut impl Write,
    result: &QueryResult,
    format: &Format,
    style: &Style,
    totals: &Totals,
    sam: &mut sam::Sam,
) -> io::Result<()> {
    let takes_hits_one_by_one = style.original.is_none()
        && matches!(
            format.0,
            Layout::Readable(_) | Layout::Table(_) | Layout::Json | Layout::Overview
        );
    let held = (!takes_hits_one_by_one).then(|| result.held()).transpose()?;
    let result = held.as_deref().unwrap_or(result);
    format.check(result).map_err(|error| io::Error::new(io::ErrorKind::InvalidInput, error))?;
    let is_first = totals.queries == 0;
    if let Layout::Table(table) = &format.0
        && table.has_header
        && is_first
    {
        tabular::header(out, table, result)?;
    }
    let is_written = original::query(out, result, &format.0, style, totals)?;
    match &format.0 {
        _ if is_written => Ok(()),
        Layout::Readable(format) => readable::query(out, result, *format, style, is_first),
        Layout::Table(table) => tabular::query(out, result, table, style),
        Layout::Blast => blast::query(out, result, style, is_first),
        Layout::Overview => overview::query(out, result, style, is_first),
        Layout::Json => json::query(out, result),
        Layout::Html => html::query(out, result, is_first),
        Layout::Sam => sam.query(result),
        Layout::Xml => xml::query(out, result, style.blast.as_ref(), is_first),
        Layout::Bed => features::bed(out, result),
        Layout::Gff => features::gff(out, result, is_first),
        &Layout::Multiple(format) => multiple::query(out, result, format),
        Layout::Matches => records::matches(out, result),
        Layout::QueriesWithoutHits => records::query_without_hits(out, result),
        Layout::Scores => scores::query(out, result),
        Layout::Profile => result.profile.iter().try_for_each(|profile| profile.write(out)),
    }
}
