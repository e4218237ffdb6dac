//! The frameshift recurrence with the protein striped over the lanes, as in [`crate::align::striped`].
//!
//! Cells are 16 bits wide; a pair that outgrows them is redone in 32.

use std::ops::RangeInclusive;
use std::sync::{Arc, OnceLock};

use super::{Codon, Codons};
use crate::align::End;
use crate::align::carry::Carry;
use crate::align::kept::column_len;
use crate::align::striped::{first_with, highest, too_low, wider_stripes};
use crate::scoring::{Gaps, Profile};
use crate::sequence::CODES;
use crate::simd::{Aligned, Backend, Cell, Kernel, Lanes, Vectors};

/// A protein ready to be aligned with DNA.
pub(crate) struct ShiftAligner {
    pub profile: Profile,
    pub gaps: Gaps,
    pub codons: Arc<Codons>,
    pub(super) backend: Backend,
    narrow: OnceLock<Aligned<i16>>,
    wide: OnceLock<Aligned<i32>>,
}

impl ShiftAligner {
    pub fn new(profile: Profile, gaps: Gaps, codons: Arc<Codons>, backend: Backend) -> Self {
        Self { profile, gaps, codons, backend, narrow: OnceLock::new(), wide: OnceLock::new() }
    }

    /// An aligner for a stretch of the protein.
    pub fn of_rows(&self, rows: std::ops::Range<usize>) -> Self {
        Self::new(self.profile.slice(rows), self.gaps, self.codons.clone(), self.backend)
    }

    /// The best local alignment's score, and its end in residues (`query`) and bases (`subject`).
    /// No score is above `wanted`, and one that is below comes back as zero.
    pub fn local(&self, dna: &[Codon], wanted: RangeInclusive<i32>) -> End {
        self.backend.run(Best { aligner: self, dna, wanted })
    }
}

struct Best<'a> {
    aligner: &'a ShiftAligner,
    dna: &'a [Codon],
    wanted: RangeInclusive<i32>,
}

impl Kernel for Best<'_> {
    type Output = End;

    #[inline(always)]
    fn run<S: Vectors>(self) -> End {
        let Self { aligner, dna, wanted } = self;
        let end = aligner.sweep_in::<S::I16>(
            &aligner.narrow,
            &mut Front::new(aligner),
            dna,
            &wanted,
            &mut [],
        );
        if end.score < i16::CLIPPED {
            return end;
        }
        aligner.sweep_in::<S::I32>(&aligner.wide, &mut Front::new(aligner), dna, &wanted, &mut [])
    }
}

/// All that a sweep needs to go on after some bases.
#[derive(Clone)]
pub(super) struct Front<C> {
    bases: usize,
    /// In stripes: H of the last four columns, newest first, and E of the next three.
    columns: Vec<C>,
}

impl<C: Cell> Front<C> {
    pub fn new(aligner: &ShiftAligner) -> Self {
        let len = column_len::<C>(aligner.profile.len(), aligner.backend);
        let mut columns = vec![C::LOW; 7 * len];
        columns[..len].fill(C::clip(0));
        Self { bases: 0, columns }
    }
}

/// Moves a front on over `dna`, and fills `kept`, unless it is empty, with H after each base.
pub(super) struct Advance<'a, C> {
    pub aligner: &'a ShiftAligner,
    pub front: &'a mut Front<C>,
    pub dna: &'a [Codon],
    pub kept: &'a mut [C],
}

/// A sweep that looks for no best score.
const NO_SCORE: RangeInclusive<i32> = i32::MAX..=i32::MAX;

impl Kernel for Advance<'_, i16> {
    type Output = ();

    #[inline(always)]
    fn run<S: Vectors>(self) {
        self.aligner.sweep_in::<S::I16>(
            &self.aligner.narrow,
            self.front,
            self.dna,
            &NO_SCORE,
            self.kept,
        );
    }
}

impl Kernel for Advance<'_, i32> {
    type Output = ();

    #[inline(always)]
    fn run<S: Vectors>(self) {
        self.aligner.sweep_in::<S::I32>(
            &self.aligner.wide,
            self.front,
            self.dna,
            &NO_SCORE,
            self.kept,
        );
    }
}

impl ShiftAligner {
    #[inline(always)]
    fn sweep_in<V: Lanes>(
        &self,
        cache: &OnceLock<Aligned<V::Cell>>,
        front: &mut Front<V::Cell>,
        dna: &[Codon],
        wanted: &RangeInclusive<i32>,
        kept: &mut [V::Cell],
    ) -> End {
        match self.codons.meanings.len() {
            CODES => self.sweep::<V, false>(cache, front, dna, wanted, kept),
            _ => self.sweep::<V, true>(cache, front, dna, wanted, kept),
        }
    }

    /// For each symbol, the segments of its scores.
    #[inline(always)]
    fn scores<V: Lanes>(&self) -> Aligned<V::Cell> {
        let plain = wider_stripes::<V::Cell>(&self.profile, self.backend);
        let meanings = &self.codons.meanings;
        if meanings.len() == CODES {
            return plain;
        }
        let width = plain.len() / CODES;
        let mut scores = Aligned::filled(V::Cell::LOW, width * meanings.len());
        for (scores, meanings) in scores.chunks_exact_mut(width).zip(meanings) {
            for &(code, cost) in meanings {
                let plain = &plain[usize::from(code) * width..];
                let cost = V::splat(V::Cell::clip(cost));
                for (best, plain) in
                    scores.chunks_exact_mut(V::LANES).zip(plain.chunks_exact(V::LANES))
                {
                    V::load(plain).sub(cost).max(V::load(best)).store(best);
                }
            }
        }
        scores
    }

    /// Stops at the first cell that is clipped. Unless `WITHIN` is set, a codon's symbols are the same.
    #[inline(always)]
    fn sweep<V: Lanes, const WITHIN: bool>(
        &self,
        cache: &OnceLock<Aligned<V::Cell>>,
        front: &mut Front<V::Cell>,
        dna: &[Codon],
        wanted: &RangeInclusive<i32>,
        kept: &mut [V::Cell],
    ) -> End {
        if cache.get().is_none() {
            _ = cache.set(self.scores::<V>());
        }
        let scores = cache.wait();
        let gaps = self.gaps;
        let cell = V::Cell::clip;
        let width = scores.len() / self.codons.meanings.len();
        let segments = width / V::LANES;
        let zero = V::splat(cell(0));
        let low = V::splat(V::Cell::LOW);
        let shift = V::splat(cell(self.codons.shift));
        let first = V::splat(cell(gaps.first()));
        let extend = V::splat(cell(gaps.extend));
        let carry = Carry::<V>::new(segments, gaps.extend);

        let mut columns = Vec::with_capacity(7 * segments);
        for cells in front.columns.chunks_exact(V::LANES) {
            columns.push(V::load(cells));
        }
        let mut each = columns.chunks_exact_mut(segments);
        let [mut h1, mut h2, mut h3, mut h4, mut e0, mut e1, mut e2] =
            std::array::from_fn(|_| &mut each.next().expect("seven columns")[..segments]);
        let mut end = End::default();
        let mut best = too_low::<V>(wanted);
        let mut best_column = vec![zero; segments];
        let mut kept = kept.chunks_exact_mut(width);
        for (last, &[three, two, four]) in (front.bases..).zip(dna) {
            let s3 = scores[usize::from(three) * width..][..width].chunks_exact(V::LANES);
            let s2 = scores[usize::from(two) * width..][..width].chunks_exact(V::LANES);
            let s4 = scores[usize::from(four) * width..][..width].chunks_exact(V::LANES);
            let mut d2 = h2[segments - 1].shift_up::<1>(if last >= 1 { zero } else { low });
            let mut d3 = h3[segments - 1].shift_up::<1>(if last >= 2 { zero } else { low });
            let mut d4 = h4[segments - 1].shift_up::<1>(if last >= 3 { zero } else { low });
            let mut f = low;
            let mut highest_here = zero;
            // The new column takes the place of the oldest.
            let cells = h4.iter_mut().zip(e0.iter_mut()).zip(h2.iter().zip(h3.iter()));
            for (((h, e), (&h2, &h3)), ((s3, s2), s4)) in cells.zip(s3.zip(s2).zip(s4)) {
                let paired = match WITHIN {
                    true => d3
                        .add(V::load(s3))
                        .max(d2.add(V::load(s2)).max(d4.add(V::load(s4))).sub(shift)),
                    false => d3.max(d2.max(d4).sub(shift)).add(V::load(s3)),
                };
                let here = paired.max((*e).max(zero));
                highest_here = highest_here.max(here);
                (d2, d3, d4) = (h2, h3, *h);
                *h = here.max(f);
                let opened = here.sub(first);
                *e = e.sub(extend).max(opened);
                f = f.sub(extend).max(opened);
            }
            f = carry.spread::<true>(f, low);
            if f.any_greater(zero) {
                for h in h4.iter_mut() {
                    (*h, f) = ((*h).max(f), f.sub(extend));
                }
            }
            if let Some(column) = kept.next() {
                for (h, cells) in h4.iter().zip(column.chunks_exact_mut(V::LANES)) {
                    h.store(cells);
                }
            }
            if highest_here.any_greater(best) {
                (end.score, end.subject) = (highest(highest_here), last + 1);
                if end.score == V::Cell::HIGH.into() {
                    return end;
                }
                best = V::splat(cell(end.score));
                best_column.copy_from_slice(h4);
                if end.score >= *wanted.end() {
                    break;
                }
            }
            (h1, h2, h3, h4) = (h4, h1, h2, h3);
            (e0, e1, e2) = (e1, e2, e0);
        }
        front.bases += dna.len();
        for (column, stored) in
            [h1, h2, h3, h4, e0, e1, e2].iter().zip(front.columns.chunks_exact_mut(width))
        {
            for (cells, stored) in column.iter().zip(stored.chunks_exact_mut(V::LANES)) {
                cells.store(stored);
            }
        }
        if end.score > 0 {
            end.query = first_with(&best_column, end.score);
        }
        end
    }
}
