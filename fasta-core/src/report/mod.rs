//! Results as text, a file to a format.

mod accession;
mod aligned;
mod blast;
mod columns;
mod comparison;
mod dot_plot;
mod encoding;
mod explanation;
mod figure;
mod format;
mod histogram;
mod html;
mod json;
mod keyed;
mod number;
mod pair;
mod plot;
mod readable;
mod sam;
mod scores;
mod stages;
mod summary;
mod tabular;

use std::io::{self, Write};

pub use format::Format;
use format::{Display, Layout, Readable, Summary};

use crate::diagnose::{Comparison, Explanation};
use crate::pairwise::Aligned;
use crate::results::{Parameters, QueryResult};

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
    /// Do not cut the title above an alignment.
    pub whole_titles: bool,
    /// Colour alignments with escape codes, for a terminal.
    pub colour: bool,
}

impl Default for Style {
    fn default() -> Self {
        Self {
            command: "fasta".into(),
            max_alignments: usize::MAX,
            width: 60,
            name_width: 6,
            whole_titles: false,
            colour: false,
        }
    }
}

/// Writes the results of a search, query by query.
pub struct Report<W> {
    out: W,
    format: Format,
    style: Style,
    totals: Totals,
    sam: sam::Sam,
}

/// What has been written so far.
#[derive(Default)]
struct Totals {
    queries: u64,
    query_residues: u64,
    library: crate::library::Size,
    library_file: String,
    /// Those of the last query.
    parameters: Parameters,
}

impl<W: Write> Report<W> {
    /// A report that has written nothing yet.
    pub fn new(out: W, format: Format, style: Style) -> Self {
        Self { out, format, style, totals: Totals::default(), sam: sam::Sam::default() }
    }

    /// Writes one query's results, and flushes.
    pub fn write(&mut self, result: &QueryResult) -> io::Result<()> {
        let (out, style, is_first) = (&mut self.out, &self.style, self.totals.queries == 0);
        match &self.format.0 {
            Layout::Readable(format) => readable::query(out, result, *format, style, is_first)?,
            Layout::Table(table) => tabular::query(out, result, table, style)?,
            Layout::Blast => blast::query(out, result, style, is_first)?,
            Layout::Json => writeln!(out, "{}", json::object(result))?,
            Layout::Html => html::query(out, result, is_first)?,
            Layout::Sam => self.sam.query(result)?,
            Layout::Scores => scores::query(out, result)?,
            Layout::Profile => result.profile.iter().try_for_each(|profile| profile.write(out))?,
        }
        self.totals = Totals {
            queries: self.totals.queries + 1,
            query_residues: self.totals.query_residues + result.query.len as u64,
            library: result.library,
            library_file: result.library_file.clone(),
            parameters: result.parameters.clone(),
        };
        self.out.flush()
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
        match &self.format.0 {
            Layout::Readable(format) => readable::end(&mut self.out, *format, &self.totals)?,
            Layout::Table(table) => tabular::end(&mut self.out, table, &self.totals)?,
            Layout::Blast => blast::end(&mut self.out, &self.totals)?,
            Layout::Html => html::end(&mut self.out, &self.style)?,
            Layout::Sam => self.sam.end(&mut self.out, &self.style)?,
            Layout::Json | Layout::Scores | Layout::Profile => {}
        }
        self.out.flush()?;
        Ok(self.out)
    }
}

/// `text` without the `>` signs that mark the parts of fasta36's report.
fn unmarked(text: &str) -> String {
    text.trim_start_matches('>').replace(">>", ">_")
}

/// The formats of `compare`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    /// For reading.
    Text,
    /// One JSON object.
    Json,
    /// A page with plots.
    Html,
}

impl Comparison {
    /// Writes the comparison.
    pub fn write(&self, out: &mut impl Write, view: View) -> io::Result<()> {
        match view {
            View::Text => comparison::text(out, self),
            View::Json => comparison::json(out, self),
            View::Html => html::comparison(out, self),
        }
    }
}

impl Explanation {
    /// Writes the explanation, for reading or as one JSON object.
    pub fn write(&self, out: &mut impl Write, as_json: bool, style: &Style) -> io::Result<()> {
        if as_json { explanation::json(out, self) } else { explanation::text(out, self, style) }
    }

    /// Writes the four-panel figure as SVG, or only its dot plot. Dots must have been asked for.
    pub fn draw(&self, out: &mut impl Write, only_dots: bool) -> io::Result<()> {
        figure::write(out, self, only_dots)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{fixture, time};

    #[test]
    #[ignore = "a benchmark; run by `just stages`"]
    fn time_each_stage_of_output() {
        let outcome = crate::Search::new(Default::default()).run(
            &fixture("query.fa", 1),
            &fixture("library.fa", 10),
            |result| {
                for code in ["8", "0"] {
                    let write = || {
                        Report::new(
                            Vec::new(),
                            Format::from_codes(&[code]).unwrap(),
                            Style::default(),
                        )
                        .write(&result)
                    };
                    time(&format!("output, -m {code}"), "hit", result.hits.len(), write);
                }
                Ok(())
            },
        );
        outcome.unwrap();
    }
}
