//! One query against many subjects at once, a subject to each byte lane.
//!
//! Cells are stored as `score - 128`, so a saturating add also applies the floor at zero. A lane
//! that reaches 255 may have been clipped.

use super::lane_set::{LaneSet, STEP};
use crate::scoring::{Gaps, Profile};
use crate::simd::{Bytes, Kernel, Lanes, MAX_LANES, Vectors};

/// The score of a subject that outgrew its lane, or had none.
pub(crate) const CLIPPED: u8 = u8::MAX;

const ZERO: i8 = i8::MIN;

/// Each subject's Smith-Waterman score, or [`CLIPPED`], and the number of steps up to the column
/// where it is first reached. Nine operations a cell.
pub(super) fn smith_waterman(query: &Profile, gaps: Gaps, set: &LaneSet) -> Vec<(u8, u32)> {
    match (i8::try_from(gaps.first()), i8::try_from(gaps.extend)) {
        (Ok(first), Ok(extend)) => {
            set.backend.run(Batch { query, set, gaps: Some((first, extend)) })
        }
        _ => vec![(CLIPPED, 0); set.subjects],
    }
}

/// Each subject's best segment on any diagonal, up to [`CLIPPED`]. Two operations a cell.
pub(crate) fn ungapped(query: &Profile, set: &LaneSet) -> Vec<u8> {
    set.backend.run(Batch { query, set, gaps: None }).into_iter().map(|(score, _)| score).collect()
}

struct Batch<'a> {
    query: &'a Profile,
    set: &'a LaneSet,
    /// The cost of a gap's first residue and of each further one.
    gaps: Option<(i8, i8)>,
}

impl Kernel for Batch<'_> {
    type Output = Vec<(u8, u32)>;

    #[inline(always)]
    fn run<S: Vectors>(self) -> Vec<(u8, u32)> {
        // A gapped pass holds two registers a column, and only AVX-512 has more than sixteen.
        match self.gaps {
            None => self.sweep::<S::I8, STEP, false>(),
            Some(_) if S::I8::LANES == 64 => self.sweep::<S::I8, STEP, true>(),
            Some(_) => self.sweep::<S::I8, 4, true>(),
        }
    }
}

impl Batch<'_> {
    /// Walks the set's columns in passes of `C`.
    #[inline(always)]
    fn sweep<V: Bytes, const C: usize, const GAPPED: bool>(&self) -> Vec<(u8, u32)> {
        let zero = V::splat(ZERO);
        let (first, extend) = self.gaps.unwrap_or_default();
        let mut pass = Pass {
            row_of: &self.query.row_of,
            table: vec![[zero; C]; self.query.rows.len()],
            h: vec![zero; self.query.len()],
            e: vec![zero; if GAPPED { self.query.len() } else { 0 }],
            first: V::splat(first),
            extend: V::splat(extend),
        };
        let mut scores = vec![(CLIPPED, 0); self.set.subjects];
        // In each lane, the steps before its subject and up to its best cell.
        let (mut starts, mut peaks) = ([0; MAX_LANES], [0; MAX_LANES]);
        let mut ends = self.set.ends.iter().peekable();
        let mut best = zero;
        let mut ceiling = None;
        for (number, cells) in self.set.columns.chunks_exact(C * V::LANES).enumerate() {
            let mut columns = [zero; C];
            for (c, column) in columns.iter_mut().enumerate() {
                *column = V::load(&cells[c * V::LANES..]);
            }
            for (spread, row) in pass.table.iter_mut().zip(&self.query.rows) {
                for c in 0..C {
                    spread[c] = columns[c].lookup(row);
                }
            }
            let highest = match (GAPPED, ceiling.take()) {
                (true, Some(ceiling)) => pass.gapped::<true>(ceiling),
                (true, None) => pass.gapped::<false>(zero),
                (false, Some(ceiling)) => pass.ungapped::<true>(ceiling),
                (false, None) => pass.ungapped::<false>(zero),
            };
            let done = (number + 1) * C;
            let mut risen = if GAPPED { highest.greater_mask(best) } else { 0 };
            while risen != 0 {
                peaks[risen.trailing_zeros() as usize % MAX_LANES] = done.div_ceil(STEP) as u32;
                risen &= risen - 1;
            }
            best = best.max(highest);

            if ends.peek().is_some_and(|end| end.step * STEP == done) {
                let (bests, mut limits) = (best.to_array(), [i8::MAX; MAX_LANES]);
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

/// The table's last column, and what is needed to move it on by `C`.
///
/// With `RESET`, a pass first caps that column at `ceiling`, which is zero in the lanes where a
/// new subject starts. It returns the highest cell.
struct Pass<'a, V, const C: usize> {
    row_of: &'a [u32],
    /// Each distinct profile row, looked up for the `C` columns.
    table: Vec<[V; C]>,
    h: Vec<V>,
    e: Vec<V>,
    first: V,
    extend: V,
}

impl<V: Bytes, const C: usize> Pass<'_, V, C> {
    #[inline(always)]
    fn gapped<const RESET: bool>(&mut self, ceiling: V) -> V {
        let (zero, first, extend) = (V::splat(ZERO), self.first, self.extend);
        let (mut diagonal, mut f, mut best) = ([zero; C], [zero; C], zero);
        let table = &self.table[..];
        for ((&row, last_h), last_e) in self.row_of.iter().zip(&mut self.h).zip(&mut self.e) {
            let scores = &table[row as usize];
            let (mut left, mut e) = (*last_h, *last_e);
            if RESET {
                (left, e) = (left.min(ceiling), e.min(ceiling));
            }
            for c in 0..C {
                let h = diagonal[c].add(scores[c]).max(f[c]).max(e);
                best = best.max(h);
                let opened = h.sub(first);
                e = e.sub(extend).max(opened);
                f[c] = f[c].sub(extend).max(opened);
                diagonal[c] = left;
                left = h;
            }
            (*last_h, *last_e) = (left, e);
        }
        best
    }

    #[inline(always)]
    fn ungapped<const RESET: bool>(&mut self, ceiling: V) -> V {
        let zero = V::splat(ZERO);
        // Four running maxima, so that they do not wait for each other.
        let (mut diagonal, mut best) = ([zero; C], [zero; 4]);
        let table = &self.table[..];
        for (&row, last_h) in self.row_of.iter().zip(&mut self.h) {
            let scores = &table[row as usize];
            let mut left = if RESET { last_h.min(ceiling) } else { *last_h };
            for c in 0..C {
                let h = diagonal[c].add(scores[c]);
                best[c % 4] = best[c % 4].max(h);
                diagonal[c] = left;
                left = h;
            }
            *last_h = left;
        }
        best[0].max(best[1]).max(best[2].max(best[3]))
    }
}
