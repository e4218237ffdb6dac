//! Matrices that follow from a rule.

use super::Matrix;
use crate::sequence::translate::{GeneticCode, bases, changes};
use crate::sequence::{Alphabet, Code, code, letter, residue_codes};

/// Aliphatic, aromatic, polar, basic, acidic, and three that stand alone.
const CLASSES: [&[u8]; 8] = [b"AVLIMJ", b"FWY", b"STNQ", b"KRH", b"DE", b"G", b"P", b"C"];

/// The matrices of this file that have a name.
pub(super) const NAMES: [&str; 3] = ["identity", "genetic-code", "class"];

pub(super) fn by_name(name: &str) -> Option<Matrix> {
    let protein = |score: &dyn Fn(u8, u8) -> i8| {
        Matrix::from_fn(name.to_lowercase(), Alphabet::Protein, |a, b| score(letter(a), letter(b)))
    };
    match name.to_lowercase().as_str() {
        "identity" => Some(identity(Alphabet::Protein, 1, 0, None)),
        "genetic-code" => {
            let code = GeneticCode::standard();
            Some(protein(&|a, b| 3 - fewest_changes(&code, a, b)))
        }
        "class" => {
            Some(protein(&|a, b| match CLASSES.iter().any(|c| c.contains(&a) && c.contains(&b)) {
                true => 1 + i8::from(a == b),
                false => -1,
            }))
        }
        _ => None,
    }
}

/// How many bases must change, at least, to turn a codon for `a` into one for `b`.
fn fewest_changes(code: &GeneticCode, a: u8, b: u8) -> i8 {
    code.codons(a).flat_map(|x| code.codons(b).map(move |y| changes(x, y) as i8)).min().unwrap_or(3)
}

/// The same letter scores `matched` and any other `mismatched`, whatever they stand for.
pub(crate) fn literal(alphabet: Alphabet, matched: i8, mismatched: i8) -> Matrix {
    let score = |a: Code, b: Code| if a == b { matched } else { mismatched };
    let mut matrix = Matrix::from_fn(format!("{matched:+}/{mismatched:+}"), alphabet, score);
    if alphabet == Alphabet::Protein {
        for a in residue_codes() {
            residue_codes().for_each(|b| matrix.rows[usize::from(a)][usize::from(b)] = score(a, b));
        }
    }
    matrix
}

/// Match and mismatch scores; for DNA, `transition` is that of A with G and of C with T.
///
/// An ambiguous base that may match scores its share of a match. N scores a quarter of a mismatch,
/// so that runs of it never align.
pub(crate) fn identity(
    alphabet: Alphabet,
    matched: i8,
    mismatched: i8,
    transition: Option<i8>,
) -> Matrix {
    let plain = literal(alphabet, matched, mismatched);
    if alphabet == Alphabet::Protein {
        return plain;
    }
    let name = transition.map_or(plain.name.clone(), |score| format!("{}/{score:+}", plain.name));
    Matrix::from_fn(name, alphabet, |a, b| match (bases(letter(a)), bases(letter(b))) {
        (15, _) | (_, 15) => mismatched.div_euclid(4),
        (1, 4) | (4, 1) | (2, 8) | (8, 2) => transition.unwrap_or(mismatched),
        (a, b) if a & b == 0 => mismatched,
        (a, b) => matched / a.count_ones().max(b.count_ones()) as i8,
    })
}

/// `matrix` for RNA, where G pairs with U: a query's A against G, and its C against U, score three
/// less than a match.
pub(crate) fn with_wobble(matrix: &Matrix) -> Matrix {
    let wobble = (matrix.score(code(b'G'), code(b'G')) - 3).max(-127) as i8;
    let score = |a, b| {
        if matches!([letter(a), letter(b)], [b'A', b'G'] | [b'C', b'T']) {
            wobble
        } else {
            matrix.score(a, b) as i8
        }
    };
    Matrix {
        gaps: matrix.gaps,
        ..Matrix::from_fn(format!("{} (RNA)", matrix.name), Alphabet::Dna, score)
    }
}

/// `matrix` for peptides from mass spectra, which cannot tell I from L, nor K from Q. As in fasts36,
/// I and L get the higher of their two scores, and K and Q the mean.
pub(crate) fn with_equal_masses(matrix: &Matrix) -> Matrix {
    let merged = merge(matrix, *b"IL", i32::max);
    let merged = merge(&merged, *b"KQ", |a, b| (a + b + 1) / 2);
    Matrix { name: format!("{}-MS", matrix.name), ..merged }
}

/// `matrix` with two residues made one, whose scores `combine` gives from theirs.
fn merge(matrix: &Matrix, twins: [u8; 2], combine: fn(i32, i32) -> i32) -> Matrix {
    let twins @ [a, b] = twins.map(code);
    let score = |query, subject| match (twins.contains(&query), twins.contains(&subject)) {
        (true, true) => combine(matrix.score(a, a), matrix.score(b, b)),
        (true, false) => combine(matrix.score(a, subject), matrix.score(b, subject)),
        (false, true) => combine(matrix.score(query, a), matrix.score(query, b)),
        (false, false) => matrix.score(query, subject),
    };
    Matrix::from_fn(&matrix.name, matrix.alphabet, |query, subject| score(query, subject) as i8)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn scores<const N: usize>(matrix: &Matrix, pairs: [&[u8; 2]; N]) -> [i32; N] {
        pairs.map(|&[a, b]| matrix.score(code(a), code(b)))
    }

    #[test]
    fn the_genetic_code_counts_the_bases_that_can_stay() {
        // ATG to ATA, ATG to TGG, ATG to TAT.
        assert_eq!(
            scores(&by_name("genetic-code").unwrap(), [b"MM", b"MI", b"MW", b"MY"]),
            [3, 2, 1, 0]
        );
    }

    #[test]
    fn residues_of_equal_mass_score_alike() {
        let matrix = with_equal_masses(&Matrix::builtin("MD20").unwrap());
        assert_eq!(
            scores(&matrix, [b"IL", b"LL", b"VL", b"KQ", b"EK", b"LK", b"VM"]),
            [12, 12, 2, 13, -3, -11, -2]
        );
    }

    #[test]
    fn classes_and_bases_score_as_documented() {
        assert_eq!(scores(&by_name("class").unwrap(), [b"DD", b"DE", b"DK"]), [2, 1, -1]);
        let dna = identity(Alphabet::Dna, 5, -4, Some(-2));
        assert_eq!(
            scores(&dna, [b"TU", b"AG", b"AC", b"AR", b"AD", b"CR", b"NN"]),
            [5, -2, -4, 2, 1, -4, -1]
        );
    }
}
