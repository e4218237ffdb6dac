//! Hands a result to the original's layout of a format, if the style asks for it and there is one.

use std::io::{self, Write};

use super::page::Page;
use super::{blast, readable, table};
use crate::report::format::Layout;
use crate::report::style::Style;
use crate::report::totals::Totals;
use crate::results::QueryResult;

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
        Layout::Table(format) if format.is_fasta36s => table::query(out, page, format, is_first)?,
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
        Layout::Table(format) if format.is_fasta36s => table::end(out, format, totals)?,
        Layout::Blast => blast::end(out, original, totals)?,
        _ => return Ok(false),
    }
    Ok(true)
}
