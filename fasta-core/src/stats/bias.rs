//! What composition does to chance scores.
//!
//! With `lambda` the matrix's ungapped scale, the mean of `exp(lambda * score)` over random pairs
//! of ordinary residues is one. Where two sequences share a bias it is higher, and each pair that
//! an alignment holds is that much less of a surprise.

use libm::{exp, log};

use super::solve::bisect;
use super::{Tail, Translated, Unfit};
use crate::scoring::{Matrix, Profile};
use crate::sequence::{CODES, Code, Composition};

/// An alignment is judged in stretches of at most this many pairs, so that a biased half is seen.
const STRETCH: usize = 128;

/// Shorter stretches tell more exactly where a bias begins.
const FINE_STRETCH: usize = 24;

/// The pairs that a chance alignment needs for each nat of its score, where no tail tells.
const PAIRS_PER_NAT: f64 = 6.5;

/// Past this many nats, a tenth of the rest is allowed too. Close relatives then rank by their raw
/// scores, and not by small differences in composition.
const STRONG: f64 = 50.0;

/// A matrix's or a profile's statistics without gaps, on ordinary sequences.
#[derive(Clone, Debug)]
pub(crate) struct Ungapped {
    pub lambda: f64,
    /// The mean score of a pair inside a chance alignment.
    pub score_per_pair: f64,
    /// `exp(lambda * score)`, at `score as u8`.
    odds: [f32; 256],
    /// Nats that are never taken off. Ordinary chance alignments show about this many: the root of
    /// the number of pairs that they need for each nat of their score.
    allowance: f64,
}

impl Ungapped {
    pub fn new(matrix: &Matrix, translated: Translated) -> Result<Self, Unfit> {
        let [query, subject] = translated.backgrounds(matrix.alphabet);
        let mut shares = [0.0; 256];
        for (a, p) in query.iter() {
            subject
                .iter()
                .for_each(|(b, q)| shares[usize::from(matrix.score(a, b) as u8)] += p * q);
        }
        Self::of_shares(&shares)
    }

    /// Those of a profile, against subjects of this composition.
    pub fn of_profile(profile: &Profile, subject: &Composition) -> Result<Self, Unfit> {
        let mut shares = [0.0; 256];
        for position in 0..profile.len() {
            for (code, share) in subject.iter() {
                shares[usize::from(profile.score(position, code) as u8)] +=
                    share / profile.len() as f64;
            }
        }
        Self::of_shares(&shares)
    }

    /// `shares` has the chance of each score of a random pair, at `score as u8`.
    fn of_shares(shares: &[f64; 256]) -> Result<Self, Unfit> {
        let terms = (0..=255u8).map(|s| (f64::from(s as i8), shares[usize::from(s)]));
        let terms: Vec<_> = terms.filter(|term| term.1 > 0.0).collect();
        let mean = |f: &dyn Fn(f64) -> f64| {
            terms.iter().map(|&(score, share)| share * f(score)).sum::<f64>()
        };
        if terms.iter().all(|term| term.0 <= 0.0) {
            return Err(Unfit::NoPositiveScore);
        }
        if mean(&|score| score) > -1e-4 {
            return Err(Unfit::PositiveExpectation);
        }
        let lambda = bisect(0.0, 5.0, |lambda| mean(&|score| exp(lambda * score) - 1.0));
        let score_per_pair = mean(&|score| score * exp(lambda * score));
        let odds =
            std::array::from_fn(|score| exp((lambda * f64::from(score as i8)).min(30.0)) as f32);
        Ok(Self { lambda, score_per_pair, odds, allowance: libm::sqrt(PAIRS_PER_NAT) })
    }

    /// Sets the allowance by the length of the chance alignments of `tail`.
    pub fn allow_for(self, tail: &Tail) -> Self {
        Self { allowance: libm::sqrt(tail.length_per_score / tail.lambda), ..self }
    }

    #[inline]
    fn odds(&self, score: i8) -> f32 {
        self.odds[usize::from(score as u8)]
    }
}

/// An alignment's `score`, less the amount that the composition of its `pairs` explains. Each is a
/// position of `query` and a residue.
pub(crate) fn corrected(
    score: i32,
    pairs: &[(usize, Code)],
    query: &Profile,
    ungapped: &Ungapped,
) -> f64 {
    let score = f64::from(score);
    let allowance = ungapped.allowance + 0.1 * (ungapped.lambda * score - STRONG).max(0.0);
    let nats: f64 = stretches(pairs, STRETCH).map(|pairs| explained(query, pairs, ungapped)).sum();
    score - (nats - allowance).max(0.0) / ungapped.lambda
}

/// For each of `pairs`, how much of its score the composition around it explains.
pub(crate) fn explained_scores(
    pairs: &[(usize, Code)],
    query: &Profile,
    ungapped: &Ungapped,
) -> impl Iterator<Item = f64> + use<> {
    let of_stretch = |stretch: &[(usize, Code)]| {
        let nats = explained(query, stretch, ungapped).max(0.0);
        std::iter::repeat_n(nats / ungapped.lambda / stretch.len() as f64, stretch.len())
    };
    stretches(pairs, FINE_STRETCH).map(of_stretch).collect::<Vec<_>>().into_iter().flatten()
}

/// `pairs` in stretches of about equal length, none longer than `longest`.
fn stretches<T>(pairs: &[T], longest: usize) -> impl Iterator<Item = &[T]> {
    pairs.chunks(pairs.len().div_ceil(pairs.len().div_ceil(longest).max(1)).max(1))
}

/// How many nats of the score of a stretch of aligned `pairs` its own composition explains.
///
/// Every query residue is set against every subject residue but its partner: homology does not
/// raise those odds, and a shared bias does.
fn explained(query: &Profile, pairs: &[(usize, Code)], ungapped: &Ungapped) -> f64 {
    let mut counts = [0.0; CODES];
    pairs.iter().for_each(|&(_, code)| counts[usize::from(code)] += 1.0);
    // Positions that share a row of the profile share its sum. A code at a time is added to all
    // the sums, so that no addition waits for the one before.
    let shared = if query.rows.len() <= CODES { &query.rows[..] } else { &[] };
    let mut sums = [0f32; CODES];
    for (code, &count) in counts.iter().enumerate().filter(|(_, count)| **count > 0.0) {
        sums.iter_mut().zip(shared).for_each(|(sum, row)| *sum += count * ungapped.odds(row[code]));
    }
    let crossed = pairs.iter().map(|&(i, partner)| {
        let row = query.row(i);
        let all = match shared.is_empty() {
            true => {
                row.iter().zip(counts).map(|(&score, count)| count * ungapped.odds(score)).sum()
            }
            false => sums[query.row_of[i] as usize],
        };
        f64::from(all - ungapped.odds(row[usize::from(partner)]))
    });
    // One ordinary pair among them keeps the mean of a very short stretch finite.
    let len = pairs.len() as f64;
    len * log((crossed.sum::<f64>().max(0.0) + 1.0) / (len * (len - 1.0) + 1.0))
}
