//! Multiple alignments: aligned FASTA, A2M, A3M, PIR, Clustal and Stockholm.

use std::path::Path;

use super::lines::MIN_FRAGMENT;
use super::prose::is_prose;
use super::{Source, pir};
use crate::error::{Error, Result};
use crate::sequence::{Code, PAD, code};

/// Programs that put their own name where Clustal's title has `CLUSTAL`.
const CLUSTAL_WRITERS: [&str; 4] = ["MUSCLE", "PROBCONS", "MSAPROBS", "Kalign"];

/// Rows in which HH-suite keeps secondary structure and solvent accessibility.
const ANNOTATION_ROWS: [&str; 6] =
    ["ss_pred", "ss_conf", "ss_dssp", "sa_dssp", "aa_pred", "aa_dssp"];

/// A multiple alignment, reduced to the columns in which its first sequence has a residue.
pub(crate) struct Msa {
    pub title: String,
    pub query: Vec<u8>,
    /// What each other sequence has at the query's residues; [`PAD`] for a gap.
    pub others: Vec<Vec<Code>>,
}

/// One sequence of an alignment.
struct Row<'a> {
    title: &'a str,
    first_line: u64,
    /// Letters in the file's case, and the gaps `-` and `.`.
    columns: Vec<u8>,
}

pub(crate) fn read(path: &Path) -> Result<Msa> {
    let source = if path == Path::new("-") { Source::stdin() } else { Source::file(path) };
    let text = crate::text::read_small_stream(path, source.open(1)?.0)?;
    let parser = Parser { path, text: &text };
    let is_stockholm = parser.lines().any(|(_, line)| line.starts_with("# STOCKHOLM"));
    let is_fasta = !is_stockholm && parser.lines().any(|(_, line)| line.starts_with('>'));
    let mut rows =
        if is_fasta { parser.fasta_rows()? } else { parser.interleaved_rows(is_stockholm)? };
    if is_fasta && is_a3m(&rows) {
        align_insertions(&mut rows);
    }
    parser.reduce_to_query(&rows)
}

struct Parser<'a> {
    path: &'a Path,
    text: &'a str,
}

impl<'a> Parser<'a> {
    fn error(&self, line: u64, cause: impl std::fmt::Display) -> Error {
        Error::input(self.path.display(), cause).at_line(line)
    }

    /// Each line and its number. MMseqs2 ends an alignment with a zero byte, and `cat` can leave a
    /// byte-order mark at the start of a line: both are trimmed, as blanks are.
    fn lines(&self) -> impl Iterator<Item = (u64, &'a str)> + use<'a> {
        let is_padding = |c: char| c.is_whitespace() || matches!(c, '\0' | '\u{1a}' | '\u{feff}');
        (1..).zip(self.text.lines().map(move |line| line.trim_matches(is_padding)))
    }

    /// The rows of a format that gives each sequence whole, after a `>` line.
    fn fasta_rows(&self) -> Result<Vec<Row<'a>>> {
        let lines: Vec<_> = self.lines().collect();
        let records = lines.chunk_by(|_, (_, next)| !next.starts_with('>'));
        let mut rows = Vec::new();
        for record in records.filter(|record| record[0].1.starts_with('>')) {
            let (first_line, header) = record[0];
            let is_pir = pir::has_marker(header.as_bytes()) && {
                let lines: Vec<_> = record.iter().map(|&(_, line)| line).collect();
                pir::starts_record(lines.join("\n").as_bytes())
            };
            let title = header[if is_pir { pir::MARKER } else { 1 }..].trim();
            if title.split_whitespace().next().is_some_and(|id| ANNOTATION_ROWS.contains(&id)) {
                continue;
            }
            let mut row = Row { title, first_line, columns: Vec::new() };
            for &(number, line) in record.iter().skip(if is_pir { 2 } else { 1 }) {
                if is_blank_or_comment(line) || (is_pir && pir::is_annotation(line.as_bytes())) {
                    continue;
                }
                if line.len() < MIN_FRAGMENT && is_prose(line, &row.columns) {
                    return Err(self.error(number, "this line is text, not aligned residues"));
                }
                self.add_columns(&mut row, number, line)?;
            }
            rows.push(row);
        }
        Ok(rows)
    }

    /// The rows of Clustal or Stockholm, where a line has a name and some of that row's columns.
    fn interleaved_rows(&self, is_stockholm: bool) -> Result<Vec<Row<'a>>> {
        let mut rows: Vec<Row> = Vec::new();
        let mut row_of_name = ahash::AHashMap::new();
        let mut is_closed = false;
        for (number, line) in self.lines() {
            let is_title =
                line.starts_with("# STOCKHOLM") || (!is_stockholm && is_clustal_title(line));
            if !is_title && (is_blank_or_comment(line) || is_conservation_line(line)) {
                continue;
            }
            if is_title && rows.is_empty() {
                continue;
            }
            if is_closed || (is_title && !is_stockholm) {
                return Err(
                    self.error(number, "a second alignment starts here, and a search takes one")
                );
            }
            if is_title {
                return Err(
                    self.error(number, "the alignment above is cut short: it has no closing //")
                );
            }
            if line.starts_with("//") {
                is_closed = true;
                continue;
            }
            let Some((name, columns)) = line.split_once(char::is_whitespace) else {
                return Err(self.error(number, "expected a name and its aligned residues").help(
                    "a multiple alignment is aligned FASTA, A2M, A3M, PIR, Clustal or Stockholm",
                ));
            };
            let place = *row_of_name.entry(name).or_insert(rows.len());
            if place == rows.len() {
                rows.push(Row { title: name, first_line: number, columns: Vec::new() });
            }
            self.add_columns(&mut rows[place], number, columns)?;
        }
        if is_stockholm && !is_closed {
            let last_line = self.lines().count() as u64;
            return Err(self.error(last_line, "the alignment is cut short: it has no closing //"));
        }
        Ok(rows)
    }

    fn add_columns(&self, row: &mut Row, line: u64, columns: &str) -> Result<()> {
        for column in columns.chars().filter(|c| !c.is_whitespace() && !c.is_ascii_digit()) {
            row.columns.push(match column {
                '-' | '~' | '*' => b'-',
                '.' | 'A'..='Z' | 'a'..='z' => column as u8,
                _ => {
                    return Err(
                        self.error(line, format_args!("{column:?} is not an amino acid or a gap"))
                    );
                }
            });
        }
        Ok(())
    }

    fn reduce_to_query(&self, rows: &[Row]) -> Result<Msa> {
        let has_residues = |row: &&Row| row.columns.iter().any(u8::is_ascii_alphabetic);
        let Some(first) = rows.first().filter(has_residues) else {
            return Err(self.error(1, "the alignment has no first sequence to be the query"));
        };
        if let Some(row) = rows.iter().find(|row| row.columns.len() != first.columns.len()) {
            let cause = format!(
                "{} has {} columns, but the first sequence has {}",
                row.title,
                row.columns.len(),
                first.columns.len()
            );
            return Err(self.error(row.first_line, cause).help(
                "the sequences must be aligned; in A3M, each has the same number of capitals and dashes",
            ));
        }
        let at_query = |row: &Row| -> Vec<u8> {
            let pairs = row.columns.iter().zip(&first.columns);
            let kept = pairs.filter(|(_, query)| query.is_ascii_alphabetic());
            kept.map(|(column, _)| column.to_ascii_uppercase()).collect()
        };
        let encode = |column: u8| if column.is_ascii_alphabetic() { code(column) } else { PAD };
        let others = rows[1..].iter().map(|row| at_query(row).into_iter().map(encode).collect());
        Ok(Msa { title: first.title.into(), query: at_query(first), others: others.collect() })
    }
}

fn is_blank_or_comment(line: &str) -> bool {
    line.is_empty() || line.starts_with(['#', ';'])
}

/// Whether `line` has only Clustal's marks for conserved columns, or the numbers of a ruler.
fn is_conservation_line(line: &str) -> bool {
    line.chars().all(|c| c.is_whitespace() || "*:.|+".contains(c))
        || line.chars().all(|c| c.is_whitespace() || c.is_ascii_digit())
}

fn is_clustal_title(line: &str) -> bool {
    let program = line.split_whitespace().next().unwrap_or_default();
    let is_clustal = program
        .strip_prefix("CLUSTAL")
        .is_some_and(|version| version.chars().all(|c| c.is_ascii_digit() || "WXO.()".contains(c)));
    is_clustal
        || CLUSTAL_WRITERS.contains(&program)
        || line.contains(" multiple sequence alignment")
}

/// In A2M and A3M, capitals and `-` are match columns; lower case and `.` are insertions.
fn is_match_column(column: u8) -> bool {
    column.is_ascii_uppercase() || column == b'-'
}

/// Whether the rows differ in length only by their insertions, as in A3M, and in A2M without dots.
fn is_a3m(rows: &[Row]) -> bool {
    let matches = |row: &Row| row.columns.iter().filter(|&&column| is_match_column(column)).count();
    let Some(first) = rows.first() else { return false };
    let expected = matches(first);
    expected > 0
        && rows.iter().any(|row| row.columns.len() != first.columns.len())
        && rows.iter().all(|row| matches(row) == expected)
}

/// Gives every row of an A3M alignment the columns of the first. Insertions are not aligned with
/// each other, so the other rows lose their own, and get gaps where the first row has one.
fn align_insertions(rows: &mut [Row]) {
    let Some((first, others)) = rows.split_first_mut() else { return };
    for row in others {
        let mut matches = row.columns.iter().copied().filter(|&column| is_match_column(column));
        let aligned = first.columns.iter().map(|&column| {
            if is_match_column(column) { matches.next().unwrap_or(b'-') } else { b'-' }
        });
        row.columns = aligned.collect();
    }
}
