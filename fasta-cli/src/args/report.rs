//! Options that say how results are written.

use std::io::IsTerminal;
use std::path::PathBuf;

use fasta_core::{Error, Format, Result, Style};

/// A format and its file. Without one it goes to standard output.
pub type Destination = (Format, Option<PathBuf>);

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct ReportArgs {
    /// Output format: summary, 0 (fasta36's report), 8 (a table), json, html, xml, sam, bed, gff, fasta, a3m, afa, sto, ... [default: summary on a terminal, else 0]
    ///
    /// fasta has the subjects' matched stretches; a3m, afa and sto have the hits aligned on the query.
    /// fasta36's are 0, 1, 2, 3, 8, 8C, 8CB, 8CC, 8CBl, 8CCl, 9, 9c, 9C, 9i, 10, B and BB.
    /// 8 has BLAST's columns, but marks DNA's reverse strand on the query; --columns std marks it on
    /// the subject, as BLAST does. -m "F8 hits.tsv" writes a further format to a file of its own.
    #[arg(short = 'm', long, value_name = "CODE")]
    format: Vec<String>,
    /// Tab-separated rows of these columns, such as qseqid,sseqid,evalue,cigar
    #[arg(long, value_name = "NAMES", long_help = columns_help())]
    columns: Option<String>,
    /// Start a table with a row of its columns' names
    #[arg(long)]
    header: bool,
    /// Write the queries that have no hit to this file, as FASTA
    #[arg(long, value_name = "FILE")]
    no_hits: Option<PathBuf>,
    /// Write results to this file
    #[arg(short = 'O', long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Most subjects whose alignments are shown
    #[arg(short = 'd', long, value_name = "N")]
    pub max_alignments: Option<usize>,
    /// Columns in a line of an alignment
    #[arg(short = 'w', long, value_name = "N", default_value = "60", value_parser = clap::value_parser!(u16).range(1..=60_000))]
    pub width: u16,
    /// Characters of the names beside an alignment
    #[arg(short = 'C', long, value_name = "N", default_value = "6")]
    name_width: u8,
    /// Show whole titles above alignments
    #[arg(short = 'L', long)]
    long_titles: bool,
}

fn columns_help() -> String {
    let names: Vec<_> = Format::column_names().collect();
    format!(
        "Tab-separated rows of these columns, such as qseqid,sseqid,evalue,cigar. With -m 8C, comments come too\n\n\
         std stands for BLAST's twelve. The names are {}.",
        names.join(", ")
    )
}

/// The width of the terminal, or what `COLUMNS` says.
fn line_width() -> Option<usize> {
    let of_terminal = || Some(terminal_size::terminal_size_of(std::io::stdout())?.0.0.into());
    std::env::var("COLUMNS").ok().and_then(|width| width.parse().ok()).or_else(of_terminal)
}

/// The extensions of files that are seldom meant for the readable report, with the formats for them.
const EXTENSIONS: [(&str, &str); 16] = [
    ("html", "html"),
    ("htm", "html"),
    ("tsv", "8"),
    ("m8", "8"),
    ("json", "json"),
    ("jsonl", "json"),
    ("xml", "xml"),
    ("sam", "sam"),
    ("bed", "bed"),
    ("gff", "gff"),
    ("gff3", "gff"),
    ("a3m", "a3m"),
    ("afa", "afa"),
    ("sto", "sto"),
    ("fa", "fasta"),
    ("fasta", "fasta"),
];

impl ReportArgs {
    /// A hint, if the output's name suggests a format and none is given.
    pub fn hint(&self) -> Option<String> {
        let path =
            self.output.as_ref().filter(|_| self.format.is_empty() && self.columns.is_none())?;
        let (_, code) = EXTENSIONS
            .iter()
            .find(|(known, _)| path.extension().is_some_and(|own| own == *known))?;
        Some(format!(
            "{} gets the readable report; add -m {code} for what its name suggests",
            path.display()
        ))
    }

    /// The main output, and then those of `-m F`. If no format is named, a terminal gets the summary
    /// provided that the command `may_summarise`.
    pub fn destinations(&self, may_summarise: bool) -> Result<Vec<Destination>> {
        let (filed, mut main): (Vec<_>, Vec<_>) =
            self.format.iter().map(|code| code.trim()).partition(|code| code.starts_with('F'));
        let is_for_terminal = self.output.is_none() && std::io::stdout().is_terminal();
        if may_summarise && is_for_terminal && main.is_empty() && self.columns.is_none() {
            main.push("summary");
        }
        let of_codes = |codes: &[&str]| {
            let codes: Vec<_> = codes.iter().flat_map(|codes| codes.split(',')).collect();
            // Once each code is known to be good, only their combination can be at fault.
            codes.iter().try_for_each(|code| Format::from_codes(&[code]).map(drop))?;
            Format::from_codes(&codes).map_err(|error| {
                error.help("-m \"F8 hits.tsv\" sends a format to a file of its own")
            })
        };
        let format = match &self.columns {
            Some(_) if main.iter().any(|&code| !matches!(code, "8" | "8C")) => {
                return Err(Error::usage(format_args!(
                    "--columns is a format of its own, and cannot go with -m {}",
                    main.join(",")
                )));
            }
            Some(names) if main.contains(&"8C") => Format::from_columns(names)?.with_comments(),
            Some(names) => Format::from_columns(names)?,
            None => of_codes(&main)?,
        };
        let filed = filed.into_iter().map(|code| match code[1..].split_once(' ') {
            Some((codes, file)) => Ok((of_codes(&[codes])?, Some(file.trim().into()))),
            None => Err(Error::usage(format_args!("-m {code} names no file"))
                .help("write it in quotes, as -m \"F8 hits.tsv\"")),
        });
        let mut all: Vec<_> =
            [Ok((format, self.output.clone()))].into_iter().chain(filed).collect::<Result<_>>()?;
        if self.header {
            let tables = all.iter_mut().filter_map(|(format, _)| {
                format.clone().with_header().map(|table| *format = table)
            });
            if tables.count() == 0 {
                return Err(Error::usage("--header is for tables").help("add -m 8 or --columns"));
            }
        }
        all.extend(self.no_hits.clone().map(|path| (Format::queries_without_hits(), Some(path))));
        Ok(all)
    }

    /// Whether any option is given that says how the results look.
    pub fn shapes_output(&self) -> bool {
        let is_plain = (self.max_alignments, self.width, self.name_width, self.long_titles)
            == (None, 60, 6, false);
        !self.format.is_empty()
            || self.columns.is_some()
            || self.header
            || self.no_hits.is_some()
            || !is_plain
    }

    pub fn style(&self) -> Style {
        let mut style = Style::default();
        style.command = crate::invocation::words()
            .iter()
            .map(|arg| arg.to_string_lossy().into_owned())
            .collect::<Vec<_>>()
            .join(" ");
        style.max_alignments = self.max_alignments.unwrap_or(usize::MAX);
        style.width = self.width.into();
        style.line_width = line_width().unwrap_or(style.line_width);
        style.name_width = self.name_width.into();
        style.whole_titles = self.long_titles;
        style
    }
}
