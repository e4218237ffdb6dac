//! A peptide's score at every position of a subject, a position to each byte lane.
//!
//! A lane holds the *shortfall*: how far the score there is below the peptide's highest. It only
//! grows along the peptide, so a lane that saturates has lost nothing of interest.

use crate::scoring::Row;
use crate::sequence::{CODES, Code, PAD};
use crate::simd::{Backend, Bytes, Kernel, Lanes, MAX_LANES, Vectors};

/// The shortfall of a position that is no place for the peptide, or a very poor one.
pub(super) const NO_PLACE: u8 = u8::MAX;

/// The scores of one residue of a peptide, as shortfalls from their highest.
#[derive(Clone, Copy)]
pub(super) struct Shortfalls {
    pub highest: i32,
    by_code: Row,
}

impl Shortfalls {
    pub fn new(scores: &Row) -> Self {
        let highest = scores.iter().fold(i8::MIN, |a, &b| a.max(b));
        Self { highest: highest.into(), by_code: scores.map(|score| highest.saturating_sub(score)) }
    }
}

/// A subject, and the memory for placing peptides on it.
#[derive(Default)]
pub(crate) struct Subject {
    /// With padding after them.
    codes: Vec<Code>,
    len: usize,
    /// Each is stored less 128.
    shortfalls: Vec<i8>,
}

impl Subject {
    /// Has `write` append the codes of the next subject.
    pub fn load(&mut self, write: impl FnOnce(&mut Vec<Code>)) {
        self.codes.clear();
        write(&mut self.codes);
        self.len = self.codes.len();
        self.codes.resize(self.len + MAX_LANES, PAD);
    }

    pub fn codes(&self) -> &[Code] {
        &self.codes[..self.len]
    }

    /// The shortfall of `peptide` at each position where it fits, stored less 128, if any is at most
    /// `most`.
    pub(super) fn place(
        &mut self,
        peptide: &[Shortfalls],
        most: u8,
        backend: Backend,
    ) -> Option<&mut [i8]> {
        let places = (self.len + 1).checked_sub(peptide.len())?;
        self.shortfalls.resize(places.next_multiple_of(MAX_LANES), 0);
        let scan = PlacementScan {
            peptide,
            codes: bytemuck::cast_slice(&self.codes),
            places,
            most,
            shortfalls: &mut self.shortfalls,
        };
        backend.run(scan).then(|| &mut self.shortfalls[..places])
    }
}

pub(super) fn shortfall(stored: i8) -> u8 {
    stored.wrapping_sub(i8::MIN) as u8
}

/// The shortfall at one position: the scalar reference of the scan.
#[cfg(test)]
pub(super) fn shortfall_at(peptide: &[Shortfalls], codes: &[Code]) -> u8 {
    let each =
        peptide.iter().zip(codes).map(|(residue, &code)| residue.by_code[usize::from(code)] as u8);
    each.fold(0, u8::saturating_add)
}

struct PlacementScan<'a> {
    peptide: &'a [Shortfalls],
    codes: &'a [i8],
    places: usize,
    most: u8,
    shortfalls: &'a mut [i8],
}

impl Kernel for PlacementScan<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<S: Vectors>(self) -> bool {
        let mut least = S::I8::splat(i8::MAX);
        for start in (0..self.places).step_by(S::I8::LANES) {
            let mut sum = S::I8::splat(i8::MIN);
            for (offset, residue) in self.peptide.iter().enumerate() {
                let by_code: &[i8; CODES] = &residue.by_code;
                sum = sum.add(S::I8::load(&self.codes[start + offset..]).lookup(by_code));
            }
            sum.store(&mut self.shortfalls[start..]);
            least = least.min(sum);
        }
        // Lanes past the last place may pass too, which only has the caller look for nothing.
        self.places > 0
            && S::I8::splat((self.most.min(NO_PLACE - 1) + 1).wrapping_add(128) as i8)
                .any_greater(least)
    }
}
