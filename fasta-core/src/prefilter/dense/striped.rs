//! Scores every diagonal with the query in the lanes, so that a profile's scores need no look-up.
//!
//! Lane `l` of stripe `q` is position `l * stripes + q` of the padded query. A cell follows its
//! diagonal through `COLUMNS` residues of the subject at a time, in a register: one add for each, and
//! one maximum for every second. That takes it `COLUMNS` stripes on, and those that leave the last
//! stripe come back in the first, one lane higher. Cells are stored as `score - 128`.
//!
//! In memory the last stripe comes first, so that the cells move in place in a loop that counts up.

use std::ops::Range;

use crate::scoring::Profile;
use crate::sequence::{CODES, Code};
use crate::simd::{Bytes, Kernel, Lanes, MAX_LANES, Vectors};

/// A shorter query is padded to this many stripes.
pub(super) const LEAST_STRIPES: usize = 4;

/// Whether each subject has a segment that ends at one of its even residues, counted from 1, and
/// reaches the subject's floor.
pub(super) struct Striped<'a> {
    pub profile: &'a Profile,
    /// Each subject is followed by at least seven places of padding.
    pub text: &'a [Code],
    /// Each one's place in the text, and its floor, which is at least 1.
    pub subjects: Vec<(Range<usize>, u8)>,
}

impl Kernel for Striped<'_> {
    type Output = Vec<bool>;

    #[inline(always)]
    fn run<S: Vectors>(self) -> Vec<bool> {
        if self.profile.len() >= 7 * S::I8::LANES {
            self.sweep::<S::I8, 8>()
        } else {
            self.sweep::<S::I8, LEAST_STRIPES>()
        }
    }
}

impl Striped<'_> {
    #[inline(always)]
    fn sweep<V: Bytes, const COLUMNS: usize>(&self) -> Vec<bool> {
        let zero = V::splat(i8::MIN);
        // No diagonal comes back into the first lane, so the query starts after that many positions.
        let lead = COLUMNS - 1;
        let stripes = (lead + self.profile.len()).div_ceil(V::LANES).max(COLUMNS);
        let stride = stripes + COLUMNS;
        let table = self.table::<V>(lead, stripes, stride);
        let mut cells = vec![zero; stride];
        let cells = &mut cells[..stripes + COLUMNS];
        let mut passed = Vec::with_capacity(self.subjects.len());
        for (span, floor) in &self.subjects {
            let subject = &self.text[span.start..][..span.len().next_multiple_of(COLUMNS)];
            let mut best = [zero; 2];
            cells.fill(zero);
            for residues in subject.as_chunks::<COLUMNS>().0 {
                let mut rows = [&table[..stripes]; COLUMNS];
                for c in 0..COLUMNS {
                    rows[c] = &table[usize::from(residues[c]) * stride + COLUMNS - c..][..stripes];
                }
                for place in 0..stripes {
                    let mut cell = cells[place + COLUMNS];
                    for c in 0..COLUMNS {
                        cell = cell.add(rows[c][place]);
                        if c % 2 == 1 {
                            best[c / 2 % 2] = best[c / 2 % 2].max(cell);
                        }
                    }
                    cells[place] = cell;
                }
                for place in 0..COLUMNS {
                    cells[stripes + place] = cells[place].shift_up::<1>(zero);
                }
            }
            let too_low = V::splat((i32::from(*floor) - 129) as i8);
            passed.push(best[0].max(best[1]).any_greater(too_low));
        }
        passed
    }

    /// For each code, `stride` vectors. Those after the last stripe go on into the next lane's.
    #[inline(always)]
    fn table<V: Bytes>(&self, lead: usize, stripes: usize, stride: usize) -> Vec<V> {
        let mut table = vec![V::splat(i8::MIN); CODES * stride];
        for stripe in 0..stride {
            let mut scores = [[i8::MIN; MAX_LANES]; CODES];
            for lane in 0..V::LANES {
                let position = (lane * stripes + stripe).wrapping_sub(lead);
                if position < self.profile.len() {
                    for (scores, &score) in scores.iter_mut().zip(self.profile.row(position)) {
                        scores[lane] = score;
                    }
                }
            }
            for (code, scores) in scores.iter().enumerate() {
                table[code * stride + stride - 1 - stripe] = V::load(scores);
            }
        }
        table
    }
}
