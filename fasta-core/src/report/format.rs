//! Output formats by their codes.

use super::encoding::Code;
use super::sequences::multiple::Multiple;
use super::sequences::records;
use super::tables::tabular::TableFormat;
use super::tables::{columns, features};
use crate::error::{Error, Result};
use crate::options::Kind;
use crate::results::QueryResult;

/// The format of a [`Report`](crate::Report).
#[derive(Clone, Debug)]
pub struct Format(pub(super) Layout);

#[derive(Clone, Debug)]
pub(super) enum Layout {
    Readable(Readable),
    /// `summary`: a line for each hit.
    Overview,
    Table(TableFormat),
    Blast,
    Json,
    Sam,
    Html,
    Xml,
    Bed,
    Gff,
    Multiple(Multiple),
    /// The matched stretches of the subjects.
    Matches,
    QueriesWithoutHits,
    Scores,
    Profile,
}

/// The two halves of fasta36's report, which codes choose apart.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Readable {
    pub summary: Summary,
    pub display: Display,
}

/// What the list of best scores has beyond them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Summary {
    #[default]
    Plain,
    Identity,
    Coordinates(Option<Code>),
}

/// How an alignment is shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Display {
    /// `:` and `.` between the rows.
    #[default]
    Matches,
    /// `x` and `X` between the rows.
    Changes,
    /// Dots in the subject for the query's residues.
    Dots,
    /// Each row as a record of its own.
    Records,
    Keyed,
    Blast,
}

impl Format {
    /// The format of one or more codes: `summary`, `json`, `sam`, `html`, `xml`, `bed`, `gff`, `fasta`, `a3m`,
    /// `afa`, `sto`, or fasta36's, such as `0` for the
    /// readable report, `8C` for a table with comments, or `9c` with `10`.
    pub fn from_codes(codes: &[&str]) -> Result<Self> {
        let mut readable = Readable::default();
        let mut whole = None;
        for &code in codes {
            match code {
                "0" => readable.display = Display::Matches,
                "1" => readable.display = Display::Changes,
                "2" => readable.display = Display::Dots,
                "3" => readable.display = Display::Records,
                "10" => readable.display = Display::Keyed,
                "B" => readable.display = Display::Blast,
                "9" => readable.summary = Summary::Coordinates(None),
                "9i" | "9I" => readable.summary = Summary::Identity,
                "9c" => readable.summary = Summary::Coordinates(Some(Code::Short)),
                "9C" => readable.summary = Summary::Coordinates(Some(Code::Cigar)),
                "9d" => readable.summary = Summary::Coordinates(Some(Code::ShortWithMismatches)),
                "9D" => readable.summary = Summary::Coordinates(Some(Code::CigarWithMismatches)),
                "9B" => readable.summary = Summary::Coordinates(Some(Code::Btop)),
                "BB" => whole = Some(Layout::Blast),
                "summary" => whole = Some(Layout::Overview),
                "json" => whole = Some(Layout::Json),
                "sam" => whole = Some(Layout::Sam),
                "xml" => whole = Some(Layout::Xml),
                "bed" => whole = Some(Layout::Bed),
                "gff" => whole = Some(Layout::Gff),
                "fasta" => whole = Some(Layout::Matches),
                "a3m" => whole = Some(Layout::Multiple(Multiple::A3m)),
                "afa" => whole = Some(Layout::Multiple(Multiple::AlignedFasta)),
                "sto" => whole = Some(Layout::Multiple(Multiple::Stockholm)),
                "html" => whole = Some(Layout::Html),
                _ => whole = Some(Layout::Table(table(code).ok_or_else(|| unknown(code))?)),
            }
        }
        let is_alike =
            |code: &&str| *code == codes[0] || (code.starts_with('8') && codes[0].starts_with('8'));
        if whole.is_some() && !codes.iter().all(is_alike) {
            return Err(Error::usage(format_args!(
                "the formats {} cannot share one output",
                codes.join(" and ")
            )));
        }
        Ok(Self(whole.unwrap_or(Layout::Readable(readable))))
    }

    /// Tab-separated rows of the named columns, such as `qseqid,sseqid,evalue`.
    pub fn from_columns(names: &str) -> Result<Self> {
        Ok(Self(Layout::Table(TableFormat {
            columns: columns::parse(names)?,
            is_commented: false,
            has_header: false,
            is_fasta36s: false,
        })))
    }

    /// The names that [`Self::from_columns`] knows.
    pub fn column_names() -> impl Iterator<Item = &'static str> {
        columns::names()
    }

    /// A table with the comment lines of `8C` before each query. Any other format stays as it is.
    pub fn with_comments(mut self) -> Self {
        if let Layout::Table(table) = &mut self.0 {
            table.is_commented = true;
        }
        self
    }

    /// A table whose first row has the names of its columns. None if the format is not a table.
    pub fn with_header(mut self) -> Option<Self> {
        let Layout::Table(table) = &mut self.0 else { return None };
        table.has_header = true;
        Some(self)
    }

    /// The queries that have no hit, as FASTA.
    pub fn queries_without_hits() -> Self {
        Self(Layout::QueriesWithoutHits)
    }

    /// Whether it shows the subjects' matched stretches, for which [`flank`](crate::Options::flank)
    /// should be set.
    pub fn has_matched_stretches(&self) -> bool {
        matches!(self.0, Layout::Matches)
    }

    /// A line for every subject, with its score. It needs [`all_scores`](crate::Options::all_scores).
    pub fn scores() -> Self {
        Self(Layout::Scores)
    }

    /// The profile of the last round. It needs [`keep_profile`](crate::Options::keep_profile).
    pub fn profile() -> Self {
        Self(Layout::Profile)
    }

    /// Whether it shows `init1`, `initn` or `opt`.
    pub fn has_stage_scores(&self) -> bool {
        use Layout::{Html, Json, Readable, Scores, Table};
        matches!(self.0, Readable(_) | Table(_) | Json | Html | Scores)
            && self.has_any(&["init1", "initn", "opt"])
    }

    /// Whether it needs the residues of alignments.
    #[doc(hidden)]
    pub fn has_rows(&self) -> bool {
        self.has_any(&["qseq", "sseq", "btop", "B"])
    }

    /// Whether it shows E-values or bit scores.
    pub fn has_significance(&self) -> bool {
        self.has_any(&["evalue", "log10evalue", "bitscore"])
    }

    /// Whether it can hold only alignments of DNA with DNA.
    pub fn is_for_dna(&self) -> bool {
        matches!(self.0, Layout::Sam)
    }

    /// Refuses a result that this format cannot hold.
    pub fn check(&self, result: &QueryResult) -> Result<()> {
        let kind = result.parameters.kind;
        let refuse = |cause: &str| Err(Error::usage(cause));
        match self.0 {
            Layout::Sam | Layout::Multiple(_) if result.parameters.method.set_kind().is_some() => {
                refuse("this format needs one query sequence, and not a set of pieces")
            }
            Layout::Sam if kind == Kind::Dna && result.bases.len() != result.query.len => {
                refuse("SAM needs the query's bases, which these parts lack")
            }
            Layout::Sam => kind.check_for_sam(),
            Layout::Multiple(_) if kind.translates()[0] => {
                Err(kind
                    .unsupported("an alignment on the query needs a query that is not translated"))
            }
            _ if self.holds_one_query() && result.query.number > 0 => Err(Error::several_queries()),
            Layout::Multiple(_) | Layout::QueriesWithoutHits
                if result.bases.len() != result.query.len =>
            {
                refuse(
                    "this format needs the query's residues, which these parts are too old to have",
                )
            }
            Layout::Matches if !records::has_matches(result) => {
                refuse("the bases of a translated library are kept only if the search sets `flank`")
            }
            Layout::Xml if result.alignments().any(|(_, one)| one.significance.is_none()) => {
                refuse("BLAST's XML needs E-values, and this search has none")
            }
            Layout::Xml
                if result.query.offset < 0
                    || result.hits.iter().any(|hit| hit.subject.offset < 0) =>
            {
                refuse("BLAST's XML has no place for positions below 1")
            }
            Layout::Bed | Layout::Gff if !features::are_numbered_from_one(result) => {
                refuse("BED and GFF have no place for positions below 1")
            }
            _ => Ok(()),
        }
    }

    /// Whether a report can have only one query.
    #[doc(hidden)]
    pub fn holds_one_query(&self) -> bool {
        matches!(self.0, Layout::Multiple(Multiple::A3m | Multiple::AlignedFasta))
    }

    /// The usual extension of its files.
    #[doc(hidden)]
    pub fn extension(&self) -> &'static str {
        match self.0 {
            Layout::Readable(_) | Layout::Overview | Layout::Blast => "txt",
            Layout::Table(_) | Layout::Scores => "tsv",
            Layout::Json => "json",
            Layout::Sam => "sam",
            Layout::Html => "html",
            Layout::Xml => "xml",
            Layout::Bed => "bed",
            Layout::Gff => "gff3",
            Layout::Multiple(Multiple::A3m) => "a3m",
            Layout::Multiple(Multiple::AlignedFasta) => "afa",
            Layout::Multiple(Multiple::Stockholm) => "sto",
            Layout::Matches | Layout::QueriesWithoutHits => "fa",
            Layout::Profile => "pssm",
        }
    }

    /// Whether it has a place for the histogram.
    pub fn has_histogram(&self) -> bool {
        matches!(self.0, Layout::Readable(_) | Layout::Json)
    }

    /// Whether it shows what [`Annotations`](crate::Annotations) add to a result.
    pub fn has_annotations(&self) -> bool {
        match &self.0 {
            Layout::Readable(Readable { summary, display }) => {
                matches!(summary, Summary::Identity | Summary::Coordinates(Some(_)))
                    || matches!(display, Display::Matches | Display::Changes | Display::Dots)
            }
            Layout::Table(table) => table.has_code(),
            layout => matches!(layout, Layout::Json | Layout::Html),
        }
    }

    fn has_any(&self, columns: &[&str]) -> bool {
        match &self.0 {
            Layout::Table(table) => {
                table.columns.iter().any(|column| columns.contains(&column.name))
            }
            _ => true,
        }
    }
}

/// `8`, then `C` for comments or `X` for none, then an encoding, `l` for lengths and `s` for
/// similarity.
fn table(code: &str) -> Option<TableFormat> {
    let (is_commented, rest) = match code.strip_prefix('8')?.split_at_checked(1) {
        None if code == "8" => (false, ""),
        Some(("X" | "c", rest)) => (false, rest),
        // In fasta36 this is plain 8 too.
        Some(("B", _)) => (false, ""),
        Some(("C", rest)) => (true, rest),
        _ => return None,
    };
    let (encoding, rest) = rest.split_at_checked(1).unwrap_or(("", rest));
    let coded = columns::CODED.iter().find(|column| column.name == encoding);
    if coded.is_none() != encoding.is_empty() || rest.contains(|letter| !"lLs".contains(letter)) {
        return None;
    }
    let ids = if rest.contains(['l', 'L']) { "qseqid qlen sseqid slen" } else { "qseqid sseqid" };
    let shares = if rest.contains('s') { "pident psim" } else { "pident" };
    let mut columns = columns::parse(&format!(
        "{ids} {shares} length mismatch gapopen qstart qend sstart send evalue bitscore"
    ))
    .ok()?;
    columns.extend(coded);
    Some(TableFormat { columns, is_commented, has_header: false, is_fasta36s: true })
}

fn unknown(code: &str) -> Error {
    let cause = match code {
        "4" | "5" | "6" | "11" | "A" => format!("fasta36's format {code} is not supported"),
        _ => format!("there is no output format \"{code}\""),
    };
    let help = match code {
        "5" => "BLAST's XML is xml here",
        "6" => "BLAST's table is 8 here",
        "7" => "BLAST's table with comments is 8C here",
        _ => {
            "the formats are summary, 0, 1, 2, 3, 8, 8C, 8CB, 8CC, 8CBl, 8CCl, 9, 9c, 9C, 9i, 10, B, BB, json, sam, html, xml, bed, gff, fasta, a3m, afa and sto"
        }
    };
    Error::usage(cause).help(help)
}
