//! Hands a result to the original's layout of a format, if the style asks for it and there is one.

use std::io::{self, Write};

use super::page::Page;
use super::{blast, hits, readable};
use crate::annotations::overlaps;
use crate::error::printable;
use crate::report::annotations;
use crate::report::format::Layout;
use crate::report::style::{Style, VERSION};
use crate::report::tables::columns::Row;
use crate::report::tables::tabular::{self, TableFormat};
use crate::report::text::measures::table_value;
use crate::report::totals::Totals;
use crate::results::{Hit, QueryResult};

/// Writes one query's results, and says whether it did. `totals` are those of the queries before.
pub(in crate::report) fn query(
    out: &mut impl Write,
    result: &QueryResult,
    layout: &Layout,
    style: &Style,
    totals: &Totals,
) -> io::Result<bool> {
    let Some(original) = &style.original else { return Ok(false) };
    let page = Page { result, style, original };
    let is_first = totals.queries == 0;
    match layout {
        Layout::Readable(format) => readable::query(out, page, *format, is_first)?,
        Layout::Table(format) if format.is_fasta36s => {
            let hits = hits::by_strand(page);
            if format.is_commented {
                if is_first {
                    writeln!(out, "# {}", printable(&style.command))?;
                }
                writeln!(out, "# {} {VERSION}", page.parameters().program())?;
                writeln!(out, "# Query: {} - {}", result.query.title, page.query_size())?;
                tabular::comments(out, &result.library_file, format.headings(), hits.len())?;
            }
            hits.iter().try_for_each(|hit| table_rows(out, result, hit, format))?
        }
        Layout::Blast => blast::query(out, page, totals)?,
        _ => return Ok(false),
    }
    Ok(true)
}

/// Writes the closing lines, and says whether it did.
pub(in crate::report) fn end(
    out: &mut impl Write,
    layout: &Layout,
    style: &Style,
    totals: &Totals,
) -> io::Result<bool> {
    let Some(original) = &style.original else { return Ok(false) };
    match layout {
        Layout::Readable(format) => readable::end(out, *format, totals)?,
        Layout::Table(format) if format.is_fasta36s => {
            tabular::end(out, format, totals, totals.parameters.program())?
        }
        Layout::Blast => blast::end(out, original, totals)?,
        _ => return Ok(false),
    }
    Ok(true)
}

fn table_rows(
    out: &mut impl Write,
    result: &QueryResult,
    hit: &Hit,
    table: &TableFormat,
) -> io::Result<()> {
    hit.alignments.iter().try_for_each(|alignment| {
        let row = Row { query: &result.query, hit, alignment };
        let values: Vec<_> = table
            .columns
            .iter()
            .map(|column| table_value(column, &row, result.parameters.kind))
            .collect();
        let features = table
            .has_code()
            .then(|| annotations::optional_code(&overlaps(result, &hit.subject, alignment)));
        writeln!(out, "{}{}", values.join("\t"), features.unwrap_or_default())
    })
}
