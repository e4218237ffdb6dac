//! One query against many subjects at once, a subject to each byte lane.
//!
//! Cells are stored as `score - 128`, so a saturating add also applies the floor at zero. A lane
//! that reaches 255 may have been clipped.

use super::lane_set::{LaneSet, STEP};
use crate::scoring::{Gaps, Profile, Row};
use crate::simd::{Bytes, Kernel, Lanes, MAX_LANES, Vectors};

/// The score of a subject that outgrew its lane, or had none.
pub(crate) const CLIPPED: u8 = u8::MAX;

/// So many distinct rows are looked up once for each pass. More, as in a position-specific
/// profile, would not stay in the cache, and are looked up as they are needed.
const MAX_SPREAD: usize = 40;

const ZERO: i8 = i8::MIN;

/// Each subject's Smith-Waterman score, or [`CLIPPED`], and the number of steps up to the column
/// where it is first reached. Nine operations a cell.
pub(super) fn smith_waterman(query: &Profile, gaps: Gaps, set: &LaneSet) -> Vec<(u8, u32)> {
    match (i8::try_from(gaps.first()), i8::try_from(gaps.extend)) {
        (Ok(first), Ok(extend)) => {
            set.backend.run(Batch { query, set, gaps: Some((first, extend)), has_peaks: true })
        }
        // No score that fits a lane could pay for such a gap.
        _ if gaps.first() >= CLIPPED.into() => {
            set.backend.run(Batch { query, set, gaps: None, has_peaks: true })
        }
        _ => vec![(CLIPPED, 0); set.subjects],
    }
}

/// Each subject's best segment on any diagonal, up to [`CLIPPED`]. Two operations a cell.
pub(crate) fn ungapped(query: &Profile, set: &LaneSet) -> Vec<u8> {
    set.backend
        .run(Batch { query, set, gaps: None, has_peaks: false })
        .into_iter()
        .map(|(score, _)| score)
        .collect()
}

struct Batch<'a> {
    query: &'a Profile,
    set: &'a LaneSet,
    /// The cost of a gap's first residue and of each further one.
    gaps: Option<(i8, i8)>,
    has_peaks: bool,
}

impl Kernel for Batch<'_> {
    type Output = Vec<(u8, u32)>;

    #[inline(always)]
    fn run<S: Vectors>(self) -> Vec<(u8, u32)> {
        // A gapped pass holds two registers a column, and only AVX-512 has more than sixteen.
        let is_spread = self.query.rows.len() <= MAX_SPREAD;
        match (self.gaps, S::I8::LANES == 64) {
            (None, _) if is_spread => self.sweep::<S::I8, STEP, false, true>(),
            (None, _) => self.sweep::<S::I8, STEP, false, false>(),
            (Some(_), true) if is_spread => self.sweep::<S::I8, STEP, true, true>(),
            (Some(_), _) if is_spread => self.sweep::<S::I8, 4, true, true>(),
            (Some(_), _) => self.sweep::<S::I8, 4, true, false>(),
        }
    }
}

impl Batch<'_> {
    /// Walks the set's columns in passes of `C`.
    #[inline(always)]
    fn sweep<V: Bytes, const C: usize, const GAPPED: bool, const SPREAD: bool>(
        &self,
    ) -> Vec<(u8, u32)> {
        let zero = V::splat(ZERO);
        let (first, extend) = self.gaps.unwrap_or_default();
        let mut pass = Pass::<V, C, SPREAD> {
            rows: &self.query.rows,
            columns: [zero; C],
            row_of: &self.query.row_of,
            table: vec![[zero; C]; if SPREAD { self.query.rows.len() } else { 0 }],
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
            pass.columns = columns;
            let highest = match (GAPPED, ceiling.take()) {
                (true, Some(ceiling)) => pass.gapped::<true>(ceiling),
                (true, None) => pass.gapped::<false>(zero),
                (false, Some(ceiling)) => pass.ungapped::<true>(ceiling),
                (false, None) => pass.ungapped::<false>(zero),
            };
            let done = (number + 1) * C;
            let mut risen = if self.has_peaks { highest.greater_mask(best) } else { 0 };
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
struct Pass<'a, V, const C: usize, const SPREAD: bool> {
    rows: &'a [Row],
    columns: [V; C],
    row_of: &'a [u32],
    /// Each distinct profile row, looked up for the `C` columns.
    table: Vec<[V; C]>,
    h: Vec<V>,
    e: Vec<V>,
    first: V,
    extend: V,
}

impl<V: Bytes, const C: usize, const SPREAD: bool> Pass<'_, V, C, SPREAD> {
    #[inline(always)]
    fn gapped<const RESET: bool>(&mut self, ceiling: V) -> V {
        let (zero, first, extend) = (V::splat(ZERO), self.first, self.extend);
        let (mut diagonal, mut f, mut best) = ([zero; C], [zero; C], zero);
        let (table, rows, columns) = (&self.table[..], self.rows, self.columns);
        for ((&row, last_h), last_e) in self.row_of.iter().zip(&mut self.h).zip(&mut self.e) {
            let row = row as usize;
            let (mut left, mut e) = (*last_h, *last_e);
            if RESET {
                (left, e) = (left.min(ceiling), e.min(ceiling));
            }
            for c in 0..C {
                let h = diagonal[c]
                    .add(if SPREAD { table[row][c] } else { columns[c].lookup(&rows[row]) })
                    .max(f[c])
                    .max(e);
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
        let (table, rows, columns) = (&self.table[..], self.rows, self.columns);
        for (&row, last_h) in self.row_of.iter().zip(&mut self.h) {
            let row = row as usize;
            let mut left = if RESET { last_h.min(ceiling) } else { *last_h };
            for c in 0..C {
                let h = diagonal[c].add(if SPREAD {
                    table[row][c]
                } else {
                    columns[c].lookup(&rows[row])
                });
                best[c % 4] = best[c % 4].max(h);
                diagonal[c] = left;
                left = h;
            }
            *last_h = left;
        }
        best[0].max(best[1]).max(best[2].max(best[3]))
    }
}
