//! An alignment as it is reported: rows of text, coordinates and scores.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::side::Side;
use crate::align::{Path, ScoredPath, Step};
use crate::method::StageScores;
use crate::sequence::{Alphabet, CODES, Code, code};

/// How the two residues of a column compare.
pub(crate) mod mark {
    pub const IDENTICAL: u8 = b':';
    pub const POSITIVE: u8 = b'+';
    pub const ZERO: u8 = b'.';
    pub const NEGATIVE: u8 = b'x';
    pub const GAP: u8 = b'-';
    /// Takes the place of [`GAP`] for a residue of the subject, in an alignment that has no rows.
    pub const GAP_IN_QUERY: u8 = b'_';
    /// A residue of the subject between two peptides of a set. It is shown, but counts as no column.
    pub const BETWEEN: u8 = b' ';
}

/// One alignment of a query with a subject.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Alignment {
    pub(crate) score: i32,
    pub(crate) significance: Option<Significance>,
    pub(crate) stages: Option<StageScores>,
    pub(crate) query: Side,
    pub(crate) subject: Side,
    /// A [`mark`] for each column.
    pub(crate) marks: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Significance {
    pub bits: f64,
    /// ln of the E-value: for a library of size one, until the size is known.
    pub ln_evalue: f64,
}

impl Alignment {
    /// Writes out `path` between two texts. `score` gives the score of the pair at `(i, j)`.
    pub(crate) fn new(
        path: &Path,
        query: &[u8],
        subject: &[u8],
        alphabet: Alphabet,
        score: impl Fn(usize, usize) -> i32,
    ) -> Self {
        let mut rows: [Vec<u8>; 3] = std::array::from_fn(|_| vec![b'-'; path.steps.len()]);
        let (mut column, mut i, mut j) = (0, path.query.start, path.subject.start);
        for run in path.steps.chunk_by(|a, b| a == b) {
            let [of_query, of_subject, marks] =
                rows.each_mut().map(|row| &mut row[column..][..run.len()]);
            if run[0] != Step::Subject {
                of_query.copy_from_slice(&query[i..][..run.len()]);
            }
            if run[0] != Step::Query {
                of_subject.copy_from_slice(&subject[j..][..run.len()]);
            }
            if run[0] == Step::Pair {
                for (k, (mark, (&a, &b))) in
                    marks.iter_mut().zip(of_query.iter().zip(&*of_subject)).enumerate()
                {
                    *mark = pair_mark(alphabet, a, b, score(i + k, j + k));
                }
            }
            column += run.len();
            i += if run[0] == Step::Subject { 0 } else { run.len() };
            j += if run[0] == Step::Query { 0 } else { run.len() };
        }
        let [query, subject, marks] =
            rows.map(|row| String::from_utf8(row).expect("residues are ASCII"));
        Self::of_sides(
            path.score,
            [Side::new(path.query.clone(), query), Side::new(path.subject.clone(), subject)],
            marks,
        )
    }

    /// The marks of `path` without its rows, which is all that most columns of a table need.
    pub(crate) fn without_rows(
        path: &ScoredPath,
        query: &[u8],
        subject: &[u8],
        alphabet: Alphabet,
    ) -> Self {
        let marks = path.cells().map(|(column, i, j)| match column.step {
            Step::Pair => pair_mark(alphabet, query[i], subject[j], column.score),
            Step::Query => mark::GAP,
            Step::Subject => mark::GAP_IN_QUERY,
        });
        let marks = String::from_utf8(marks.collect()).expect("marks are ASCII");
        let sides =
            [&path.query, &path.subject].map(|range| Side::new(range.clone(), String::new()));
        Self::of_sides(path.score, sides, marks)
    }

    pub(crate) fn of_sides(score: i32, [query, subject]: [Side; 2], marks: String) -> Self {
        Self { score, significance: None, stages: None, query, subject, marks }
    }

    /// The raw score.
    pub fn score(&self) -> i32 {
        self.score
    }

    /// The bit score. None if the scoring has no statistics.
    pub fn bits(&self) -> Option<f64> {
        self.significance.map(|significance| significance.bits)
    }

    /// How many hits this good chance would give; zero below 1e-300. None if the scoring has no
    /// statistics.
    pub fn evalue(&self) -> Option<f64> {
        self.log10_evalue().map(|log| if log < -300.0 { 0.0 } else { libm::exp10(log) })
    }

    /// The E-value's logarithm, which keeps the order of those too small for a float.
    pub fn log10_evalue(&self) -> Option<f64> {
        self.significance.map(|significance| significance.ln_evalue / std::f64::consts::LN_10)
    }

    /// `init1`, `initn` and `opt`, for the FASTA method.
    pub fn stage_scores(&self) -> Option<StageScores> {
        self.stages
    }

    /// The query's part.
    pub fn query(&self) -> &Side {
        &self.query
    }

    /// The subject's part.
    pub fn subject(&self) -> &Side {
        &self.subject
    }

    /// Whether the two sequences are aligned on opposite strands.
    pub(crate) fn is_reverse(&self) -> bool {
        self.query.is_reverse != self.subject.is_reverse
    }

    /// As fasta36 shows DNA: with the query on its reverse strand, and not the subject.
    pub(crate) fn with_query_turned(&self) -> Cow<'_, Self> {
        if self.subject.is_reverse && self.subject.frame.is_none() {
            Cow::Owned(self.turned())
        } else {
            Cow::Borrowed(self)
        }
    }

    /// The same alignment of DNA, read on the other strand.
    pub(crate) fn turned(&self) -> Self {
        Self {
            query: self.query.turned(),
            subject: self.subject.turned(),
            marks: self.marks.chars().rev().collect(),
            ..*self
        }
    }

    /// The order of a subject's alignments.
    pub(crate) fn order(&self) -> impl Ord + use<> {
        let place = |side: &Side| (side.range.start, side.range.end, side.is_reverse);
        (self.rank(), place(&self.subject), place(&self.query))
    }

    /// The number of columns, gaps included. The stretches between the peptides of a set are not.
    pub fn length(&self) -> usize {
        self.marks.len() - self.count(&[mark::BETWEEN])
    }

    /// The number of columns that hold the same residue twice.
    pub fn identities(&self) -> usize {
        self.count(&[mark::IDENTICAL])
    }

    pub(crate) fn count(&self, marks: &[u8]) -> usize {
        marks.iter().map(|&mark| memchr::memchr_iter(mark, self.marks.as_bytes()).count()).sum()
    }

    /// The share of columns that have one of `marks`, from 0 to 1.
    pub(crate) fn share(&self, marks: &[u8]) -> f64 {
        self.count(marks) as f64 / self.length().max(1) as f64
    }

    /// Each column's query residue, subject residue and mark.
    pub(crate) fn columns(&self) -> impl Iterator<Item = (u8, u8, u8)> + '_ {
        let pairs = self.query.row.bytes().zip(self.subject.row.bytes());
        pairs.zip(self.marks.bytes()).map(|((query, subject), mark)| (query, subject, mark))
    }

    /// The bit score or, without statistics, the raw score.
    pub(crate) fn merit(&self) -> f64 {
        self.bits().unwrap_or(self.score.into())
    }

    /// Lower is better. Without statistics the score alone ranks.
    pub(crate) fn rank(&self) -> Rank {
        Rank(self.significance.map_or(-f64::from(self.score), |s| s.ln_evalue), -self.score)
    }
}

/// The order of hits: by E-value, then by falling score.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rank(pub f64, pub i32);

impl Eq for Rank {}

impl Ord for Rank {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.0.total_cmp(&other.0).then(self.1.cmp(&other.1))
    }
}

impl PartialOrd for Rank {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

/// It has no branch on the residues, which could not be foreseen.
#[inline]
pub(crate) fn pair_mark(alphabet: Alphabet, a: u8, b: u8, score: i32) -> u8 {
    let comparable = |letter: u8| match alphabet {
        Alphabet::Dna => DNA_CODES[usize::from(code(letter))],
        _ => code(letter),
    };
    let by_score = [mark::NEGATIVE, mark::ZERO, mark::POSITIVE][(score.signum() + 1) as usize];
    std::hint::select_unpredictable(comparable(a) == comparable(b), mark::IDENTICAL, by_score)
}

/// Each code as DNA is scored: U as T, and X and I as N.
const DNA_CODES: [Code; CODES] = {
    let mut codes = [0; CODES];
    let mut own = 0;
    while own < CODES {
        codes[own] = Alphabet::Dna.canonical(own as Code);
        own += 1;
    }
    codes
};
