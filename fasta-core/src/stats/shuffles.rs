//! Chance scores that follow no extreme-value law: those of global and glocal alignments, and local
//! ones under a scoring so lenient that they grow with length.
//!
//! They depend on the query's composition and on both lengths, so the query itself is aligned with
//! seeded random decoys. One sweep of a decoy gives the score of each of its prefixes, and thus the
//! mean and the deviation for every subject length up to the decoy's. The shape is taken to be
//! that of a gamma distribution.

use std::f64::consts::SQRT_2;
use std::sync::OnceLock;

use libm::{cbrt, erfc, log, sqrt};

use super::decoys::varied_decoy;
use super::poisson::ln_expected_of_p;
use crate::align::{Aligner, Mode};
use crate::random::Random;
use crate::sequence::{Alphabet, Composition};
use crate::simd::MAX_LANES;

/// The first set of decoys is half as long again as the query, and each further set is four times
/// as long as the one before. This many sets reach the longest possible subject.
const SETS: usize = 16;

/// The cells that are spent on one set, and the fewest and the most decoys that it has.
const CELLS_PER_SET: usize = 40_000_000;
const MIN_DECOYS: usize = 48;
const MAX_DECOYS: usize = 400;

/// A set keeps the moments at no more than about this many lengths.
const MAX_POINTS: usize = 1024;

/// The skew where the subject is no longer than the query, and where the query can lie at many
/// places in it. They were chosen so that reversed proteins and shuffled DNA give about as many hits
/// as are promised.
const SKEW_OF_ONE_PLACE: f64 = 0.3;
const SKEW_OF_MANY_PLACES: f64 = 1.1;

/// A normal deviate with a P-value of 2e-9. The decoys say nothing of rarer scores, so from here on
/// the tail falls at a rate that does not depend on the lengths.
const STRONG_DEVIATE: f64 = 5.9;

/// Over this many more nats, what the decoys say of a length fades out.
const FADING_NATS: f64 = 30.0;

/// The mean and the deviation of the score against a decoy of one length.
#[derive(Clone, Copy)]
struct Moments {
    mean: f64,
    deviation: f64,
}

/// The moments for the lengths 0, `step`, 2 `step` and so on.
struct DecoySet {
    step: usize,
    moments: Vec<Moments>,
}

impl DecoySet {
    fn at(&self, n: usize) -> Moments {
        let below = (n / self.step).min(self.moments.len() - 2);
        let weight = (n - below * self.step) as f64 / self.step as f64;
        let [a, b] = [self.moments[below], self.moments[below + 1]];
        Moments {
            mean: a.mean + weight * (b.mean - a.mean),
            deviation: a.deviation + weight * (b.deviation - a.deviation),
        }
    }
}

/// One query's chance scores. Each set of decoys is aligned when it is first needed.
pub(crate) struct Shuffles {
    mode: Mode,
    alphabet: Alphabet,
    /// The matrix's ungapped scale, if it has one.
    lambda: Option<f64>,
    sets: [OnceLock<DecoySet>; SETS],
}

impl Shuffles {
    pub fn new(mode: Mode, alphabet: Alphabet, lambda: Option<f64>) -> Self {
        Self { mode, alphabet, lambda, sets: Default::default() }
    }

    /// ln of the number of chance alignments of at least `score` in a subject of `n` residues.
    ///
    /// What the decoys say of a length holds only for scores near theirs. Beyond those it fades out,
    /// so that a strong hit's number grows in proportion to the length, and the higher score wins.
    pub fn ln_expected(&self, aligner: &Aligner, score: f64, n: usize) -> f64 {
        let (own, nats_beyond) = self.by_decoys(aligner, score, n);
        if nats_beyond == 0.0 {
            return own;
        }
        let m = aligner.profile.len();
        let usual_len = if self.mode == Mode::Global { m } else { m * 3 / 2 + 1 };
        // Both lines have one slope, so any score that is strong for both tells how far apart they are.
        let highest = f64::from(aligner.highest.max(1)) * m as f64 * 100.0;
        let [of_own, of_usual] = [n, usual_len].map(|len| self.by_decoys(aligner, highest, len).0);
        let excess = of_own - of_usual - log(n as f64 / usual_len as f64);
        own - excess * (nats_beyond / FADING_NATS.max(-1.5 * excess)).min(1.0)
    }

    /// The same by the decoys of this length alone, and the nats by which the score is beyond them.
    fn by_decoys(&self, aligner: &Aligner, score: f64, n: usize) -> (f64, f64) {
        let m = aligner.profile.len();
        // Where the query may lie anywhere, a much longer subject is like several shorter ones.
        let measured = if self.mode == Mode::Global { n } else { n.min((6 * m).max(2048)) };
        let Moments { mean, deviation } = self.moments(aligner, measured);
        let skew = match self.mode {
            Mode::Global => SKEW_OF_ONE_PLACE,
            _ => {
                let spare = (1.0 - m as f64 / measured as f64).max(0.0);
                SKEW_OF_ONE_PLACE + spare * (SKEW_OF_MANY_PLACES - SKEW_OF_ONE_PLACE)
            }
        };
        // Wilson and Hilferty's cube root makes a gamma variable normal.
        let deviate = |z: f64| 6.0 / skew * (cbrt(1.0 + skew * z / 2.0) - 1.0) + skew / 6.0;
        let root = (STRONG_DEVIATE - skew / 6.0) * skew / 6.0 + 1.0;
        let strong = mean + deviation * (root * root * root - 1.0) * 2.0 / skew;
        let of_deviate = |deviate: f64| ln_expected_of_p(log(erfc(deviate / SQRT_2) / 2.0));
        static OF_STRONG_DEVIATE: OnceLock<f64> = OnceLock::new();
        let ln_expected = match score < strong {
            true => of_deviate(deviate((score - mean) / deviation)),
            false => *OF_STRONG_DEVIATE.get_or_init(|| of_deviate(STRONG_DEVIATE)),
        };
        let lambda = self.lambda.unwrap_or(1.0 / f64::from(aligner.highest.max(1)));
        let nats_beyond = lambda * (score - strong).max(0.0);
        (ln_expected - nats_beyond + log(n as f64 / measured as f64), nats_beyond)
    }

    /// Just beyond the length of one set, the next takes over from it gradually.
    fn moments(&self, aligner: &Aligner, n: usize) -> Moments {
        let len_of_set = |number: usize| (aligner.profile.len() * 3 / 2 + 1) << (2 * number);
        let set = |number: usize| {
            self.sets[number].get_or_init(|| self.align_decoys(aligner, number, len_of_set(number)))
        };
        let number = (0..SETS).find(|&set| len_of_set(set) >= n).unwrap_or(SETS - 1);
        let own = set(number).at(n);
        if number == 0 || n >= 2 * len_of_set(number - 1) {
            return own;
        }
        let edge = len_of_set(number - 1);
        let [earlier, later] = [number - 1, number].map(|number| set(number).at(edge));
        let weight = 2.0 - n as f64 / edge as f64;
        Moments {
            mean: own.mean + weight * (earlier.mean - later.mean),
            deviation: own.deviation * (1.0 + weight * (earlier.deviation / later.deviation - 1.0)),
        }
    }

    fn align_decoys(&self, aligner: &Aligner, number: usize, len: usize) -> DecoySet {
        let step = len.div_ceil(MAX_POINTS);
        let len = len.next_multiple_of(step);
        let count = CELLS_PER_SET / (aligner.profile.len().max(100) * len);
        let count = count.clamp(MIN_DECOYS, MAX_DECOYS);
        let background = Composition::background(self.alphabet);
        let mut random = Random::new(number as u64);
        // For each length, the sum of the scores and the sum of their squares.
        let mut sums = vec![[0i128; 2]; len / step + 1];
        let mut decoys = (0..count).map(|_| varied_decoy(&mut random, &background, len));
        let of_next_decoys = || {
            let decoys: Vec<_> = decoys.by_ref().take(MAX_LANES).collect();
            let decoys: Vec<_> = decoys.iter().map(Vec::as_slice).collect();
            (!decoys.is_empty()).then(|| aligner.prefix_scores(&decoys, self.mode))
        };
        for scores in std::iter::from_fn(of_next_decoys).flatten() {
            for ([sum, squares], &score) in sums.iter_mut().zip(scores.iter().step_by(step)) {
                *sum += i128::from(score);
                *squares += i128::from(i64::from(score) * i64::from(score));
            }
        }
        let moments = sums.into_iter().map(|[sum, squares]| {
            let spread = (count as i128 * squares - sum * sum) as f64;
            Moments {
                mean: sum as f64 / count as f64,
                deviation: sqrt(spread / (count * (count - 1)) as f64).max(1.0),
            }
        });
        DecoySet { step, moments: moments.collect() }
    }
}
