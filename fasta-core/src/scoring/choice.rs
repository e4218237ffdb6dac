//! Which scores the user asked for.

use super::{Matrix, schemes};
use crate::error::{Error, Result};
use crate::sequence::Alphabet;

/// How pairs of residues are scored.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Scoring {
    /// BLOSUM50 for proteins, and +5/-4 for DNA.
    #[default]
    Default,
    /// For proteins, by the query's length: PAM30 under 35 residues, PAM70 up to 50, BLOSUM80 up to
    /// 85 and BLOSUM62 above.
    Auto,
    /// This matrix.
    Matrix(Box<Matrix>),
    /// One score for equal residues and another for the rest.
    Identity {
        /// The score of equal residues.
        matched: i8,
        /// The score of different residues.
        mismatched: i8,
        /// For DNA, another score for A with G and for C with T.
        transition: Option<i8>,
    },
}

impl From<Matrix> for Scoring {
    fn from(matrix: Matrix) -> Self {
        Self::Matrix(Box::new(matrix))
    }
}

impl Scoring {
    /// The only alphabet that this can score, if it cannot score both.
    pub(crate) fn alphabet(&self) -> Option<Alphabet> {
        match self {
            Self::Matrix(matrix) => Some(matrix.alphabet),
            Self::Identity { transition: Some(_), .. } => Some(Alphabet::Dna),
            _ => None,
        }
    }

    /// The built-in matrix for a protein query of `len` residues, unless the user gave the scores.
    pub(crate) fn name_for(&self, len: usize) -> &'static str {
        match (self, len) {
            (Self::Auto, ..35) => "PAM30",
            (Self::Auto, ..=50) => "PAM70",
            (Self::Auto, ..=85) => "BLOSUM80",
            (Self::Auto, _) => "BLOSUM62",
            _ => "BLOSUM50",
        }
    }

    pub(crate) fn matrix(&self, alphabet: Alphabet, query_len: usize) -> Result<Matrix> {
        if let Some(own) = self.alphabet().filter(|&own| own != alphabet) {
            return Err(Error::usage(format_args!(
                "the scoring is for {own}, but {alphabet} is compared"
            ))
            .help(
                "set `query_alphabet` to say whether the query is protein or DNA, or choose another `scoring`",
            ));
        }
        Ok(match (self, alphabet) {
            (Self::Matrix(matrix), _) => (**matrix).clone(),
            (&Self::Identity { matched, mismatched, transition }, _) => {
                schemes::identity(alphabet, matched, mismatched, transition)
            }
            (_, Alphabet::Dna) => schemes::identity(alphabet, 5, -4, None),
            (_, Alphabet::Protein) => {
                Matrix::builtin(self.name_for(query_len)).expect("it is built in")
            }
        })
    }
}
