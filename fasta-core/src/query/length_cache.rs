//! Scores that depend on a length, kept for lengths rounded to four leading bits.

use std::sync::atomic::AtomicI32;
use std::sync::atomic::Ordering::Relaxed;

/// `len` rounded down to its four leading bits.
pub(crate) fn rounded_length(len: usize) -> usize {
    let shift = len.max(8).ilog2() - 3;
    len >> shift << shift
}

pub(crate) const LENGTH_CLASSES: usize = 256;

/// A number for each rounded length.
#[inline]
pub(crate) fn length_class(len: usize) -> u8 {
    let shift = len.max(8).ilog2() as usize - 3;
    (8 * shift + (len >> shift)) as u8
}

/// A score for each rounded length, worked out when first asked for.
pub(crate) struct LengthCache([AtomicI32; LENGTH_CLASSES]);

impl Default for LengthCache {
    fn default() -> Self {
        Self([const { AtomicI32::new(i32::MAX) }; LENGTH_CLASSES])
    }
}

impl LengthCache {
    #[inline]
    pub fn at(&self, len: usize, score_for: impl FnOnce(usize) -> i32) -> i32 {
        let score = &self.0[usize::from(length_class(len))];
        let mut known = score.load(Relaxed);
        if known == i32::MAX {
            known = score_for(rounded_length(len).max(1));
            score.store(known, Relaxed);
        }
        known
    }

    /// Forgets all scores.
    pub fn clear(&self) {
        self.0.iter().for_each(|score| score.store(i32::MAX, Relaxed));
    }
}
