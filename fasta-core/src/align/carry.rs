//! Gaps that run from one lane of a striped column into the next.

use crate::simd::{Cell, Lanes};

/// The cost of a long gap, as two terms: a byte spans 255, but one subtraction takes at most 127.
#[derive(Clone, Copy)]
pub(super) struct Cost<V>([V; 2]);

impl<V: Lanes> Cost<V> {
    #[inline(always)]
    pub fn new(cost: i32) -> Self {
        let first = V::Cell::clip(cost);
        Self([V::splat(first), V::splat(V::Cell::clip(cost - first.into()))])
    }

    #[inline(always)]
    pub fn taken_from(self, cells: V) -> V {
        let cells = cells.sub(self.0[0]);
        if size_of::<V::Cell>() == 1 { cells.sub(self.0[1]) } else { cells }
    }
}

/// Turns gaps that leave each lane's last segment into gaps that enter each lane's first.
#[derive(Clone, Copy)]
pub(super) struct Carry<V> {
    /// The cost of crossing 1, 2, 4, 8, 16 and 32 lanes.
    crossing: [Cost<V>; 6],
    /// The highest local scores that do not last for one lane, and for four.
    spent: [V; 2],
    /// Whether no local score that a cell can hold lasts so far.
    is_spent_in_eight_lanes: bool,
    is_spent_in_sixteen_lanes: bool,
}

impl<V: Lanes> Carry<V> {
    #[inline(always)]
    pub fn new(segments: usize, extend: i32) -> Self {
        let cost = |lanes: usize| ((segments * lanes) as i32).saturating_mul(extend);
        let mut crossing = [Cost::new(0); 6];
        for (power, crossing) in crossing.iter_mut().enumerate() {
            *crossing = Cost::new(cost(1 << power));
        }
        let [one, four] = [1, 4].map(|lanes| V::Cell::clip(cost(lanes) + V::Cell::ZERO));
        Self {
            crossing,
            spent: [V::splat(one), V::splat(four)],
            is_spent_in_eight_lanes: cost(8) >= V::Cell::CLIPPED,
            is_spent_in_sixteen_lanes: cost(16) >= V::Cell::CLIPPED,
        }
    }

    /// `top` enters the first lane. With `LOCAL`, gaps that score nothing are of no interest.
    #[inline(always)]
    pub fn spread<const LOCAL: bool>(&self, leaving: V, top: V) -> V {
        let f = leaving.shift_up::<1>(top);
        if LOCAL && !leaving.any_greater(self.spent[0]) {
            return f;
        }
        let f = self.across::<2>(self.across::<1>(f));
        if LOCAL && !leaving.any_greater(self.spent[1]) {
            return f;
        }
        let f = self.across::<4>(f);
        if LOCAL && self.is_spent_in_eight_lanes {
            return f;
        }
        let f = self.across::<8>(f);
        if LOCAL && self.is_spent_in_sixteen_lanes {
            return f;
        }
        self.across::<32>(self.across::<16>(f))
    }

    #[inline(always)]
    fn across<const BY: usize>(&self, f: V) -> V {
        if BY >= V::LANES {
            return f;
        }
        let moved = f.shift_up::<BY>(V::splat(V::Cell::LOW));
        f.max(self.crossing[BY.ilog2() as usize].taken_from(moved))
    }
}
