//! BLAST's tabular format, plain (`-m 8`) or with comment lines (`-m 8C`).

use std::io::{self, Write};

use super::columns::{CODED, Column, Row};
use crate::annotations::overlaps;
use crate::error::printable;
use crate::report::annotations;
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

impl TableFormat {
    /// Whether its last column is one of fasta36's codes, which annotations follow.
    pub fn has_code(&self) -> bool {
        let last = self.columns.last().map(|column| column.name);
        CODED.iter().any(|column| Some(column.name) == last)
    }

    pub fn headings(&self) -> Vec<&'static str> {
        self.columns.iter().map(|column| column.heading).collect()
    }

    fn is_annotated(&self, result: &QueryResult) -> bool {
        self.has_code() && result.features.is_some()
    }
}

pub(in crate::report) fn header(
    out: &mut impl Write,
    table: &TableFormat,
    result: &QueryResult,
) -> io::Result<()> {
    let names = table.columns.iter().map(|column| {
        if column.heading == "aln_code" {
            "aln_code"
        } else if column.name == "B" {
            "btop"
        } else {
            column.name
        }
    });
    let names = names.chain(table.is_annotated(result).then_some("annotations"));
    writeln!(out, "{}", names.collect::<Vec<_>>().join("\t"))
}

/// The comment lines that follow the query's.
pub(in crate::report) fn comments(
    out: &mut impl Write,
    database: &str,
    headings: Vec<&str>,
    hits: usize,
) -> io::Result<()> {
    writeln!(out, "# Database: {}", printable(database))?;
    if hits > 0 {
        writeln!(out, "# Fields: {}", headings.join(", "))?;
    }
    writeln!(out, "# {hits} hits found")
}

pub(in crate::report) fn query(
    out: &mut impl Write,
    result: &QueryResult,
    table: &TableFormat,
    style: &Style,
) -> io::Result<()> {
    if let Some(blast) = style.blast.as_ref().filter(|_| table.is_commented) {
        writeln!(out, "# {}\n# Query: {}", blast.banner(), result.query.title)?;
        comments(out, &blast.database(), table.headings(), result.alignment_count())?;
    } else if table.is_commented {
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
        let mut headings = table.headings();
        headings.extend(table.is_annotated(result).then_some("annotations"));
        comments(out, &result.library_file, headings, result.alignment_count())?;
    }
    let separator =
        if style.blast.as_ref().is_some_and(|blast| blast.has_commas) { "," } else { "\t" };
    for hit in result.each_hit() {
        let hit = &*hit?;
        for alignment in &hit.alignments {
            let alignment =
                if table.is_fasta36s { &*alignment.with_query_turned() } else { alignment };
            let row = Row { query: &result.query, hit, alignment };
            let value = |column: &&Column| match &style.blast {
                Some(blast) => blast.value(column, &row, result.parameters.kind),
                None => (column.value)(&row),
            };
            let mut values: Vec<_> = table.columns.iter().map(value).collect();
            if table.is_annotated(result) {
                values.push(annotations::code(&overlaps(result, &hit.subject, alignment)));
            }
            writeln!(out, "{}", values.join(separator))?;
        }
    }
    Ok(())
}

pub(in crate::report) fn end(
    out: &mut impl Write,
    table: &TableFormat,
    totals: &Totals,
    program: impl std::fmt::Display,
) -> io::Result<()> {
    if table.is_commented {
        writeln!(out, "# {program} processed {} queries", totals.queries)?;
    }
    Ok(())
}
