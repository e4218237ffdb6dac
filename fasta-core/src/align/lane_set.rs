//! Subjects laid side by side, one to a lane, for kernels that work across sequences.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::sequence::{Code, PAD};
use crate::simd::{Aligned, Backend, Bytes, Kernel, Lanes, Starts, Vectors};

/// A subject is padded to a multiple of this many columns, and the next in its lane follows.
pub(super) const STEP: usize = 8;

/// What a residue costs in the striped kernel, against one lane of one column here.
const STRIPED_COST: usize = 5;

pub(crate) struct LaneSet {
    pub(super) backend: Backend,
    /// Column after column, a code for each lane.
    pub(super) columns: Aligned<i8>,
    /// Where subjects end, in column order.
    pub(super) ends: Vec<SubjectEnd>,
    pub(super) subjects: usize,
}

pub(super) struct SubjectEnd {
    /// The number of steps up to the subject's end.
    pub step: usize,
    pub lane: usize,
    pub subject: usize,
}

impl LaneSet {
    /// Lays out all of `subjects`.
    pub fn all(backend: Backend, subjects: &[&[Code]]) -> Self {
        Self::lay_out(backend, subjects, &longest_first(subjects))
    }

    /// Lays out `subjects` except those so long that the other lanes would be idle beside them.
    pub fn balanced(backend: Backend, subjects: &[&[Code]]) -> Self {
        let order = longest_first(subjects);
        let total: usize = subjects.iter().map(|subject| subject.len()).sum();
        let mut alone = 0;
        let mut best = (total * STRIPED_COST, order.len());
        for (rank, &subject) in order.iter().enumerate() {
            let len = subjects[subject].len();
            let in_lanes = (total - alone).max(len * backend.lanes());
            best = best.min((alone * STRIPED_COST + in_lanes, rank));
            alone += len;
        }
        Self::lay_out(backend, subjects, &order[best.1..])
    }

    fn lay_out(backend: Backend, subjects: &[&[Code]], order: &[usize]) -> Self {
        let lanes = backend.lanes();
        let mut emptiest: BinaryHeap<_> = (0..lanes).map(|lane| Reverse((0, lane))).collect();
        let mut ends = Vec::with_capacity(order.len());
        for &subject in order {
            let Reverse((step, lane)) = &mut *emptiest.peek_mut().expect("a lane");
            *step += steps(subjects[subject]);
            ends.push(SubjectEnd { step: *step, lane: *lane, subject });
        }
        ends.sort_unstable_by_key(|end| end.step);
        let depth = ends.last().map_or(0, |end| end.step * STEP).next_multiple_of(16);
        // An odd number of cache lines between lanes keeps them out of each other's cache sets.
        let stride = depth.next_multiple_of(64) | 64;
        let mut rows = vec![PAD; stride * lanes];
        for end in &ends {
            let codes = subjects[end.subject];
            let start = end.lane * stride + (end.step - steps(codes)) * STEP;
            rows[start..start + codes.len()].copy_from_slice(codes);
        }
        let columns = backend.run(Transpose { rows: &rows, stride, depth });
        Self { backend, columns, ends, subjects: subjects.len() }
    }
}

fn steps(subject: &[Code]) -> usize {
    subject.len().div_ceil(STEP).max(1)
}

fn longest_first(subjects: &[&[Code]]) -> Vec<usize> {
    let mut order: Vec<_> = (0..subjects.len()).collect();
    order.sort_unstable_by_key(|&subject| Reverse(subjects[subject].len()));
    order
}

struct Transpose<'a> {
    rows: &'a [Code],
    stride: usize,
    depth: usize,
}

impl Kernel for Transpose<'_> {
    type Output = Aligned<i8>;

    #[inline(always)]
    fn run<S: Vectors>(self) -> Aligned<i8> {
        let lanes = S::I8::LANES;
        let starts = Starts::new(std::array::from_fn(|lane| (lane % lanes * self.stride) as u32));
        let mut columns = Aligned::filled(0, self.depth * lanes);
        for (number, cells) in columns.chunks_exact_mut(16 * lanes).enumerate() {
            let transposed = S::I8::transpose(self.rows, &starts, 16 * number);
            for (column, cells) in transposed.iter().zip(cells.chunks_exact_mut(lanes)) {
                column.store(cells);
            }
        }
        columns
    }
}
