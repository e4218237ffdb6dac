//! What a search can be asked to do.

use serde::{Deserialize, Serialize};

use crate::scoring::Matrix;
use crate::simd::Simd;

/// How pairs are compared.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Method {
    /// Hot spots, runs and a band choose the pairs that get Smith-Waterman.
    #[default]
    Fasta,
}

/// The settings of a search. Start from `Options::default()` and set the fields you need; `None`
/// stands for the default that suits the sequences.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// How pairs are compared.
    pub method: Method,
    /// The substitution matrix. BLOSUM50 by default.
    pub matrix: Option<Matrix>,
    /// The cost of opening a gap: one of `k` residues costs `gap_open + k * gap_extend`.
    pub gap_open: Option<i32>,
    /// The cost of each residue of a gap.
    pub gap_extend: Option<i32>,
    /// The length of the words that make hot spots.
    pub ktup: Option<usize>,
    /// The highest E-value to report.
    pub max_evalue: Option<f64>,
    /// The most subjects to report for a query.
    pub max_hits: Option<usize>,
    /// Take every pair through to Smith-Waterman.
    pub no_gate: bool,
    /// Work out `init1`, `initn` and `opt` for each hit. On by default.
    pub stage_scores: bool,
    /// Worker threads. By default, one for each CPU that the process may use.
    pub threads: Option<usize>,
    /// The instruction set.
    pub simd: Simd,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            method: Method::Fasta,
            matrix: None,
            gap_open: None,
            gap_extend: None,
            ktup: None,
            max_evalue: None,
            max_hits: None,
            no_gate: false,
            stage_scores: true,
            threads: None,
            simd: Simd::Auto,
        }
    }
}
