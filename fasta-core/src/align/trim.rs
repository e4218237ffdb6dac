//! Turns a local path into its matches.
//!
//! The default scorings are lenient, so an optimal path runs on into unrelated sequence (Gonzalez
//! and Pearson 2010) and bridges it (Zhang, Berman, Wiehe and Miller 1999). Its columns are therefore
//! scored again, more strictly:
//!
//! 1. The path is cut at long gaps, runs of unknown residues, and introns.
//! 2. Each aligned pair is charged a share of the mean score of the path's *core*, which is its best
//!    stretch under that very charge.
//! 3. The matches are the best stretches under those scores that are about as dense as the core. A
//!    stretch ends where its score falls too far below its best (X-drop).
//! 4. What lies between them is examined again, with a core of its own.

use std::ops::Range;

use super::{Column, Step};
use crate::scoring::Matrix;
use crate::sequence::{Alphabet, code};

/// A path is cut where this many columns in a row have no positive score.
pub(crate) const LONG_GAP: usize = 50;

/// In translated DNA, a gap of this many codons is an intron if it has a stop codon or a frameshift.
const CODONS_OF_AN_INTRON: usize = 14;

/// A shorter stretch is no match: it is 18 identical bases, or about 12 identical residues.
const NATS_OF_A_MATCH: f64 = 17.0;

/// A stretch with less than this share of the core's mean score waits for a core of its own.
const DENSITY_OF_A_MATCH: f64 = 0.75;

/// A pair of amino acids is also charged this many nats, since a remote relative's share is next to
/// nothing. Unrelated sequence gains more under a profile. `just bench flanks-remote` shows both.
const NATS_FOR_A_PAIR: f64 = 0.025;
const NATS_FOR_A_PAIR_OF_A_PROFILE: f64 = 0.07;

/// The charge settles in two or three rounds.
const MOST_ROUNDS: usize = 8;

/// The rule for one scoring system. It depends on no cut-off and on no library.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Trim {
    /// The share of the core's mean score that each pair is charged.
    share: f64,
    fixed_charge: f64,
    x_drop: f64,
    least_score: f64,
    /// Whether the X-drop alone cuts a path, as in BLAST.
    is_only_x_drop: bool,
    /// The scoring's ungapped scale, in nats for each point.
    pub lambda: f64,
}

/// Some columns of a path, and their score.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Stretch {
    pub columns: Range<usize>,
    pub score: f64,
}

impl Trim {
    /// With the default scorings, the X-drop is about the cost of a [`LONG_GAP`]. Related proteins
    /// score far less for a column than related DNA, so they can bear less of a charge.
    pub fn new(matrix: &Matrix, lambda: f64) -> Self {
        let (share, fixed, x_drop) = match matrix.alphabet {
            Alphabet::Dna => (share_for_dna(matrix), 0.0, 38.0),
            Alphabet::Protein => (0.1, NATS_FOR_A_PAIR, 25.0),
        };
        let [fixed_charge, x_drop, least_score] =
            [fixed, x_drop, NATS_OF_A_MATCH].map(|nats| nats / lambda);
        Self { share, fixed_charge, x_drop, least_score, is_only_x_drop: false, lambda }
    }

    /// The rule that gives BLAST's rows, whose last extension has an X-drop of this many bits.
    pub fn like_blast(self, bits: f64) -> Self {
        Self { x_drop: bits * std::f64::consts::LN_2 / self.lambda, is_only_x_drop: true, ..self }
    }

    /// The rule for a query that is scored by a profile.
    pub fn for_profile(self) -> Self {
        Self { fixed_charge: NATS_FOR_A_PAIR_OF_A_PROFILE / self.lambda, ..self }
    }

    /// The columns of each match, in order.
    pub fn matches(&self, columns: &[Column]) -> Vec<Range<usize>> {
        if self.is_only_x_drop {
            let charged = |at: usize| f64::from(columns[at].score) - self.fixed_charge;
            let stretches = best_stretches(0..columns.len(), charged, self.x_drop).into_iter();
            return stretches
                .filter(|one| one.score >= self.least_score)
                .map(|one| one.columns)
                .collect();
        }
        let mut waiting = unbroken(columns);
        let mut matches = Vec::new();
        while let Some(range) = waiting.pop() {
            let found = self.like_the_core(columns, range.clone());
            if found.is_empty() {
                continue;
            }
            let starts = [range.start].into_iter().chain(found.iter().map(|one| one.end));
            let ends = found.iter().map(|one| one.start).chain([range.end]);
            waiting.extend(starts.zip(ends).map(|(start, end)| start..end));
            matches.extend(found);
        }
        matches.sort_unstable_by_key(|range| range.start);
        matches
    }

    /// The matches in `range` that are about as dense as its core.
    fn like_the_core(&self, columns: &[Column], range: Range<usize>) -> Vec<Range<usize>> {
        let total = |range: &Range<usize>| {
            columns[range.clone()].iter().map(|column| i64::from(column.score)).sum::<i64>() as f64
        };
        let mean = |range: &Range<usize>| total(range) / range.len() as f64;
        let positive = columns[range.clone()].iter().filter(|column| column.score > 0);
        let (count, sum) = positive
            .fold((0.0, 0.0), |(count, sum), column| (count + 1.0, sum + f64::from(column.score)));
        if sum < self.least_score {
            return Vec::new();
        }
        // The charge falls from that of a perfect match. If it rose from zero, the core would stay
        // the whole path wherever unrelated sequence gains a little, as AT-rich DNA does.
        let mut density = sum / count;
        let mut stretches = Vec::new();
        for _ in 0..MOST_ROUNDS {
            let charge = self.share * density + self.fixed_charge;
            let charged = |at: usize| match columns[at] {
                Column { step: Step::Pair, score, .. } => f64::from(score) - charge,
                Column { score, .. } => f64::from(score).min(-charge),
            };
            stretches = best_stretches(range.clone(), charged, self.x_drop);
            let Some(core) = stretches.iter().max_by(|a, b| a.score.total_cmp(&b.score)) else {
                break;
            };
            let before = std::mem::replace(&mut density, mean(&core.columns));
            if density > 0.95 * before || core.columns == range {
                break;
            }
        }
        let is_match = |range: &Range<usize>| {
            total(range) >= self.least_score && mean(range) >= DENSITY_OF_A_MATCH * density
        };
        stretches.into_iter().map(|stretch| stretch.columns).filter(is_match).collect()
    }
}

/// The share that makes an exact match score about as under blastn's +2/-3. It is 0.3 for +5/-4, and
/// zero for a scoring that is as strict already.
fn share_for_dna(matrix: &Matrix) -> f64 {
    let [same, other] = [b'A', b'C'].map(|base| f64::from(matrix.score(code(b'A'), code(base))));
    (0.3 * (3.0 + 2.0 * other / same.max(1.0)) / 1.4).clamp(0.0, 0.5)
}

/// The stretches of `range` that score above zero, in order. Each ends where its score is highest
/// before that falls to zero, or by more than `x_drop`.
pub(crate) fn best_stretches(
    range: Range<usize>,
    score: impl Fn(usize) -> f64,
    x_drop: f64,
) -> Vec<Stretch> {
    let mut stretches = Vec::new();
    let mut start = range.start;
    while start < range.end {
        let (mut sum, mut best, mut end) = (0.0, 0.0, start + 1);
        for at in start..range.end {
            sum += score(at);
            if sum > best {
                (best, end) = (sum, at + 1);
            } else if sum <= 0.0 || sum < best - x_drop {
                break;
            }
        }
        stretches.extend((best > 0.0).then_some(Stretch { columns: start..end, score: best }));
        start = end;
    }
    stretches
}

/// What lies between the long gaps, the runs of unknown residues and the introns.
fn unbroken(columns: &[Column]) -> Vec<Range<usize>> {
    let is_intron = |run: &[Column]| {
        let codons = || run.iter().filter(|one| one.step == Step::Subject && one.width == 3);
        codons().count() >= CODONS_OF_AN_INTRON
            && (codons().any(|one| one.residue == code(b'*'))
                || run.iter().any(|one| matches!(one.width, 2 | 4)))
    };
    let mut ranges = Vec::new();
    let (mut start, mut run_start) = (0, 0);
    for at in (0..columns.len()).filter(|&at| columns[at].score > 0) {
        let run = &columns[run_start..at];
        if run.len() >= LONG_GAP || (run.len() >= CODONS_OF_AN_INTRON && is_intron(run)) {
            ranges.push(start..run_start);
            start = at;
        }
        run_start = at + 1;
    }
    ranges.push(start..run_start);
    ranges
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Columns under +5/-4 with gaps 12, 4: `=` is a match, `x` a mismatch, `n` a pair with N, and
    /// `-` a gap.
    fn columns(parts: &[(&str, usize)]) -> Vec<Column> {
        let text: String = parts.iter().map(|(unit, times)| unit.repeat(*times)).collect();
        let column = |(at, symbol)| {
            let (step, score) = match symbol {
                '=' => (Step::Pair, 5),
                'x' => (Step::Pair, -4),
                'n' => (Step::Pair, -1),
                _ => (Step::Subject, if text[..at].ends_with('-') { -4 } else { -16 }),
            };
            Column { step, residue: 0, width: 1, score }
        };
        text.char_indices().map(column).collect()
    }

    fn matches(parts: &[(&str, usize)]) -> Vec<[usize; 2]> {
        let found = Trim::new(&crate::scoring::schemes::literal(Alphabet::Dna, 5, -4), 0.1915)
            .matches(&columns(parts));
        found.into_iter().map(|range| [range.start, range.end]).collect()
    }

    #[test]
    fn ends_that_gain_a_little_are_taken_off_however_long_they_are() {
        assert_eq!(matches(&[("=x", 5000), ("=", 200), ("x=", 5000)]), [[10_000, 10_200]]);
    }

    #[test]
    fn a_long_gap_and_a_run_of_unknown_bases_cut_and_short_ones_do_not() {
        for symbol in ["-", "n"] {
            assert_eq!(matches(&[("=", 300), (symbol, 50), ("=", 300)]), [[0, 300], [350, 650]]);
            assert_eq!(matches(&[("=", 300), (symbol, 40), ("=", 300)]), [[0, 640]]);
        }
    }

    #[test]
    fn an_unrelated_stretch_cuts_and_a_distant_match_stays_whole() {
        assert_eq!(matches(&[("=", 500), ("xx=x=", 40), ("=", 500)]), [[0, 500], [699, 1200]]);
        assert_eq!(matches(&[("==x", 300), ("=", 40), ("x==", 300)]), [[0, 1840]]);
    }

    #[test]
    fn a_distant_match_beside_an_exact_one_gets_a_core_of_its_own() {
        let found = matches(&[("=", 3000), ("xxx=", 30), ("x==", 300)]);
        assert_eq!(found, [[0, 3000], [3121, 4020]]);
    }
}
