//! A quick estimate of a pair's score, from the band around its seeds. A diagonal takes each lane.
//!
//! The rows go by a few at a time, without gaps. Between them a path may move to any other diagonal
//! of the band, for the cost of a short gap. So the estimate can be above the pair's score or below it.

use super::Band;
use super::striped::highest;
use crate::scoring::{Gaps, Profile};
use crate::sequence::{Code, PAD};
use crate::simd::{Backend, Bytes, Kernel, Lanes, MAX_LANES, Vectors};

/// A path can change its diagonal after each this many rows.
const ROWS: usize = 4;

/// The band has at least this many diagonals beyond the seeds on each side.
const MARGIN: usize = 24;

/// Seeds that are more diagonals apart than this get bands of their own, whose estimates are added.
const FAR_APART: usize = 128;

/// A pair gets no estimate if one of its bands would be wider than this.
const WIDEST: usize = 8 * MAX_LANES;

/// The band around the diagonals `low..=high`, widened to whole vectors of any back end.
fn band_around(low: isize, high: isize) -> Option<Band> {
    let width = (low.abs_diff(high) + 1 + 2 * MARGIN).next_multiple_of(MAX_LANES);
    (width <= WIDEST).then(|| Band::around(low + (high - low + 1) / 2, width))
}

/// The estimate for a pair with seeds on these `diagonals`. None if they need too wide a band, or if
/// [`ROWS`] pairs of the profile's `highest` score, or a gap, would not fit a byte.
pub(super) fn around_seeds(
    backend: Backend,
    profile: &Profile,
    gaps: Gaps,
    highest: i32,
    subject: &[Code],
    mut diagonals: Vec<isize>,
) -> Option<i32> {
    // At the cost of the shortest gap, unrelated sequences would gain from jump to jump.
    let jump = gaps.first() * 4 / 3;
    if (highest * ROWS as i32).max(jump) > i8::MAX.into() {
        return None;
    }
    diagonals.sort_unstable();
    diagonals.chunk_by(|a, b| a.abs_diff(*b) <= FAR_APART).try_fold(0i32, |sum, near| {
        let band = band_around(near[0], near[near.len() - 1])?;
        sum.checked_add(backend.run(Estimate { profile, subject, band, jump }))
    })
}

struct Estimate<'a> {
    profile: &'a Profile,
    subject: &'a [Code],
    band: Band,
    /// The cost of changing the diagonal.
    jump: i32,
}

impl Estimate<'_> {
    fn width(&self) -> usize {
        self.band.low.abs_diff(self.band.high) + 1
    }

    /// The rows in which the band meets the subject.
    fn rows(&self) -> std::ops::Range<usize> {
        let clip = |i: isize| i.clamp(0, self.profile.len() as isize) as usize;
        clip(-self.band.high)..clip(self.subject.len() as isize - self.band.low)
    }
}

impl Kernel for Estimate<'_> {
    type Output = i32;

    /// Each cell holds its score less `level`, which is the highest after the last rows.
    #[inline(always)]
    fn run<S: Vectors>(self) -> i32 {
        let (width, rows) = (self.width(), self.rows());
        let mut text = vec![PAD; self.subject.len() + 2 * width];
        text[width..][..self.subject.len()].copy_from_slice(self.subject);
        let text: &[i8] = bytemuck::cast_slice(&text);
        let mut cells = [S::I8::splat(0); WIDEST / 16];
        let cells = &mut cells[..width / S::I8::LANES];
        let (mut level, mut rise, mut best) = (0, 0, 0);
        for first in rows.clone().step_by(ROWS) {
            let floor = S::I8::splat(-self.jump.min(level) as i8);
            let risen = S::I8::splat(rise as i8);
            let mut top = S::I8::splat(i8::MIN);
            let scores: [_; ROWS] =
                std::array::from_fn(|k| self.profile.row((first + k).min(rows.end - 1)));
            let count = ROWS.min(rows.end - first);
            let codes = &text[(first + width).wrapping_add_signed(self.band.low)..];
            for (number, cell) in cells.iter_mut().enumerate() {
                let mut sum = cell.sub(risen).max(floor);
                for (k, row) in scores.iter().enumerate().take(count) {
                    sum = sum.add(S::I8::load(&codes[number * S::I8::LANES + k..]).lookup(row));
                }
                (*cell, top) = (sum, top.max(sum));
            }
            rise = (highest(top) + i32::from(i8::MIN)).max(-level);
            level += rise;
            best = best.max(level);
        }
        best
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::align::Aligner;
    use crate::random::Random;
    use crate::scoring::Matrix;
    use crate::testing;

    /// The same recurrence, one cell at a time.
    fn scalar(pair: &Estimate) -> i32 {
        let mut cells = vec![0; pair.width()];
        let (mut level, mut best) = (0, 0);
        for rows in pair.rows().collect::<Vec<_>>().chunks(ROWS) {
            for (diagonal, cell) in (pair.band.low..).zip(&mut cells) {
                *cell = (*cell).max(level - pair.jump).max(0);
                for &i in rows {
                    let code = pair.subject.get(i.wrapping_add_signed(diagonal));
                    let score = pair.profile.score(i, code.copied().unwrap_or(PAD));
                    *cell = (*cell + score).max(level + i32::from(i8::MIN));
                }
            }
            level = cells.iter().fold(0, |level, &cell| level.max(cell));
            best = best.max(level);
        }
        best
    }

    #[test]
    fn every_back_end_gives_the_scalar_estimate() {
        let matrix = Matrix::builtin("BLOSUM50").unwrap();
        for seed in 0..100 {
            let random = &mut Random::new(seed);
            let len = 1 + random.below(400);
            let query = testing::protein(random, len);
            let subject = testing::subject(random, &query);
            let low = random.below(120) as isize - 60;
            let band = band_around(low, low + random.below(150) as isize).unwrap();
            let profile = &Profile::new(&matrix, &query);
            let pair = || Estimate { profile, subject: &subject, band, jump: 12 };
            for backend in Backend::available() {
                assert_eq!(backend.run(pair()), scalar(&pair()), "seed {seed}");
            }
        }
    }

    #[test]
    fn a_relative_with_gaps_gets_about_its_score_and_scattered_seeds_get_none() {
        let matrix = Matrix::builtin("BLOSUM50").unwrap();
        let query = testing::protein(&mut Random::new(1), 600);
        let subject = [&query[..200], &query[209..400], &query[397..]].concat();
        let backend = Backend::available().next().unwrap();
        let aligner = Aligner::new(Profile::new(&matrix, &query), matrix.gaps, backend);
        let exact = aligner.local(&subject).score;
        let estimate = aligner.estimate(&subject, vec![0]).unwrap();
        assert!(estimate.abs_diff(exact) < 60, "{estimate} for {exact}");
        assert_eq!(aligner.estimate(&subject, (-300..300).step_by(100).collect()), None);
    }
}
