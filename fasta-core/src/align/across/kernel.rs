//! Sweeps a lane set with one of the recurrences, and collects the score of each subject.

use super::pass::{Affine, Bound, Pass, Recurrence, Screen, ShiftedBound, Ungapped, ZERO};
use super::table::is_spread;
use crate::align::lane_set::{LaneSet, STEP};
use crate::scoring::{Gaps, Profile};
use crate::simd::{Bytes, Kernel, Lanes, MAX_LANES, Vectors};

/// The score of a subject that outgrew its lane, or had none.
pub(crate) const CLIPPED: u8 = u8::MAX;

/// A screen with more slack than this would pass too many pairs.
const MOST_SLACK: i32 = 32;

/// The residues of a subject at which a segment may end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum SegmentEnds {
    Anywhere,
    /// The second, the fourth, and so on.
    EverySecond,
}

/// What is computed for each subject.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Measure {
    /// The best segment on any diagonal.
    Ungapped(SegmentEnds),
    /// The Smith-Waterman score.
    Exact,
    /// A score that is never lower than that, and seldom higher.
    Bound,
    /// A score that is never lower either, and is a few points higher. It takes less time.
    Screen,
    /// A bound for frameshifts at this cost, where the query has a row for each base's codon.
    ShiftedBound(i32),
}

/// Each subject's score, or [`CLIPPED`], and the number of steps up to the column where it is
/// first reached.
pub(crate) fn scores(
    query: &Profile,
    gaps: Gaps,
    set: &LaneSet,
    mut measure: Measure,
) -> Vec<(u8, u32)> {
    if matches!(measure, Measure::Exact | Measure::Bound) && gaps.first() >= CLIPPED.into() {
        // No score that fits a lane could pay for such a gap.
        measure = Measure::Ungapped(SegmentEnds::Anywhere);
    }
    if measure == Measure::Exact && gaps.first() > i8::MAX.into() {
        return vec![(CLIPPED, 0); set.subjects];
    }
    set.backend.run(Across { query, set, gaps, measure, has_peaks: true })
}

/// Whether each subject may reach its `least` score. None if gaps cost too much for that to be told
/// quickly.
pub(crate) fn screen(
    query: &Profile,
    gaps: Gaps,
    set: &LaneSet,
    least: &dyn Fn(usize) -> i32,
) -> Option<Vec<bool>> {
    let slack = Screen::slack(gaps);
    (slack <= MOST_SLACK).then(|| {
        let bounds = set.backend.run(Across {
            query,
            set,
            gaps,
            measure: Measure::Screen,
            has_peaks: false,
        });
        let may_reach =
            |(subject, (bound, _))| i32::from(bound) + slack >= least(subject).min(CLIPPED.into());
        bounds.into_iter().enumerate().map(may_reach).collect()
    })
}

/// Each subject's best segment on any diagonal, up to [`CLIPPED`].
pub(crate) fn ungapped(query: &Profile, set: &LaneSet, ends: SegmentEnds) -> Vec<u8> {
    let batch =
        Across { query, set, gaps: Gaps::NONE, measure: Measure::Ungapped(ends), has_peaks: false };
    set.backend.run(batch).into_iter().map(|(score, _)| score).collect()
}

struct Across<'a> {
    query: &'a Profile,
    set: &'a LaneSet,
    gaps: Gaps,
    measure: Measure,
    has_peaks: bool,
}

impl Kernel for Across<'_> {
    type Output = Vec<(u8, u32)>;

    #[inline(always)]
    fn run<S: Vectors>(self) -> Vec<(u8, u32)> {
        // A gapped pass holds two registers a column, and only AVX-512 has more than sixteen.
        match (self.measure, is_spread(self.query)) {
            (Measure::Ungapped(SegmentEnds::Anywhere), _) => self.ungapped::<S::I8, 1>(),
            (Measure::Ungapped(SegmentEnds::EverySecond), _) => self.ungapped::<S::I8, 2>(),
            (Measure::Exact, true) => self.sweep::<S::I8, Affine, 4, 4>(),
            (Measure::Exact, false) => self.sweep::<S::I8, Affine, 4, 0>(),
            (Measure::Bound, true) if S::I8::LANES == 64 => {
                self.sweep::<S::I8, Bound, STEP, STEP>()
            }
            (Measure::Bound, true) => self.sweep::<S::I8, Bound, 4, 4>(),
            (Measure::Bound, false) => self.sweep::<S::I8, Bound, 4, 0>(),
            (Measure::Screen, true) => self.sweep::<S::I8, Screen, 4, 4>(),
            (Measure::Screen, false) => self.sweep::<S::I8, Screen, 4, 0>(),
            (Measure::ShiftedBound(_), _) => self.sweep::<S::I8, ShiftedBound, 2, 2>(),
        }
    }
}

impl Across<'_> {
    #[inline(always)]
    fn ungapped<V: Bytes, const EVERY: usize>(&self) -> Vec<(u8, u32)> {
        match is_spread(self.query) {
            // Loads are what limits it, so half its scores come by another way.
            true if V::HAS_QUICK_LOOKUP => self.sweep::<V, Ungapped<EVERY>, STEP, { STEP / 2 }>(),
            true => self.sweep::<V, Ungapped<EVERY>, STEP, STEP>(),
            false => self.sweep::<V, Ungapped<EVERY>, STEP, 0>(),
        }
    }

    /// Walks the set's columns in passes of `C`.
    #[inline(always)]
    fn sweep<V: Bytes, R: Recurrence, const C: usize, const SPREAD: usize>(
        &self,
    ) -> Vec<(u8, u32)> {
        let zero = V::splat(ZERO);
        let shift = if let Measure::ShiftedBound(shift) = self.measure { shift } else { 0 };
        let mut pass = Pass::<V, C, SPREAD>::new(self.query, self.gaps, shift);
        let mut scores = vec![(CLIPPED, 0); self.set.subjects];
        // In each lane, the steps before its subject and up to its best cell.
        let mut starts = [0; MAX_LANES];
        let mut peaks = [0; MAX_LANES];
        let mut ends = self.set.ends.iter().peekable();
        let mut best = zero;
        let mut ceiling = None;
        for (number, cells) in self.set.columns.chunks_exact(C * V::LANES).enumerate() {
            pass.scores.load(cells);
            let highest = match ceiling.take() {
                Some(ceiling) => R::advance::<V, C, SPREAD, true>(&mut pass, ceiling),
                None => R::advance::<V, C, SPREAD, false>(&mut pass, zero),
            };
            let done = (number + 1) * C;
            let mut risen = if self.has_peaks { highest.greater_mask(best) } else { 0 };
            while risen != 0 {
                peaks[risen.trailing_zeros() as usize % MAX_LANES] = done.div_ceil(STEP) as u32;
                risen &= risen - 1;
            }
            best = best.max(highest);

            if ends.peek().is_some_and(|end| end.step * STEP == done) {
                let bests = best.to_array();
                let mut limits = [i8::MAX; MAX_LANES];
                while let Some(end) = ends.next_if(|end| end.step * STEP == done) {
                    let start = std::mem::replace(&mut starts[end.lane], end.step as u32);
                    scores[end.subject] = (
                        bests[end.lane].wrapping_sub(ZERO) as u8,
                        peaks[end.lane].saturating_sub(start),
                    );
                    limits[end.lane] = ZERO;
                }
                let limits = V::load(&limits);
                best = best.min(limits);
                ceiling = Some(limits);
            }
        }
        scores
    }
}
