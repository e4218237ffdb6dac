//! One pair at a time, with the query striped over the lanes (Farrar 2007).
//!
//! Lane `l` of segment `k` is query position `l * segments + k`. A gap that runs from one lane
//! into the next is found by a prefix maximum after each column and applied while the next column
//! is read, so the time does not depend on the scores. A pair that outgrows its cells is redone in
//! wider ones: bytes (for local scores only), 16 bits, and 32.

use std::ops::RangeInclusive;
use std::sync::{Arc, Mutex};

use super::carry::{Carry, Cost};
use super::{End, Mode};
use crate::scoring::{Gaps, Profile};
use crate::sequence::{CODES, Code, residue_codes};
use crate::simd::{Aligned, Backend, Bytes, Cell, Kernel, Lanes, MAX_LANES, Vectors};
use crate::threads::lock;

/// For each subject code, the segments of its scores. Positions past the query's end never gain.
fn stripe<C: Cell>(profile: &Profile, lanes: usize) -> Aligned<C> {
    let segments = profile.len().div_ceil(lanes).max(1);
    let width = segments * lanes;
    let mut cells = Aligned::filled(C::clip(i8::MIN.into()), CODES * width);
    let positions =
        (0..segments).flat_map(|segment| (0..lanes).map(move |lane| lane * segments + segment));
    let rows: Vec<_> = positions
        .map(|position| {
            profile.row_of.get(position).map_or(profile.rows.len(), |&row| row as usize)
        })
        .collect();
    let mut scores = vec![C::clip(i8::MIN.into()); profile.rows.len() + 1];
    for code in residue_codes().map(usize::from) {
        scores
            .iter_mut()
            .zip(&profile.rows)
            .for_each(|(score, row)| *score = C::clip(row[code].into()));
        cells[code * width..].iter_mut().zip(&rows).for_each(|(cell, &row)| *cell = scores[row]);
    }
    cells
}

/// [`stripe`] for bytes, in segments of this many lanes. Where the distinct rows are few, a vector of
/// scores is one look-up.
struct ByteStripes<'a>(&'a Profile, usize);

impl Kernel for ByteStripes<'_> {
    type Output = Aligned<i8>;

    #[inline(always)]
    fn run<S: Vectors>(self) -> Aligned<i8> {
        let Self(profile @ Profile { rows, row_of }, lanes) = self;
        if rows.len() >= CODES {
            return stripe(profile, lanes);
        }
        let segments = row_of.len().div_ceil(lanes).max(1);
        let width = segments * lanes;
        let mut striped_rows = vec![rows.len() as i8; width.next_multiple_of(S::I8::LANES)];
        for (lane, of_lane) in row_of.chunks(segments).enumerate() {
            for (segment, &row) in striped_rows.chunks_exact_mut(lanes).zip(of_lane) {
                segment[lane] = row as i8;
            }
        }
        // A code's last vector may run over into the next code, which is written after it.
        let mut cells = Aligned::filled(i8::MIN, CODES * width);
        for code in residue_codes().map(usize::from) {
            let mut by_row = [i8::MIN; CODES];
            by_row.iter_mut().zip(rows).for_each(|(score, row)| *score = row[code]);
            let vectors = cells[code * width..].chunks_exact_mut(S::I8::LANES);
            for (cells, rows) in vectors.zip(striped_rows.chunks_exact(S::I8::LANES)) {
                S::I8::load(rows).lookup(&by_row).store(cells);
            }
        }
        cells
    }
}

/// [`stripe`] for cells that are wider than a byte.
pub(super) fn wider_stripes<C: Cell>(profile: &Profile, backend: Backend) -> Aligned<C> {
    let bytes = backend.run(ByteStripes(profile, backend.lanes() / size_of::<C>()));
    let mut cells = Aligned::filled(C::LOW, bytes.len());
    cells.iter_mut().zip(&bytes[..]).for_each(|(cell, &byte)| *cell = byte.into());
    cells
}

/// The highest score that is not `wanted`, or that a cell can hold unclipped.
#[inline(always)]
pub(super) fn too_low<V: Lanes>(wanted: &RangeInclusive<i32>) -> V {
    V::splat(V::Cell::clip((*wanted.start()).clamp(1, V::Cell::CLIPPED) - 1 + V::Cell::ZERO))
}

/// The highest of these local scores.
#[inline(always)]
pub(super) fn highest<V: Lanes>(cells: V) -> i32 {
    cells.to_array()[..V::LANES].iter().fold(V::Cell::LOW, |a, &b| a.max(b)).into() - V::Cell::ZERO
}

/// The number of query positions up to the first that holds `score` in a striped column.
#[inline(always)]
pub(super) fn first_with<V: Lanes>(column: &[V], score: i32) -> usize {
    let score = score + V::Cell::ZERO;
    let below = V::splat(V::Cell::clip(score - 1));
    let mut first = usize::MAX;
    for (segment, cells) in column.iter().enumerate() {
        if cells.any_greater(below) {
            let lane = cells.to_array()[..V::LANES].iter().position(|&cell| cell.into() == score);
            first = first.min(lane.map_or(first, |lane| lane * column.len() + segment + 1));
        }
    }
    first
}

/// Whether local scores up to `score` can be computed in bytes.
fn fits_bytes(score: i32, gaps: Gaps) -> bool {
    score < i8::CLIPPED && gaps.first() <= i8::MAX.into()
}

/// Whether all cells of a global or glocal table of `m` by `n` fit 16 bits.
pub(super) fn global_fits_narrow(m: usize, n: usize, highest: i32, gaps: Gaps) -> bool {
    (2 * gaps.cost(1) + gaps.cost(m + n + 64)).max(i64::from(highest) * m.min(n) as i64) < 32_000
}

/// A profile in stripes of bytes, built when it is first needed. Wider stripes are seldom needed,
/// and are built each time, so that a large batch of queries does not hold them.
#[derive(Default)]
pub(super) struct Stripes {
    bytes: Mutex<Option<Arc<Aligned<i8>>>>,
}

impl Stripes {
    pub fn bytes(&self, profile: &Profile, backend: Backend) -> Arc<Aligned<i8>> {
        let build = || Arc::new(backend.run(ByteStripes(profile, backend.lanes())));
        lock(&self.bytes).get_or_insert_with(build).clone()
    }

    pub fn forget(&self) {
        *lock(&self.bytes) = None;
    }
}

/// The kernel, with the pair that it aligns.
pub(super) struct Striped<'a> {
    pub profile: &'a Profile,
    pub stripes: &'a Stripes,
    pub backend: Backend,
    pub gaps: Gaps,
    /// The profile's highest score.
    pub highest: i32,
    pub subject: &'a [Code],
    pub mode: Mode,
    /// A local sweep ignores lower scores than these, and stops at the highest.
    pub wanted: RangeInclusive<i32>,
    pub kept: Kept<'a>,
}

/// What a sweep records besides the best score.
#[derive(Default)]
pub(super) enum Kept<'a> {
    #[default]
    Nothing,
    /// H of every column, from the edge on. A local sweep leaves out the last.
    Narrow(&'a mut [i16]),
    /// The same for a global sweep that does not fit 16 bits.
    Wide(&'a mut [i32]),
    /// The best score with the subject's first 0, 1, 2, ... residues.
    PrefixScores(&'a mut [i32]),
}

impl Kernel for Striped<'_> {
    type Output = End;

    #[inline(always)]
    fn run<S: Vectors>(mut self) -> End {
        let Self { profile, gaps, highest, stripes, backend, .. } = self;
        let bytes = || stripes.bytes(profile, backend);
        let narrow = || wider_stripes::<i16>(profile, backend);
        let wide = || wider_stripes::<i32>(profile, backend);
        let prefixes = match std::mem::take(&mut self.kept) {
            Kept::Narrow(kept) if self.mode == Mode::Local => {
                return self.sweep::<S::I16, true, true>(&narrow(), kept, &mut []);
            }
            Kept::Narrow(kept) => {
                return self.sweep::<S::I16, false, true>(&narrow(), kept, &mut []);
            }
            Kept::Wide(kept) => return self.sweep::<S::I32, false, true>(&wide(), kept, &mut []),
            Kept::PrefixScores(prefixes) => prefixes,
            Kept::Nothing => &mut [],
        };
        let (m, n) = (profile.len(), self.subject.len());
        let is_local = self.mode == Mode::Local;
        if is_local && fits_bytes(*self.wanted.start(), gaps) {
            let end = self.sweep::<S::I8, true, false>(&bytes(), &mut [], prefixes);
            if end.score < i8::CLIPPED {
                return end;
            }
        }
        if is_local {
            let end = self.sweep::<S::I16, true, false>(&narrow(), &mut [], prefixes);
            if end.score < i16::CLIPPED {
                return end;
            }
        } else if global_fits_narrow(m, n, highest, gaps) {
            return self.sweep::<S::I16, false, false>(&narrow(), &mut [], prefixes);
        }
        let scores = &wide();
        if is_local {
            self.sweep::<S::I32, true, false>(scores, &mut [], prefixes)
        } else {
            self.sweep::<S::I32, false, false>(scores, &mut [], prefixes)
        }
    }
}

impl Striped<'_> {
    /// Stops at the first cell that is clipped.
    #[inline(always)]
    fn sweep<V: Lanes, const LOCAL: bool, const KEEP: bool>(
        &self,
        scores: &[V::Cell],
        kept: &mut [V::Cell],
        prefixes: &mut [i32],
    ) -> End {
        let gaps = self.gaps;
        let m = self.profile.len();
        let width = scores.len() / CODES;
        let segments = width / V::LANES;
        let cell = V::Cell::clip;
        let zero = V::splat(cell(V::Cell::ZERO));
        let low = V::splat(V::Cell::LOW);
        let first = V::splat(cell(gaps.first()));
        let extend = V::splat(cell(gaps.extend));
        let to_last = Cost::<V>::new((segments as i32 - 1) * gaps.extend);
        let carry = Carry::<V>::new(segments, gaps.extend);
        let top = |j| if self.mode == Mode::Global { -gaps.cost(j) as i32 } else { 0 };

        let mut h = vec![zero; segments];
        let mut e = vec![zero; segments];
        let mut end = End::default();
        if !LOCAL {
            end = End { score: -gaps.cost(m) as i32, query: m, subject: 0 };
            for k in 0..segments {
                let mut edge = [V::Cell::LOW; MAX_LANES];
                for (lane, edge) in edge[..V::LANES].iter_mut().enumerate() {
                    *edge = cell(-gaps.cost(lane * segments + k + 1) as i32);
                }
                h[k] = V::load(&edge);
                e[k] = h[k].sub(first);
            }
        }
        let last_lane = m.saturating_sub(1) / segments;
        let last_segment = m.saturating_sub(1) % segments;
        let mut best = too_low::<V>(&self.wanted);
        let mut best_column = h.clone();
        let mut entering = low;
        let mut kept = kept.chunks_exact_mut(V::LANES);
        for (j, &code) in self.subject.iter().enumerate() {
            if !KEEP && let Some(prefix) = prefixes.get_mut(j) {
                *prefix = end.score;
            }
            let scores = scores[usize::from(code) * width..][..width].chunks_exact(V::LANES);
            let last = h[segments - 1].max(to_last.taken_from(entering));
            let mut diagonal =
                last.shift_up::<1>(if LOCAL { zero } else { V::splat(cell(top(j))) });
            let mut f = low;
            let mut highest_here = zero;
            for ((h, e), scores) in h.iter_mut().zip(&mut e).zip(scores) {
                let mut here = diagonal.add(V::load(scores)).max(*e);
                if LOCAL {
                    // Bytes saturate at zero.
                    here = if V::Cell::ZERO == 0 { here.max(zero) } else { here };
                    highest_here = highest_here.max(here);
                }
                diagonal = (*h).max(entering);
                if KEEP && let Some(cells) = kept.next() {
                    diagonal.store(cells);
                }
                entering = entering.sub(extend);
                *h = here.max(f);
                // A gap in the query straight after one in the subject is left out: the two in
                // the other order score the same.
                let opened = here.sub(first);
                *e = e.sub(extend).max(opened);
                f = f.sub(extend).max(opened);
            }
            let from_top = if LOCAL { low } else { V::splat(cell(top(j + 1) - gaps.first())) };
            entering = carry.spread::<LOCAL>(f, from_top);

            if !LOCAL {
                if self.mode == Mode::Global && prefixes.is_empty() && j + 1 < self.subject.len() {
                    continue;
                }
                let carried = entering.lane(last_lane).into() - last_segment as i32 * gaps.extend;
                let score = carried.max(h[last_segment].lane(last_lane).into());
                if self.mode == Mode::Global || score > end.score {
                    (end.score, end.subject) = (score, j + 1);
                }
            } else if highest_here.any_greater(best) {
                (end.score, end.subject) = (highest(highest_here), j + 1);
                if end.score == V::Cell::CLIPPED {
                    return end;
                }
                best = V::splat(cell(end.score + V::Cell::ZERO));
                best_column.copy_from_slice(&h);
                if end.score >= *self.wanted.end() {
                    break;
                }
            }
        }
        if KEEP && !LOCAL {
            for (h, cells) in h.iter().zip(kept) {
                (*h).max(entering).store(cells);
                entering = entering.sub(extend);
            }
        }
        if let Some(whole) = prefixes.last_mut() {
            *whole = end.score;
        }
        if LOCAL && end.score > 0 {
            end.query = first_with(&best_column, end.score);
        }
        end
    }
}
