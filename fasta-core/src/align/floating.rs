//! Local alignment in striped bytes, for scores of any size.
//!
//! A cell holds its score less an *offset* that all cells of its column share. When the best cell
//! nears the top of its byte, the offset rises, and cells that fall under it are raised to it. That
//! lets an alignment jump anywhere for about 200 points, so the result is an upper bound. It is the
//! exact score unless a second match, or a gap of that cost, gains by such a jump. A traceback that
//! meets no raised cell proves it exact, and then takes the very path that it would in 16 bits.

use std::sync::Arc;

use super::carry::{Carry, Cost};
use super::ceiling::CEILING_STEP;
use super::striped::{first_with, highest};
use super::{End, Path, traceback};
use crate::scoring::{Gaps, Profile};
use crate::sequence::{CODES, Code};
use crate::simd::{Aligned, Bytes, Cell, Kernel, Lanes, Vectors};

/// How far the best cell can rise before the offset must.
const HEADROOM: i32 = 40;

/// Whether the kernel can take a profile with this highest score.
pub(super) fn is_usable(highest: i32, gaps: Gaps) -> bool {
    highest <= HEADROOM && gaps.first() <= i8::MAX.into()
}

/// The bytes that the table of a traceback needs.
pub(super) fn table_len(rows: usize, columns: usize, lanes: usize) -> usize {
    (rows.max(1).next_multiple_of(lanes) + 2 * lanes) * (columns + 1)
}

/// One pair, for which [`is_usable`] holds.
pub(super) struct Floating<'a> {
    pub profile: &'a Profile,
    /// The profile in stripes of bytes.
    pub scores: Arc<Aligned<i8>>,
    pub highest: i32,
    pub gaps: Gaps,
    pub subject: &'a [Code],
}

/// Gives an upper bound on the score, or zero if that would be under `least`.
pub(super) struct Bound<'a> {
    pub pair: Floating<'a>,
    pub least: i32,
    /// The most that the subject can add after each [`CEILING_STEP`] residues, if that is known.
    pub ceilings: &'a [i64],
}

impl Kernel for Bound<'_> {
    type Output = i32;

    #[inline(always)]
    fn run<S: Vectors>(self) -> i32 {
        let bound =
            self.pair.sweep::<S::I8, false>(self.least, self.ceilings, &mut [], &mut Vec::new());
        if bound < self.least { 0 } else { bound }
    }
}

/// Gives a best path, or an upper bound on its score if none can be proved best.
pub(super) struct Trace<'a> {
    pub pair: Floating<'a>,
    /// Of [`table_len`] bytes.
    pub table: &'a mut [i8],
}

impl Kernel for Trace<'_> {
    type Output = Result<Path, i32>;

    #[inline(always)]
    fn run<S: Vectors>(self) -> Result<Path, i32> {
        let Self { pair, table } = self;
        let lanes = S::I8::LANES;
        let width = pair.scores.len() / CODES;
        let mut offsets = Vec::with_capacity(pair.subject.len() + 1);
        let score = pair.sweep::<S::I8, true>(1, &[], table, &mut offsets);
        if score == 0 {
            return Ok(Path::default());
        }
        let mut end = End { score, ..End::default() };
        for (j, column) in table.chunks_exact(width + 2 * lanes).enumerate().take(offsets.len()) {
            let stored = score - offsets[j];
            if stored <= i8::CLIPPED
                && S::I8::load(&column[width..])
                    .any_greater(S::I8::splat(i8::clip(stored - 1 + i8::ZERO)))
            {
                let mut cells = Vec::with_capacity(width / lanes);
                for segment in column[..width].chunks_exact(lanes) {
                    cells.push(S::I8::load(segment));
                }
                end = End { score, query: first_with(&cells, stored), subject: j };
                break;
            }
        }
        let segments = width / lanes;
        // A product with this is a division by the segments, for any row that a table can have.
        let reciprocal = (1u64 << 42).div_ceil(segments as u64);
        let cell = |i: usize, j: usize| {
            let mut stored = 0;
            if i > 0 {
                let lane = (((i - 1) as u64 * reciprocal) >> 42) as usize;
                let segment = i - 1 - lane * segments;
                let column = &table[j * (width + 2 * lanes)..];
                let from_other_lane =
                    i32::from(column[width + lanes + lane]) - segment as i32 * pair.gaps.extend;
                stored = i32::from(column[segment * lanes + lane]).max(from_other_lane) - i8::ZERO;
            }
            // A cell at a raised floor may be higher than any alignment makes it.
            (stored > 0 || offsets[j] == 0).then_some(stored + offsets[j])
        };
        traceback::through(cell, pair.profile, pair.subject, pair.gaps, end).ok_or(score)
    }
}

impl Floating<'_> {
    /// The recurrence is that of [`super::striped`]. With `KEEP`, column `j` of `table` gets the state
    /// after `j` residues of the subject: H without the gaps from other lanes, then its highest
    /// cells, then those gaps as they enter each lane. `offsets` gets its offset.
    #[inline(always)]
    fn sweep<V: Bytes, const KEEP: bool>(
        &self,
        least: i32,
        ceilings: &[i64],
        table: &mut [i8],
        offsets: &mut Vec<i32>,
    ) -> i32 {
        let gaps = self.gaps;
        let stripes = &self.scores[..];
        let width = stripes.len() / CODES;
        let segments = width / V::LANES;
        let zero = V::splat(i8::MIN);
        let first = V::splat(i8::clip(gaps.first()));
        let extend = V::splat(i8::clip(gaps.extend));
        let to_last = Cost::<V>::new((segments as i32 - 1) * gaps.extend);
        let carry = Carry::<V>::new(segments, gaps.extend);
        let top = i8::CLIPPED - self.highest;
        let too_high = V::splat(i8::clip(top + i8::ZERO));
        let rise = V::splat(HEADROOM as i8);

        let mut columns = table.chunks_exact_mut(width + 2 * V::LANES);
        let mut column = columns.next().unwrap_or_default();
        column.fill(i8::MIN);
        offsets.extend(KEEP.then_some(0));
        let mut h = vec![zero; if KEEP { 0 } else { segments }];
        let mut e = vec![zero; segments];
        let mut last_h = zero;
        let mut entering = zero;
        let mut best = zero;
        let mut offset = 0;
        for (step, codes) in self.subject.chunks(CEILING_STEP).enumerate() {
            if let Some(ceiling) = ceilings.get(step) {
                let missing =
                    (i64::from(least - offset) - ceiling).clamp(0, i8::CLIPPED.into()) as i32;
                if missing > 0 && !best.any_greater(V::splat(i8::clip(missing - 1 + i8::ZERO))) {
                    return 0;
                }
            }
            for &code in codes {
                let scores = stripes[usize::from(code) * width..][..width].chunks_exact(V::LANES);
                let mut diagonal = last_h.max(to_last.taken_from(entering)).shift_up::<1>(zero);
                let mut f = zero;
                let mut highest_here = zero;
                macro_rules! step {
                    ($left:expr, $e:ident, $scores:ident) => {
                        let here = diagonal.add(V::load($scores)).max(*$e);
                        highest_here = highest_here.max(here);
                        diagonal = $left.max(entering);
                        entering = entering.sub(extend);
                        last_h = here.max(f);
                        let opened = here.sub(first);
                        *$e = $e.sub(extend).max(opened);
                        f = f.sub(extend).max(opened);
                    };
                }
                if KEEP {
                    let before =
                        std::mem::replace(&mut column, columns.next().expect("room for it"));
                    let cells =
                        before.chunks_exact(V::LANES).zip(column.chunks_exact_mut(V::LANES));
                    for ((e, scores), (left, h)) in e.iter_mut().zip(scores).zip(cells) {
                        step!(V::load(left), e, scores);
                        last_h.store(h);
                    }
                } else {
                    for ((e, scores), h) in e.iter_mut().zip(scores).zip(&mut h) {
                        step!(*h, e, scores);
                        *h = last_h;
                    }
                }
                entering = carry.spread::<true>(f, zero);
                best = best.max(highest_here);
                if highest_here.any_greater(too_high) {
                    offset += HEADROOM;
                    for cell in &mut e {
                        *cell = cell.sub(rise);
                    }
                    for cell in &mut h {
                        *cell = cell.sub(rise);
                    }
                    for cells in column.chunks_exact_mut(V::LANES) {
                        V::load(cells).sub(rise).store(cells);
                    }
                    last_h = last_h.sub(rise);
                    entering = entering.sub(rise);
                    highest_here = highest_here.sub(rise);
                    best = best.sub(rise);
                }
                if KEEP {
                    highest_here.store(&mut column[width..]);
                    entering.store(&mut column[width + V::LANES..]);
                    offsets.push(offset);
                }
            }
        }
        offset + highest(best)
    }
}
