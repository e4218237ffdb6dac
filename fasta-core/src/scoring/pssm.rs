//! Position-specific matrices, and how one is made from aligned sequences (Altschul and others 1997).

use libm::{exp, log};

use super::columns::{Columns, amino_acids};
use super::{Matrix, Predictor, Row};
use crate::sequence::{Alphabet, Composition, encode, residue_codes};

/// How many observations the matrix's prediction of a column counts as, and a context model's.
const PSEUDOCOUNTS_OF_A_MATRIX: f64 = 13.0;
const PSEUDOCOUNTS_OF_A_MODEL: f64 = 20.0;

/// What a context model's log-odds are multiplied by. A lower factor makes gaps dearer beside them.
const SCALE_OF_PREDICTIONS: f64 = 1.04;

/// Scores for the twenty amino acids, in the order ARNDCQEGHILKMFPSTWYV, at each position.
#[derive(Clone, Debug, PartialEq)]
pub struct Pssm {
    pub(crate) residues: Vec<u8>,
    pub(crate) scores: Vec<[i8; 20]>,
    /// The weighted share of each amino acid among those seen.
    pub(super) seen: Vec<[f32; 20]>,
    /// The ungapped scale of the matrix that it comes from.
    pub(crate) lambda: f64,
    /// Whether a context model had a part in it.
    pub(crate) is_predicted: bool,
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
    /// The profile of an alignment on `query`. Its pseudocounts are from `predictor`, or else from
    /// `matrix`. A column that has neither a prediction nor a second residue keeps the matrix's row.
    pub(crate) fn new(
        query: &[u8],
        columns: &Columns,
        matrix: &Matrix,
        lambda: f64,
        predictor: Option<&Predictor>,
    ) -> Self {
        let letters = amino_acids();
        let background = background();
        let codes = encode(query);
        let odds = letters.map(|a| letters.map(|b| exp(lambda * f64::from(matrix.score(a, b)))));
        let predicted = predictor.map(|predictor| predictor.odds(query, &columns.draws()));
        let learnt = |i: usize| -> Option<[f64; 20]> {
            let seen = &columns.seen[i];
            let (expected, pseudocounts) =
                match predicted.as_ref().and_then(|predicted| predicted[i]) {
                    Some(predicted) => (predicted, PSEUDOCOUNTS_OF_A_MODEL),
                    None if columns.is_lone(i) => return None,
                    None => {
                        let of_seen = |b: usize| (0..20).map(|a| seen[a] * odds[a][b]).sum();
                        (std::array::from_fn(of_seen), PSEUDOCOUNTS_OF_A_MATRIX)
                    }
                };
            let observations = columns.observations(i);
            Some(std::array::from_fn(|b| {
                let sum = observations * seen[b] / background[b] + pseudocounts * expected[b];
                log(sum / (observations + pseudocounts)) / lambda
            }))
        };
        let learnt: Vec<_> = (0..codes.len()).map(learnt).collect();
        let row = |i: usize, scale: f64| match learnt[i] {
            Some(row) => row.map(|score| score * scale),
            None => letters.map(|letter| f64::from(matrix.score(codes[i], letter))),
        };
        let rows = |scale: f64| (0..codes.len()).map(move |i| row(i, scale));
        let scale = match predictor {
            Some(_) => SCALE_OF_PREDICTIONS,
            None => (lambda_of(&rows(1.0).collect::<Vec<_>>()) / lambda).clamp(0.7, 1.1),
        };
        Self {
            is_predicted: predictor.is_some(),
            residues: query.to_ascii_uppercase(),
            scores: rows(scale)
                .map(|row| row.map(|score| score.round().max(-127.0) as i8))
                .collect(),
            seen: columns.seen.iter().map(|column| column.map(|share| share as f32)).collect(),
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
            is_predicted: self.is_predicted,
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
