//! Tails of the built-in scoring systems, fitted once to many decoys. `just fit` makes the file.

use super::{Tail, Translated};
use crate::scoring::{Gaps, Matrix};

const TABLE: &str = include_str!("tails.tsv");

/// Names a matrix by its scores, so that a file with the same ones finds the same row.
fn fingerprint(matrix: &Matrix) -> String {
    let codes = crate::sequence::encode(matrix.alphabet.standard());
    let scores = codes.iter().flat_map(|&a| codes.iter().map(move |&b| matrix.score(a, b) as u8));
    format!("{:08x}", crc32fast::hash(&scores.collect::<Vec<_>>()))
}

fn key(matrix: &Matrix, gaps: Gaps, translated: Translated) -> String {
    format!("{}\t{}\t{}\t{}\t", fingerprint(matrix), gaps.open, gaps.extend, translated.0)
}

pub(super) fn find(matrix: &Matrix, gaps: Gaps, translated: Translated) -> Option<Tail> {
    let key = key(matrix, gaps, translated);
    let row = TABLE.lines().find_map(|line| line.strip_prefix(&key))?;
    let mut numbers = row.split('\t').map(|number| number.parse().ok());
    let mut next = || numbers.next().flatten();
    Some(Tail {
        lambda: next()?,
        ln_k: next()?,
        length_per_score: next()?,
        length_offset: next()?,
        variance_per_score: next()?,
    })
}

#[cfg(test)]
mod tests {
    use std::fmt::Write;

    use super::super::bias::Ungapped;
    use super::super::{decoys, fit};
    use super::*;

    use crate::simd::{Backend, Simd};

    fn fitted(matrix: &Matrix, translated: Translated, effort: usize) -> Tail {
        let samples = decoys::sample(
            matrix,
            matrix.gaps,
            translated,
            Backend::new(Simd::Auto).unwrap(),
            effort,
        )
        .unwrap();
        fit::tail(&samples, &Ungapped::new(matrix, translated).unwrap())
    }

    #[test]
    #[ignore = "rewrites tails.tsv; run by `just fit`"]
    fn fit_the_table() {
        let mut table = String::from(
            "# Made by `just fit`.\n# matrix\topen\textend\ttranslated\tlambda\tln K\tlength/score\toffset\tvariance/score\tname\n",
        );
        let dna = [(5, -4), (3, -2), (2, -3), (1, -3)].map(|(matched, mismatched)| {
            crate::scoring::schemes::identity(
                crate::sequence::Alphabet::Dna,
                matched,
                mismatched,
                None,
            )
        });
        // The scorings of megablast, blastn and blastn-short, as their stand-in has them.
        let of_blastn =
            [(2, -4, 0, 5), (2, -3, 5, 2), (1, -3, 5, 2)].map(|(same, other, open, extend)| {
                let matrix = crate::scoring::schemes::identity(
                    crate::sequence::Alphabet::Dna,
                    same,
                    other,
                    None,
                );
                Matrix { gaps: Gaps { open, extend }, ..matrix }
            });
        let plain = Matrix::builtin_names()
            .filter_map(Matrix::builtin)
            .chain(dna)
            .chain(of_blastn)
            .map(|matrix| (matrix, Translated(0)));
        let usual = [
            Matrix { gaps: Gaps { open: 12, extend: 2 }, ..Matrix::builtin("BLOSUM50").unwrap() },
            Matrix::builtin("BLOSUM62").unwrap(),
        ];
        for (matrix, translated) in plain.chain(
            usual
                .into_iter()
                .flat_map(|matrix| [1, 2].map(|sides| (matrix.clone(), Translated(sides)))),
        ) {
            let Tail { lambda, ln_k, length_per_score: a, length_offset: b, variance_per_score: v } =
                fitted(&matrix, translated, 40);
            let key = key(&matrix, matrix.gaps, translated);
            writeln!(table, "{key}{lambda:.5}\t{ln_k:.3}\t{a:.4}\t{b:.2}\t{v:.4}\t{}", matrix.name)
                .unwrap();
        }
        std::fs::write(concat!(env!("CARGO_MANIFEST_DIR"), "/src/stats/tails.tsv"), table).unwrap();
    }

    #[test]
    fn a_quick_fit_agrees_with_the_table() {
        for name in ["BLOSUM50", "BLOSUM62", "PAM30"] {
            let matrix = Matrix::builtin(name).unwrap();
            let tabled = find(&matrix, matrix.gaps, Translated(0)).unwrap();
            let quick = fitted(&matrix, Translated(0), 1);
            for (m, n) in [(20.0, 400.0), (150.0, 150.0), (400.0, 400.0), (1000.0, 2000.0)] {
                let score = tabled.least_score(-11.0, m, n).into();
                let [a, b] = [tabled, quick].map(|tail| tail.ln_expected(score, m, n));
                assert!((a - b).abs() < 0.5, "{name} {m} {n}: {a} {b}");
            }
        }
    }

    #[test]
    fn blosum62_has_the_published_lambda() {
        // Altschul and others 1997 give 0.267 for gaps of 11 + k, on a slightly different background.
        let matrix = Matrix::builtin("BLOSUM62").unwrap();
        assert!((find(&matrix, matrix.gaps, Translated(0)).unwrap().lambda - 0.267).abs() < 0.015);
    }
}
