//! The table of `-m 8`, with or without comment lines.

use std::io::{self, Write};

use super::hits;
use super::measures::{Columns, encoded};
use super::page::Page;
use crate::annotations::overlaps;
use crate::error::printable;
use crate::report::annotations;
use crate::report::encoding::Code;
use crate::report::number::percent;
use crate::report::style::VERSION;
use crate::report::tables::columns::{Column, Row};
use crate::report::tables::tabular::TableFormat;
use crate::report::totals::Totals;

pub(super) fn query(
    out: &mut impl Write,
    page: Page,
    table: &TableFormat,
    is_first: bool,
) -> io::Result<()> {
    let query = &page.result.query;
    let hits = hits::by_strand(page);
    if table.is_commented {
        if is_first {
            writeln!(out, "# {}", printable(&page.style.command))?;
        }
        writeln!(out, "# {} {VERSION}", page.parameters().program())?;
        writeln!(out, "# Query: {} - {}", query.title, page.query_size())?;
        writeln!(out, "# Database: {}", page.result.library_file)?;
        if !hits.is_empty() {
            let headings: Vec<_> = table.columns.iter().map(|column| column.heading).collect();
            writeln!(out, "# Fields: {}", headings.join(", "))?;
        }
        writeln!(out, "# {} hits found", hits.len())?;
    }
    for hit in &hits {
        for alignment in &hit.alignments {
            let row = Row { query, hit, alignment };
            let counts = Columns::for_table(alignment, page.parameters().kind);
            let values: Vec<_> =
                table.columns.iter().map(|column| value(column, &row, &counts)).collect();
            let features = table.has_code().then(|| {
                annotations::optional_code(&overlaps(page.result, &hit.subject, alignment))
            });
            writeln!(out, "{}{}", values.join("\t"), features.unwrap_or_default())?;
        }
    }
    Ok(())
}

/// The original leaves gaps out of the length and the identity, and counts every column of a gap.
fn value(column: &Column, row: &Row, counts: &Columns) -> String {
    let len = counts.pairs + counts.frameshifts;
    let [identity, similarity] = counts.shares(len);
    match column.name {
        "pident" => percent(identity, 2),
        "psim" => percent(similarity, 2),
        "length" => len.to_string(),
        "gapopen" => (counts.gaps + counts.frameshifts).to_string(),
        "d" => encoded(row.alignment, Code::ShortWithMismatches),
        _ => (column.value)(row),
    }
}

pub(super) fn end(out: &mut impl Write, table: &TableFormat, totals: &Totals) -> io::Result<()> {
    if table.is_commented {
        writeln!(out, "# {} processed {} queries", totals.parameters.program(), totals.queries)?;
    }
    Ok(())
}
