//! Position-specific matrices, and how one is made from aligned sequences (Altschul and others 1997).

use libm::{exp, log};

use super::{Matrix, Row};
use crate::sequence::{Alphabet, Code, Composition, PAD, encode, residue_codes};

/// How many observations the matrix's own prediction of a column counts as.
const PSEUDOCOUNTS: f64 = 13.0;

/// Columns on each side over which the variety of residues is averaged.
const SMOOTHING: usize = 20;

/// Scores for the twenty amino acids, in the order ARNDCQEGHILKMFPSTWYV, at each position.
#[derive(Clone, Debug, PartialEq)]
pub struct Pssm {
    pub(crate) residues: Vec<u8>,
    pub(crate) scores: Vec<[i8; 20]>,
    /// The weighted share of each amino acid among those seen.
    pub(super) seen: Vec<[f32; 20]>,
    /// The ungapped scale of the matrix that it comes from.
    pub(crate) lambda: f64,
}

fn amino_acids() -> [Code; 20] {
    encode(Alphabet::Protein.standard()).try_into().expect("twenty")
}

pub(super) fn background() -> [f64; 20] {
    let shares = Composition::background(Alphabet::Protein).0;
    amino_acids().map(|code| shares[usize::from(code)].into())
}

/// The scale at which `exp(lambda * score)` has a mean of one over `rows` and ordinary residues.
fn lambda_of(rows: &[[f64; 20]]) -> f64 {
    let background = background();
    let mean = |lambda: f64| {
        rows.iter()
            .flat_map(|row| row.iter().zip(background))
            .map(|(score, share)| share * exp(lambda * score))
            .sum::<f64>()
            / rows.len() as f64
    };
    (0..16).fold([0.02, 2.0], |[low, high]: [f64; 2], _| {
        let middle = libm::sqrt(low * high);
        if mean(middle) < 1.0 { [middle, high] } else { [low, middle] }
    })[1]
}

impl Pssm {
    /// The profile of `query` and `others`, each of which has a residue or [`PAD`] for every position.
    /// A column with nothing but the query's residue keeps that one's row of `matrix`.
    pub(crate) fn new(query: &[u8], others: &[Vec<Code>], matrix: &Matrix, lambda: f64) -> Self {
        let letters = amino_acids();
        let background = background();
        let codes = encode(query);
        let rank = |code: Code| {
            letters
                .iter()
                .position(|&letter| letter == Alphabet::Protein.canonical(code) && code != PAD)
        };
        let ranks: [_; 32] = std::array::from_fn(|code| rank(code as Code));
        let sequences: Vec<&[Code]> =
            [&codes].into_iter().chain(others).map(Vec::as_slice).collect();
        let tally = |weights: &[f64]| {
            let mut columns = vec![[0.0; 20]; codes.len()];
            for (sequence, weight) in sequences.iter().zip(weights) {
                sequence.iter().zip(&mut columns).for_each(|(&code, column)| {
                    ranks[usize::from(code)].into_iter().for_each(|rank| column[rank] += weight)
                });
            }
            columns
        };
        let counts = tally(&vec![1.0; sequences.len()]);
        let kinds: Vec<_> = counts
            .iter()
            .map(|column| column.iter().filter(|&&count| count > 0.0).count().max(1) as f64)
            .collect();
        // Henikoff and Henikoff 1994: a column gives each kind of residue the same share.
        let weight = |sequence: &&[Code]| {
            let shares = sequence.iter().enumerate().filter_map(|(i, &code)| {
                Some(1.0 / (kinds[i] * counts[i][ranks[usize::from(code)]?]))
            });
            let (sum, len) = shares.fold((0.0, 0.0), |(sum, len), share| (sum + share, len + 1.0));
            sum / f64::max(len, 1.0)
        };
        let seen: Vec<_> = tally(&sequences.iter().map(weight).collect::<Vec<_>>())
            .iter()
            .map(|column| column.map(|weight| weight / column.iter().sum::<f64>().max(1e-12)))
            .collect();

        let odds = letters.map(|a| letters.map(|b| exp(lambda * f64::from(matrix.score(a, b)))));
        let plain = |i: usize| letters.map(|letter| f64::from(matrix.score(codes[i], letter)));
        let is_plain = |i: usize| counts[i].iter().sum::<f64>() <= 1.0;

        let row = |i: usize| {
            let near = &kinds[i.saturating_sub(SMOOTHING)..kinds.len().min(i + SMOOTHING + 1)];
            let observations =
                (near.iter().sum::<f64>() / near.len() as f64).min(counts[i].iter().sum()) - 1.0;
            std::array::from_fn(|b| {
                let predicted: f64 = (0..20).map(|a| seen[i][a] * odds[a][b]).sum();

                log((observations * seen[i][b] / background[b] + PSEUDOCOUNTS * predicted)
                    / (observations + PSEUDOCOUNTS))
                    / lambda
            })
        };
        let rows: Vec<[f64; 20]> =
            (0..codes.len()).map(|i| if is_plain(i) { plain(i) } else { row(i) }).collect();
        let scale = (lambda_of(&rows) / lambda).clamp(0.7, 1.1);
        let scores = rows.iter().enumerate().map(|(i, row)| {
            row.map(|score| {
                (score * if is_plain(i) { 1.0 } else { scale }).round().max(-127.0) as i8
            })
        });
        Self {
            residues: query.to_ascii_uppercase(),
            scores: scores.collect(),
            seen: seen.iter().map(|column| column.map(|share| share as f32)).collect(),
            lambda,
        }
    }

    /// This profile as that of `query`, if it was made from it. psiblast writes X for the query's
    /// O, and keeps a position for a final `*`, which the readers drop.
    pub(crate) fn for_query(&self, query: &[u8]) -> Option<Self> {
        let (own, rest) = self.residues.split_at_checked(query.len())?;
        let is_same = |(&own, residue): (&u8, &u8)| {
            let residue = residue.to_ascii_uppercase();
            own == residue || (own == b'X' && residue == b'O')
        };
        (matches!(rest, [] | [b'*']) && own.iter().zip(query).all(is_same)).then(|| Self {
            residues: query.to_ascii_uppercase(),
            scores: self.scores[..query.len()].to_vec(),
            seen: self.seen[..query.len()].to_vec(),
            lambda: self.lambda,
        })
    }

    /// The scale that its scores have.
    pub(crate) fn own_lambda(&self) -> f64 {
        lambda_of(&self.scores.iter().map(|row| row.map(f64::from)).collect::<Vec<_>>())
    }

    /// The same scores on the scale `lambda`.
    pub(crate) fn rescaled(&self, lambda: f64) -> Self {
        let scale = self.own_lambda() / lambda;
        Self {
            scores: self
                .scores
                .iter()
                .map(|row| row.map(|score| (f64::from(score) * scale).round().max(-127.0) as i8))
                .collect(),
            lambda,
            ..self.clone()
        }
    }

    /// The scores at one position. `plain` has those of letters that are no amino acid.
    pub(crate) fn row(&self, position: usize, plain: &Row) -> Row {
        let mut row = *plain;
        let letters = amino_acids();
        for code in residue_codes() {
            if let Some(rank) =
                letters.iter().position(|&letter| letter == Alphabet::Protein.canonical(code))
            {
                row[usize::from(code)] = self.scores[position][rank];
            }
        }
        row
    }
}
