//! How reports differ when the command stands in for BLAST+: its ids, its bit scores and its digits.

use super::number::{self, percent};
use super::tables::columns::{Column, Row};
use crate::options::Kind;
use crate::results::Alignment;
use crate::results::mark::IDENTICAL;
use crate::sequence::{Accession, Label};

/// The version of BLAST+ whose flags and formats are followed.
pub const BLAST_VERSION: &str = "2.12.0+";

/// What BLAST's reports say about a search, and a result does not hold.
#[derive(Clone, Debug)]
pub struct BlastStyle {
    /// The program, such as `blastp`.
    pub program: &'static str,
    /// The library, as the command line has it.
    pub database: String,
    /// Where the subjects' ids come from.
    pub ids: SubjectIds,
    /// Lambda and K as BLAST has them for this scoring. Without them the bit scores are our own.
    pub scale: Option<[f64; 2]>,
    /// What the scores were multiplied by, to make the cost of a gap a whole number.
    pub factor: i32,
    /// The most subjects in the list of the pairwise report.
    pub max_descriptions: usize,
    /// Whether a table has commas and not tabs.
    pub has_commas: bool,
}

/// Where BLAST takes the subjects' ids from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SubjectIds {
    /// The headers of the file that `-subject` names.
    File,
    /// The headers of a database.
    Unparsed,
    /// A database that was made with `-parse_seqids`.
    Parsed,
}

impl BlastStyle {
    /// The program and its version, as a report starts.
    pub(super) fn banner(&self) -> String {
        format!("{} {BLAST_VERSION}", self.program.to_uppercase())
    }

    pub(super) fn database(&self) -> String {
        match self.ids {
            SubjectIds::File => format!("User specified sequence set (Input: {})", self.database),
            _ => self.database.clone(),
        }
    }

    pub(super) fn score(&self, alignment: &Alignment) -> i32 {
        alignment.score / self.factor
    }

    pub(super) fn bits(&self, alignment: &Alignment) -> f64 {
        let of_scale = |[lambda, k]: [f64; 2]| {
            (lambda * f64::from(self.score(alignment)) - libm::log(k)) / std::f64::consts::LN_2
        };
        self.scale.map(of_scale).or(alignment.bits()).unwrap_or_default()
    }

    /// BLAST cuts the decimals off a bit score of 100 or more.
    pub(super) fn printed_bits(&self, alignment: &Alignment) -> String {
        match self.bits(alignment) {
            bits if bits > 99_999.0 => scientific(bits, 3),
            bits if bits > 99.9 => (bits as i64).to_string(),
            bits => format!("{bits:.1}"),
        }
    }

    /// The accession with its version, or the whole id if it was not parsed.
    pub(super) fn accession(&self, subject: &Label) -> String {
        match self.ids {
            SubjectIds::Parsed => Accession::of(subject.id()).to_string(),
            _ => subject.id().into(),
        }
    }

    /// The header of a subject in the pairwise report.
    pub(super) fn title(&self, subject: &Label) -> String {
        format!("{} {}", self.accession(subject), subject.description()).trim_end().into()
    }

    /// A cell of a table.
    pub(super) fn value(&self, column: &Column, row: &Row, kind: Kind) -> String {
        let (subject, is_parsed) = (&row.hit.subject, self.ids == SubjectIds::Parsed);
        let value = match column.name {
            "qacc" | "qaccver" => row.query.id().into(),
            "sacc" | "saccver" if !is_parsed => subject.id().into(),
            "stitle" if is_parsed => without_id(subject.first_title()).into(),
            "salltitles" if is_parsed => {
                subject.titles().map(without_id).collect::<Vec<_>>().join("<>")
            }
            "sstrand" if kind != Kind::Dna => "N/A".into(),
            "pident" => percent(row.alignment.share(&[IDENTICAL]), 3),
            "evalue" => evalue(row.alignment, 2),
            "bitscore" => self.printed_bits(row.alignment),
            "score" => self.score(row.alignment).to_string(),
            _ => (column.value)(row),
        };
        match self.has_commas && value.contains([',', '"']) {
            true => format!("\"{}\"", value.replace('"', "\"\"")),
            false => value,
        }
    }
}

fn without_id(title: &str) -> &str {
    title.split_once(' ').map_or("", |(_, rest)| rest.trim_start())
}

/// As C prints it: `3.91e-06`.
fn scientific(value: f64, decimals: usize) -> String {
    let text = format!("{value:.decimals$e}");
    let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    format!("{digits}e{:+03}", exponent.parse::<i32>().unwrap_or_default())
}

/// An E-value as BLAST prints it. A small one has this many `decimals`.
pub(super) fn evalue(alignment: &Alignment, decimals: usize) -> String {
    match alignment.evalue() {
        None => number::evalue(alignment),
        Some(..1e-180) => "0.0".into(),
        Some(small @ ..0.0009) => scientific(small, decimals),
        Some(evalue) => {
            let decimals = [0.1, 1.0, 10.0].iter().filter(|&&limit| evalue < limit).count();
            format!("{evalue:.decimals$}")
        }
    }
}
