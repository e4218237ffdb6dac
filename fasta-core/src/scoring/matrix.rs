//! A substitution matrix.

use std::path::Path;

use super::builtin::BUILTINS;
use super::{Gaps, Row, matrix_file};
use crate::error::{Error, Result};
use crate::sequence::{Alphabet, CODES, Code, residue_codes};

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
    /// A built-in matrix, such as `BLOSUM62` or `BL62`, or else the file of that name in NCBI's
    /// layout.
    pub fn load(name: &str) -> Result<Self> {
        if let Some(matrix) = Self::builtin(name).or_else(|| super::schemes::by_name(name)) {
            return Ok(matrix);
        }
        if name.starts_with('?') {
            return Err(Error::usage(format_args!("-s {name} is not supported"))
                .help("-s auto picks a matrix by the query's length"));
        }
        let path = Path::new(name);
        if !path.exists() && !name.contains(['/', '\\', '.']) {
            let names: Vec<_> = Self::builtin_names().chain(super::schemes::NAMES).collect();
            return Err(Error::usage(format_args!("there is no matrix or file named \"{name}\""))
                .help(format_args!("the built-in matrices are {}", names.join(", "))));
        }
        matrix_file::parse(name, &crate::text::read_small_file(path)?)
    }

    pub(crate) fn builtin_names() -> impl Iterator<Item = &'static str> {
        BUILTINS.iter().map(|builtin| builtin.names[0])
    }

    pub(crate) fn builtin(name: &str) -> Option<Self> {
        let is_named = |names: &[&str]| names.iter().any(|n| n.eq_ignore_ascii_case(name));
        let builtin = BUILTINS.iter().find(|builtin| is_named(builtin.names))?;
        let matrix = matrix_file::parse(builtin.names[0], builtin.table).expect("a valid table");
        Some(Self { gaps: builtin.gaps, ..matrix })
    }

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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sequence::code;

    #[test]
    fn every_builtin_is_symmetric() {
        for name in Matrix::builtin_names() {
            let matrix = Matrix::load(name).unwrap();
            for a in residue_codes() {
                assert!(
                    residue_codes().all(|b| matrix.score(a, b) == matrix.score(b, a)),
                    "{name}"
                );
            }
        }
    }

    #[test]
    fn rare_residues_borrow_the_scores_of_their_kin() {
        let matrix = Matrix::load("bl50").unwrap();
        let score = |a, b| matrix.score(code(a), code(b));
        assert_eq!([score(b'W', b'W'), score(b'U', b'C'), score(b'O', b'K')], [15, 13, 6]);
        assert_eq!([score(b'J', b'W'), score(b'X', b'W'), score(b'*', b'A')], [-3, -3, -5]);
    }
}
