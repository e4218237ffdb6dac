//! Local alignment in a narrow band, for many pairs at once: a pair to each byte lane.
//!
//! Each subject is shifted by its diagonal, so that in row `i` all lanes look at columns
//! `i..i + WIDTH` of one transposed text. Slot `k` of a row takes its pair from slot `k` of the row
//! above, a gap in the subject from slot `k + 1` above, and a gap in the query from slot `k - 1`.

use super::Band;
use crate::scoring::{Gaps, Profile};
use crate::sequence::{Code, PAD};
use crate::simd::{Backend, Bytes, Cell, Kernel, Lanes, MAX_LANES, Starts, Vectors};

/// Diagonals in the band.
pub(crate) const WIDTH: usize = 16;

/// For each subject and diagonal, the best local score in the band around it, up to 255.
/// No gap may cost more than 127 for its first residue.
pub(crate) fn scores(
    backend: Backend,
    query: &Profile,
    gaps: Gaps,
    pairs: &[(&[Code], isize)],
) -> Vec<u8> {
    backend.run(Bands { query, gaps, pairs })
}

struct Bands<'a> {
    query: &'a Profile,
    gaps: Gaps,
    pairs: &'a [(&'a [Code], isize)],
}

impl Bands<'_> {
    /// The query positions that the band of a pair meets, and the band's lowest diagonal.
    fn rows(&self, pair: usize) -> (usize, usize, isize) {
        let (subject, diagonal) = self.pairs[pair];
        let band = Band::around(diagonal, WIDTH);
        let clip = |i: isize| i.clamp(0, self.query.len() as isize) as usize;
        (clip(-band.high), clip(subject.len() as isize - band.low), band.low)
    }
}

impl Kernel for Bands<'_> {
    type Output = Vec<u8>;

    #[inline(always)]
    fn run<S: Vectors>(self) -> Vec<u8> {
        let zero = S::I8::splat(i8::MIN);
        let first = S::I8::splat(i8::clip(self.gaps.first()));
        let extend = S::I8::splat(i8::clip(self.gaps.extend));
        let mut order: Vec<_> = (0..self.pairs.len()).map(|pair| (self.rows(pair), pair)).collect();
        order.sort_unstable_by_key(|&((start, end, _), _)| start + end);
        let mut scores = vec![0; self.pairs.len()];
        let mut text = Vec::new();
        for group in order.chunks(S::I8::LANES) {
            let start = group.iter().map(|(rows, _)| rows.0).min().unwrap_or(0);
            let end = group.iter().map(|(rows, _)| rows.1).max().unwrap_or(0).max(start);
            let stride = (end - start + 2 * WIDTH).next_multiple_of(64) | 64;
            text.clear();
            text.resize(stride * group.len(), PAD);
            let mut starts = [0; MAX_LANES];
            for (lane, &((_, _, low), pair)) in group.iter().enumerate() {
                let subject = self.pairs[pair].0;
                let from = start as isize + low;
                let clip = |j: isize| j.clamp(0, subject.len() as isize) as usize;
                let residues = &subject[clip(from)..clip(from + stride as isize)];
                let indent = (-from).clamp(0, stride as isize) as usize;
                text[lane * stride + indent..][..residues.len()].copy_from_slice(residues);
                starts[lane] = (lane * stride) as u32;
            }

            let starts = Starts::new(starts);
            let mut h = [zero; WIDTH];
            let mut f = [zero; WIDTH + 1];
            let mut best = zero;
            let mut columns = [zero; 2 * WIDTH];
            columns[WIDTH..].copy_from_slice(&S::I8::transpose(&text, &starts, 0));
            for first_row in (start..end).step_by(WIDTH) {
                columns.copy_within(WIDTH.., 0);
                let next = S::I8::transpose(&text, &starts, first_row - start + WIDTH);
                columns[WIDTH..].copy_from_slice(&next);
                for (r, i) in (0..WIDTH).zip(first_row..end) {
                    let row = self.query.row(i);
                    let mut e = zero;
                    for k in 0..WIDTH {
                        h[k] = h[k].add(columns[r + k].lookup(row)).max(f[k + 1]).max(e);
                        best = best.max(h[k]);
                        let opened = h[k].sub(first);
                        e = e.sub(extend).max(opened);
                        f[k] = f[k + 1].sub(extend).max(opened);
                    }
                }
            }
            for (&(_, pair), cell) in group.iter().zip(best.to_array()) {
                scores[pair] = cell.wrapping_sub(i8::MIN) as u8;
            }
        }
        scores
    }
}
