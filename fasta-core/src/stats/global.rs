//! Chance scores of alignments that must hold the whole query.
//!
//! These follow no extreme-value law, and they depend on the query's composition and on both
//! lengths. So the query itself is aligned with seeded decoys at a ladder of lengths, and the mean
//! and deviation are interpolated. The shape is that of a gamma distribution with a fixed skew.

use std::sync::OnceLock;

use libm::{cbrt, erfc, exp2, log, log2, sqrt};

use super::decoys::varied_decoy;
use crate::align::{Aligner, Mode};
use crate::random::Random;
use crate::sequence::{Alphabet, Composition};

/// Rung `k` from the middle is at `2^((k / 8)²)` times the query's length, or that share of it: the
/// mean bends sharply where the two lengths are alike.
const RUNGS_TO_DOUBLE: f64 = 8.0;
const MIDDLE: usize = 48;

/// Cells spent on a rung, within bounds on its number of decoys.
const CELLS: usize = 60_000_000;
const DECOYS: (usize, usize) = (32, 600);

/// Chosen so that reversed proteins give about as many hits as are promised.
const SKEW: f64 = 0.3;

pub(crate) struct Ladder {
    mode: Mode,
    alphabet: Alphabet,
    /// The mean and deviation of the score, without the cost of the difference in length.
    rungs: [OnceLock<(f64, f64)>; 2 * MIDDLE],
}

impl Ladder {
    pub fn new(mode: Mode, alphabet: Alphabet) -> Self {
        Self { mode, alphabet, rungs: std::array::from_fn(|_| OnceLock::new()) }
    }

    /// What the gap that the difference in length forces must cost, but for its opening.
    fn forced(&self, aligner: &Aligner, n: usize) -> f64 {
        let m = aligner.profile.len();
        let len = if self.mode == Mode::Global { m.abs_diff(n) } else { m.saturating_sub(n) };
        len as f64 * f64::from(aligner.gaps.extend)
    }

    fn rung(&self, aligner: &Aligner, rung: usize) -> (f64, f64) {
        *self.rungs[rung].get_or_init(|| {
            let m = aligner.profile.len();
            let root = (rung as f64 - MIDDLE as f64) / RUNGS_TO_DOUBLE;
            let n = (m as f64 * exp2(root * root.abs())).round().max(1.0) as usize;
            let (mut random, background) =
                (Random::new(rung as u64), Composition::background(self.alphabet));
            let score =
                |_| f64::from(aligner.score(&varied_decoy(&mut random, &background, n), self.mode));
            let scores: Vec<_> =
                (0..(CELLS / (m.max(200) * n)).clamp(DECOYS.0, DECOYS.1)).map(score).collect();
            let mean = scores.iter().sum::<f64>() / scores.len() as f64;
            let squares: f64 = scores.iter().map(|score| (score - mean) * (score - mean)).sum();
            (mean + self.forced(aligner, n), sqrt(squares / (scores.len() - 1) as f64).max(1.0))
        })
    }

    /// ln of the chance that a subject of `n` residues scores `score` or more.
    pub fn ln_p(&self, aligner: &Aligner, score: f64, n: usize) -> f64 {
        let octaves = log2(n as f64 / aligner.profile.len() as f64);
        let place = MIDDLE as f64 + RUNGS_TO_DOUBLE * sqrt(octaves.abs()).copysign(octaves);
        let below = (place as usize).min(2 * MIDDLE - 2);
        let (a, b, weight) =
            (self.rung(aligner, below), self.rung(aligner, below + 1), place - below as f64);
        let (mean, deviation) = (a.0 + weight * (b.0 - a.0), a.1 + weight * (b.1 - a.1));
        let z = (score + self.forced(aligner, n) - mean) / deviation;
        // Wilson and Hilferty's cube root makes a gamma variable normal.
        let normal = 6.0 / SKEW * (cbrt(1.0 + SKEW * z / 2.0) - 1.0) + SKEW / 6.0;
        if normal < 20.0 {
            log(erfc(normal / std::f64::consts::SQRT_2) / 2.0)
        } else {
            -normal * normal / 2.0 - log(normal * sqrt(std::f64::consts::TAU))
        }
    }
}
