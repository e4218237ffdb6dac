//! BLAST's tasks, the scoring of each, and the scale of its bit scores.

use std::collections::BTreeMap;

use fasta_core::{Error, Result};

use super::flags::Setting;

/// The scorings that BLAST has statistics for, with its lambda and K for each. A matrix's first row
/// has its default gap costs.
const SCALES: &str = include_str!("scales.tsv");

pub struct Task {
    pub name: &'static str,
    /// A matrix, or the scores of a match and a mismatch.
    scores: &'static str,
    /// The costs of opening and extending a gap, if they are not the matrix's.
    gaps: Option<[i32; 2]>,
    pub evalue: &'static str,
    pub is_fast: bool,
}

const fn task(
    name: &'static str,
    scores: &'static str,
    gaps: Option<[i32; 2]>,
    is_fast: bool,
) -> Task {
    Task { name, scores, gaps, evalue: "10", is_fast }
}

/// Each program with its tasks. The first is its default.
pub const PROGRAMS: [(&str, &[Task]); 6] = [
    (
        "blastp",
        &[
            task("blastp", "BLOSUM62", None, false),
            task("blastp-fast", "BLOSUM62", None, true),
            Task { evalue: "20000", ..task("blastp-short", "PAM30", None, false) },
        ],
    ),
    (
        "blastn",
        &[
            task("megablast", "1/-2", Some([0, 0]), true),
            task("dc-megablast", "2/-3", Some([5, 2]), true),
            task("blastn", "2/-3", Some([5, 2]), false),
            Task { evalue: "1000", ..task("blastn-short", "1/-3", Some([5, 2]), false) },
        ],
    ),
    (
        "blastx",
        &[task("blastx", "BLOSUM62", None, false), task("blastx-fast", "BLOSUM62", None, true)],
    ),
    (
        "tblastn",
        &[task("tblastn", "BLOSUM62", None, false), task("tblastn-fast", "BLOSUM62", None, true)],
    ),
    ("tblastx", &[task("tblastx", "BLOSUM62", None, false)]),
    ("psiblast", &[task("psiblast", "BLOSUM62", None, false)]),
];

/// A scoring of BLAST's, in our terms.
pub struct Scoring {
    /// The flags that ask for it.
    pub words: Vec<String>,
    /// What the scores were multiplied by, to make the cost of a gap a whole number.
    pub factor: i32,
    /// Lambda and K, if BLAST has them in a table.
    pub scale: Option<[f64; 2]>,
}

/// A flag's value as a whole number that is small enough to compute with.
fn number(value: &str) -> Result<i32> {
    let parsed = value.parse::<i16>().map(i32::from);
    parsed.map_err(|_| {
        Error::usage(format_args!(
            "the score or cost \"{}\" is not a small whole number",
            fasta_core::printable(value)
        ))
    })
}

impl Scoring {
    pub fn new(
        task: &Task,
        settings: &BTreeMap<Setting, String>,
        is_ungapped: bool,
    ) -> Result<Self> {
        let given =
            |setting, usual: i32| settings.get(&setting).map_or(Ok(usual), |value| number(value));
        let identity = match task.scores.split_once('/') {
            Some((reward, penalty)) => Some([
                given(Setting::Reward, number(reward)?)?,
                given(Setting::Penalty, number(penalty)?)?,
            ]),
            None => None,
        };
        let name = match identity {
            Some([reward, penalty]) => format!("{reward}/{penalty}"),
            None => {
                settings.get(&Setting::Matrix).map_or(task.scores, String::as_str).to_uppercase()
            }
        };
        let rows = SCALES.lines().filter_map(|line| line.strip_prefix(&name)?.strip_prefix('\t'));
        let rows: Vec<Vec<f64>> =
            rows.map(|row| row.split('\t').flat_map(str::parse).collect()).collect();
        let of_matrix = rows.first().map(|row| [row[0] as i32, row[1] as i32]);
        let usual = task.gaps.or(of_matrix).ok_or_else(|| {
            Error::usage(format_args!("BLAST has no matrix {}", fasta_core::printable(&name)))
        })?;
        let [open, extend] =
            [given(Setting::GapOpen, usual[0])?, given(Setting::GapExtend, usual[1])?];
        let row = rows.iter().find(|row| !is_ungapped && row[..2] == [open, extend].map(f64::from));
        let scale = row.map(|row| [row[2], row[3]]);
        let (scores, gaps, factor) = match identity {
            // In megablast, each base of a gap costs half a match and a mismatch.
            Some([reward, penalty]) if [open, extend] == [0, 0] && !is_ungapped => {
                let factor = 1 + reward.rem_euclid(2);
                let scores = format!("-r +{}/{}", factor * reward, factor * penalty);
                (scores, [0, factor * reward / 2 - factor * penalty], factor)
            }
            Some(_) => (format!("-r +{name}"), [open, extend], 1),
            None => (format!("-s {name}"), [open, extend], 1),
        };
        let gaps =
            if is_ungapped { String::new() } else { format!("-f {} -g {}", gaps[0], gaps[1]) };
        let words = format!("{scores} {gaps}").split_whitespace().map(String::from).collect();
        Ok(Self { words, factor, scale })
    }
}
