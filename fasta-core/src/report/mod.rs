//! Results as text, a file to a format.

mod aligned;
mod columns;
mod comparison;
mod encoding;
mod format;
mod histogram;
mod number;
mod pair;
mod readable;
mod stages;
mod tabular;

use std::io::{self, Write};

pub use format::Format;
use format::Layout;

use crate::search::QueryResult;
use crate::search::compare::Comparison;
use crate::search::pairwise::Aligned;

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// How much a report shows, and how wide.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Style {
    /// The command line, for the report's first line.
    pub command: String,
    /// The most subjects whose alignments are shown.
    pub max_alignments: usize,
    /// Columns in a line of an alignment.
    pub width: usize,
    /// Characters of the names beside an alignment.
    pub name_width: usize,
}

impl Default for Style {
    fn default() -> Self {
        Self { command: "fasta".into(), max_alignments: usize::MAX, width: 60, name_width: 6 }
    }
}

/// Writes the results of a search, query by query.
pub struct Report<W> {
    out: W,
    format: Format,
    style: Style,
    totals: Totals,
}

/// What has been written so far.
#[derive(Default)]
struct Totals {
    queries: u64,
    query_residues: u64,
    library: crate::library::Size,
}

impl<W: Write> Report<W> {
    /// A report that has written nothing yet.
    pub fn new(out: W, format: Format, style: Style) -> Self {
        Self { out, format, style, totals: Totals::default() }
    }

    /// Writes one query's results.
    pub fn write(&mut self, result: &QueryResult) -> io::Result<()> {
        let (out, style) = (&mut self.out, &self.style);
        match &self.format.0 {
            Layout::Readable => readable::query(out, result, style, self.totals.queries == 0)?,
            Layout::Table(table) => {
                tabular::query(out, result, table, style, self.totals.queries == 0)?
            }
        }
        self.totals.queries += 1;
        self.totals.query_residues += result.query.len as u64;
        self.totals.library = result.library;
        Ok(())
    }

    /// Writes a pairwise alignment as the whole report.
    pub fn write_aligned(mut self, aligned: &Aligned) -> io::Result<W> {
        if let Layout::Readable = self.format.0 {
            return aligned::write(&mut self.out, aligned, &self.style).map(|()| self.out);
        }
        self.write(&aligned.result)?;
        self.finish()
    }

    /// Writes the closing lines, flushes, and gives the writer back.
    pub fn finish(mut self) -> io::Result<W> {
        match &self.format.0 {
            Layout::Readable => readable::end(&mut self.out, &self.totals)?,
            Layout::Table(table) => tabular::end(&mut self.out, table, &self.totals)?,
        }
        self.out.flush()?;
        Ok(self.out)
    }
}

/// The formats of `compare`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    /// For reading.
    Text,
    /// One JSON object.
    Json,
}

impl Comparison {
    /// Writes the comparison.
    pub fn write(&self, out: &mut impl Write, view: View) -> io::Result<()> {
        match view {
            View::Text => comparison::text(out, self),
            View::Json => comparison::json(out, self),
        }
    }
}
