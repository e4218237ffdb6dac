//! Finds a matrix by its name: a built-in table, a scheme or a file.

use std::path::Path;

use super::builtin::BUILTINS;
use super::{Matrix, matrix_file, schemes};
use crate::error::{Error, Result};

impl Matrix {
    /// A built-in matrix, such as `BLOSUM62` or `BL62`, or else the file of that name in NCBI's
    /// layout.
    pub fn load(name: &str) -> Result<Self> {
        if let Some(matrix) = Self::builtin(name).or_else(|| schemes::by_name(name)) {
            return Ok(matrix);
        }
        if name.starts_with('?') {
            return Err(Error::usage(format_args!("the matrix name \"{name}\" is not supported"))
                .help("set `scoring` to auto to pick a matrix by the query's length"));
        }
        let path = Path::new(name);
        if !path.exists() && !name.contains(['/', '\\', '.']) {
            let names: Vec<_> = Self::builtin_names().chain(schemes::NAMES).collect();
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
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sequence::{code, residue_codes};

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
