//! BLAST's tabular format, plain (`-m 8`) or with comment lines (`-m 8C`).

use std::io::{self, Write};

use super::columns::{Column, Row};
use crate::error::printable;
use crate::report::style::{Style, VERSION};
use crate::report::totals::Totals;
use crate::results::QueryResult;

#[derive(Clone, Debug)]
pub(in crate::report) struct TableFormat {
    pub columns: Vec<&'static Column>,
    pub is_commented: bool,
    pub has_header: bool,
    /// Whether the reverse strand is marked on the query, as fasta36 does, or on the subject.
    pub is_fasta36s: bool,
}

pub(in crate::report) fn header(out: &mut impl Write, table: &TableFormat) -> io::Result<()> {
    let names = table.columns.iter().map(|column| {
        if column.heading == "aln_code" {
            "aln_code"
        } else if column.name == "B" {
            "btop"
        } else {
            column.name
        }
    });
    writeln!(out, "{}", names.collect::<Vec<_>>().join("\t"))
}

pub(in crate::report) fn query(
    out: &mut impl Write,
    result: &QueryResult,
    table: &TableFormat,
    style: &Style,
) -> io::Result<()> {
    if table.is_commented {
        // Bio.Align looks for the command before each query.
        writeln!(out, "# {}", printable(&style.command))?;
        writeln!(out, "# FASTA {VERSION}")?;
        writeln!(
            out,
            "# Query: {} - {} {}",
            // Biopython takes a colon and a space for the end of the key.
            result.query.title.replace(": ", ":"),
            result.query.len,
            result.parameters.kind.query().unit()
        )?;
        writeln!(out, "# Database: {}", result.library_file)?;
        if !result.hits.is_empty() {
            let headings: Vec<_> = table.columns.iter().map(|column| column.heading).collect();
            writeln!(out, "# Fields: {}", headings.join(", "))?;
        }
        writeln!(out, "# {} hits found", result.alignments().count())?;
    }
    for hit in &result.hits {
        for alignment in &hit.alignments {
            let alignment =
                if table.is_fasta36s { &*alignment.with_query_turned() } else { alignment };
            let row = Row { query: &result.query, hit, alignment };
            let values: Vec<_> = table.columns.iter().map(|column| (column.value)(&row)).collect();
            writeln!(out, "{}", values.join("\t"))?;
        }
    }
    Ok(())
}

pub(in crate::report) fn end(
    out: &mut impl Write,
    table: &TableFormat,
    totals: &Totals,
) -> io::Result<()> {
    if table.is_commented {
        writeln!(out, "# FASTA processed {} queries", totals.queries)?;
    }
    Ok(())
}
