//! A substitution matrix.

use super::Gaps;
use crate::sequence::{Alphabet, CODES, Code, residue_codes};

/// Scores of one query residue against each subject code.
pub(crate) type Row = [i8; CODES];

/// Scores for aligning one residue with another, from -127 to 127.
#[derive(Clone, Debug, PartialEq)]
pub struct Matrix {
    pub(crate) name: String,
    pub(crate) alphabet: Alphabet,
    /// `rows[query][subject]`. Codes that are no residue score `i8::MIN`.
    pub(crate) rows: [Row; CODES],
    /// The gap costs to use unless others are given.
    pub(crate) gaps: Gaps,
}

impl Matrix {
    /// The matrix whose entries are `score(query, subject)` of canonical codes.
    pub(crate) fn from_fn(
        name: impl Into<String>,
        alphabet: Alphabet,
        score: impl Fn(Code, Code) -> i8,
    ) -> Self {
        let mut rows = [[i8::MIN; CODES]; CODES];
        for a in residue_codes() {
            for b in residue_codes() {
                rows[usize::from(a)][usize::from(b)] =
                    score(alphabet.canonical(a), alphabet.canonical(b));
            }
        }
        let gaps = match alphabet {
            Alphabet::Protein => Gaps { open: 10, extend: 2 },
            Alphabet::Dna => Gaps { open: 12, extend: 4 },
        };
        Self { name: name.into(), alphabet, rows, gaps }
    }

    #[inline]
    pub(crate) fn score(&self, query: Code, subject: Code) -> i32 {
        self.rows[usize::from(query)][usize::from(subject)].into()
    }

    /// With the query and the subject changing places.
    pub(crate) fn transposed(&self) -> Self {
        Self {
            rows: std::array::from_fn(|a| std::array::from_fn(|b| self.rows[b][a])),
            ..self.clone()
        }
    }

    /// The highest and the lowest score of two unambiguous residues.
    pub(crate) fn extremes(&self) -> (i32, i32) {
        let codes = crate::sequence::encode(self.alphabet.standard());
        let scores = codes.iter().flat_map(|&a| codes.iter().map(move |&b| self.score(a, b)));
        scores.fold((i32::MIN, i32::MAX), |(high, low), score| (high.max(score), low.min(score)))
    }
}
