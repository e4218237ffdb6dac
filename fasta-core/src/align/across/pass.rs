//! The recurrences of a batch. Each moves the table's last column on by `C` columns.

use super::table::ScoreTable;
use crate::scoring::{Gaps, Profile};
use crate::simd::{Bytes, Cell};

pub(super) const ZERO: i8 = i8::MIN;

/// The table's last column, and what is needed to move it on.
pub(super) struct Pass<'a, V, const C: usize, const SPREAD: usize> {
    pub scores: ScoreTable<'a, V, C, SPREAD>,
    h: Vec<V>,
    /// The gaps that enter the next column.
    e: Vec<V>,
    /// Costs that do not fit a lane are cut down, which leaves a bound a bound.
    open: V,
    extend: V,
    shift: V,
}

impl<'a, V: Bytes, const C: usize, const SPREAD: usize> Pass<'a, V, C, SPREAD> {
    #[inline(always)]
    pub fn new(query: &'a Profile, gaps: Gaps, shift: i32) -> Self {
        let zero = V::splat(ZERO);
        Self {
            scores: ScoreTable::new(query),
            h: vec![zero; query.len()],
            e: vec![zero; query.len()],
            open: V::splat(i8::clip(gaps.open)),
            extend: V::splat(i8::clip(gaps.extend)),
            shift: V::splat(i8::clip(shift)),
        }
    }
}

pub(super) trait Recurrence {
    /// Returns the highest cell. With `RESET`, the last column is first capped at `ceiling`, which
    /// is zero in the lanes where a new subject starts.
    fn advance<V: Bytes, const C: usize, const SPREAD: usize, const RESET: bool>(
        pass: &mut Pass<V, C, SPREAD>,
        ceiling: V,
    ) -> V;
}

#[inline(always)]
fn capped<V: Bytes, const RESET: bool>(cell: V, ceiling: V) -> V {
    if RESET { cell.min(ceiling) } else { cell }
}

/// One add a cell, and a maximum in one column of `EVERY`.
pub(super) struct Ungapped<const EVERY: usize>;

impl<const EVERY: usize> Recurrence for Ungapped<EVERY> {
    #[inline(always)]
    fn advance<V: Bytes, const C: usize, const SPREAD: usize, const RESET: bool>(
        pass: &mut Pass<V, C, SPREAD>,
        ceiling: V,
    ) -> V {
        let zero = V::splat(ZERO);
        let scores = pass.scores.view();
        // Four running maxima, so that they do not wait for each other.
        let mut diagonal = [zero; C];
        let mut best = [zero; 4];
        macro_rules! step {
            ($row:expr, $last_h:expr) => {
                let mut left = capped::<V, RESET>($last_h, ceiling);
                for c in 0..C {
                    let h = diagonal[c].add(scores.at($row, c));
                    if c % EVERY == EVERY - 1 {
                        best[c / EVERY % 4] = best[c / EVERY % 4].max(h);
                    }
                    (diagonal[c], left) = (left, h);
                }
                $last_h = left;
            };
        }
        // Two rows at a time spare the moves between registers. More would overflow them.
        let (rows, odd_row) = scores.row_of.as_chunks();
        let (cells, odd_cell) = pass.h.as_chunks_mut();
        for (&[upper, lower], [upper_h, lower_h]) in rows.iter().zip(cells) {
            step!(upper, *upper_h);
            step!(lower, *lower_h);
        }
        if let ([row], [last_h]) = (odd_row, odd_cell) {
            step!(*row, *last_h);
        }
        best[0].max(best[1]).max(best[2].max(best[3]))
    }
}

/// Gotoh's recurrence, in nine operations a cell.
pub(super) struct Affine;

impl Recurrence for Affine {
    #[inline(always)]
    fn advance<V: Bytes, const C: usize, const SPREAD: usize, const RESET: bool>(
        pass: &mut Pass<V, C, SPREAD>,
        ceiling: V,
    ) -> V {
        let zero = V::splat(ZERO);
        let scores = pass.scores.view();
        let first = pass.open.add(pass.extend);
        let extend = pass.extend;
        let mut diagonal = [zero; C];
        let mut f = [zero; C];
        let mut best = zero;
        for ((&row, last_h), last_e) in scores.row_of.iter().zip(&mut pass.h).zip(&mut pass.e) {
            let mut left = capped::<V, RESET>(*last_h, ceiling);
            let mut e = capped::<V, RESET>(*last_e, ceiling);
            for c in 0..C {
                let h = diagonal[c].add(scores.at(row, c)).max(f[c]).max(e);
                best = best.max(h);
                let opened = h.sub(first);
                e = e.sub(extend).max(opened);
                f[c] = f[c].sub(extend).max(opened);
                (diagonal[c], left) = (left, h);
            }
            (*last_h, *last_e) = (left, e);
        }
        best
    }
}

/// One state for gaps in either sequence, in seven operations a cell.
///
/// A gap may then turn a corner without opening anew, and pass a pair for two extensions. That
/// gains nothing unless the pair costs more, as only the worst of BLOSUM50 do.
pub(super) struct Bound;

impl Recurrence for Bound {
    #[inline(always)]
    fn advance<V: Bytes, const C: usize, const SPREAD: usize, const RESET: bool>(
        pass: &mut Pass<V, C, SPREAD>,
        ceiling: V,
    ) -> V {
        let zero = V::splat(ZERO);
        let scores = pass.scores.view();
        let open = pass.open;
        let extend = pass.extend;
        let mut diagonal = [zero; C];
        let mut above = [zero; C];
        let mut best = zero;
        for ((&row, last_h), last_e) in scores.row_of.iter().zip(&mut pass.h).zip(&mut pass.e) {
            let mut left = capped::<V, RESET>(*last_h, ceiling);
            let mut gap = capped::<V, RESET>(*last_e, ceiling);
            for c in 0..C {
                let paired = diagonal[c].add(scores.at(row, c));
                best = best.max(paired);
                // In this order, a cell waits only two operations for the one before.
                let going_on = gap.max(above[c].max(paired.sub(open)));
                gap = going_on.sub(extend);
                (diagonal[c], left, above[c]) = (left, paired.max(going_on), gap);
            }
            (*last_h, *last_e) = (left, gap);
        }
        best
    }
}

/// A looser [`Bound`] in under six operations a cell, to screen pairs of which few will be hits.
///
/// The cells are coloured like a chessboard, which a pair never changes and each residue of a gap
/// does. Dark cells hold their score less one extension. A gap then costs nothing as it leaves a
/// dark cell, and two extensions as it leaves a light one. The floor of a dark cell is that much too
/// high, which leaves a bound a bound.
///
/// The best cell is not tracked. A gap opens from every cell and runs to the end of its row, so no
/// cell is more than [`Screen::slack`] above the best of those gaps.
pub(super) struct Screen;

impl Screen {
    /// For passes of four columns.
    pub fn slack(gaps: Gaps) -> i32 {
        gaps.open + 5 * gaps.extend
    }
}

impl Recurrence for Screen {
    #[inline(always)]
    fn advance<V: Bytes, const C: usize, const SPREAD: usize, const RESET: bool>(
        pass: &mut Pass<V, C, SPREAD>,
        ceiling: V,
    ) -> V {
        let zero = V::splat(ZERO);
        let scores = pass.scores.view();
        let open = pass.open;
        let extensions = pass.extend.add(pass.extend);
        let mut diagonal = [zero; C];
        let mut above = [zero; C];
        let mut best = zero;
        macro_rules! step {
            ($row:expr, $last_h:expr, $last_e:expr, $light:literal) => {
                let mut left = capped::<V, RESET>($last_h, ceiling);
                let mut gap = capped::<V, RESET>($last_e, ceiling);
                for c in 0..C {
                    let paired = diagonal[c].add(scores.at($row, c));
                    let going_on = gap.max(above[c].max(paired.sub(open)));
                    gap = if c % 2 == $light { going_on.sub(extensions) } else { going_on };
                    (diagonal[c], left, above[c]) = (left, paired.max(going_on), gap);
                }
                best = best.max(gap);
                ($last_h, $last_e) = (left, gap);
            };
        }
        let (rows, odd_row) = scores.row_of.as_chunks();
        let (h, odd_h) = pass.h.as_chunks_mut();
        let (e, odd_e) = pass.e.as_chunks_mut();
        for ((&[upper, lower], [upper_h, lower_h]), [upper_e, lower_e]) in rows.iter().zip(h).zip(e)
        {
            step!(upper, *upper_h, *upper_e, 0);
            step!(lower, *lower_h, *lower_e, 1);
        }
        if let ([row], [last_h], [last_e]) = (odd_row, odd_h, odd_e) {
            step!(*row, *last_h, *last_e, 0);
        }
        best
    }
}

/// [`Bound`] for the recurrence of [`crate::align::frameshift`], in ten operations a cell.
pub(super) struct ShiftedBound;

impl Recurrence for ShiftedBound {
    #[inline(always)]
    fn advance<V: Bytes, const C: usize, const SPREAD: usize, const RESET: bool>(
        pass: &mut Pass<V, C, SPREAD>,
        ceiling: V,
    ) -> V {
        let zero = V::splat(ZERO);
        let scores = pass.scores.view();
        let open = pass.open;
        let extend = pass.extend;
        let shift = pass.shift;
        // The last four H of the column before each, and its own last three gaps, newest first.
        let mut before = [[zero; 4]; C];
        let mut above = [[zero; 3]; C];
        let mut best = zero;
        for ((&row, last_h), last_e) in scores.row_of.iter().zip(&mut pass.h).zip(&mut pass.e) {
            let mut left = capped::<V, RESET>(*last_h, ceiling);
            let mut gap = capped::<V, RESET>(*last_e, ceiling);
            for c in 0..C {
                let [h1, h2, h3, h4] = before[c];
                let [g1, g2, g3] = above[c];
                let paired = h3.max(h2.max(h4).sub(shift)).add(scores.at(row, c));
                let going_on = gap.max(g3.max(paired.sub(open)));
                best = best.max(paired);
                gap = going_on.sub(extend);
                (before[c], left, above[c]) =
                    ([left, h1, h2, h3], paired.max(going_on), [gap, g1, g2]);
            }
            (*last_h, *last_e) = (left, gap);
        }
        best
    }
}
