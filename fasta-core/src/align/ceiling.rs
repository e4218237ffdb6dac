//! The most that the rest of a subject can add to a score. A sweep stops once that is too little.
//!
//! Each residue adds at most its best score. With DNA, a word of the subject that the query lacks
//! must also hold a mismatch or a gap, so each such word lowers the ceiling.

use std::sync::OnceLock;

use crate::scoring::{Gaps, Profile};
use crate::sequence::{CODES, Code, code};

/// Ceilings are given at every this many residues.
pub(super) const CEILING_STEP: usize = 16;

/// Words have this many bases. A longer query has too many of them for their lack to tell much.
const WORD: usize = 7;
const LONGEST_QUERY: usize = 4000;
const WORDS: usize = 1 << (2 * WORD);

pub(super) struct Ceiling {
    /// The most that each residue of a subject can add.
    gains: [u8; CODES],
    words: OnceLock<Option<PresentWords>>,
}

/// The words of a DNA query.
struct PresentWords {
    is_present: Vec<u64>,
    /// Each code's number among the four bases, or 4.
    bases: [u8; CODES],
    /// The least that a mismatch or a gap takes off.
    loss: i64,
    /// What the losses may be short of that, where the query has no plain base or the alignment ends.
    allowance: i64,
}

impl Ceiling {
    pub fn new(profile: &Profile) -> Self {
        let mut gains = [0; CODES];
        for row in &profile.rows {
            gains
                .iter_mut()
                .zip(row)
                .for_each(|(gain, &score)| *gain = (*gain).max(score.max(0) as u8));
        }
        Self { gains, words: OnceLock::new() }
    }

    /// The highest score of any pair, or zero.
    pub fn highest(&self) -> i32 {
        self.gains.into_iter().max().map_or(0, i32::from)
    }

    /// For all of `subject`, by its residues alone.
    pub fn of(&self, subject: &[Code]) -> i64 {
        subject.iter().map(|&code| i64::from(self.gains[usize::from(code) % CODES])).sum()
    }

    /// For what follows each [`CEILING_STEP`] residues of `subject`, from its start on.
    pub fn by_step(&self, profile: &Profile, gaps: Gaps, subject: &[Code]) -> Vec<i64> {
        let words = self.words.get_or_init(|| PresentWords::new(profile, gaps, &self.gains));
        let mut ceilings = vec![0; subject.len().div_ceil(CEILING_STEP)];
        let mut sum = words.as_ref().map_or(0, |words| words.allowance);
        // The word that starts at the last base read, and the bases read since the last that was lacking.
        let (mut word, mut held) = (0, 0);
        for (ceiling, codes) in ceilings.iter_mut().zip(subject.chunks(CEILING_STEP)).rev() {
            sum += self.of(codes);
            if let Some(PresentWords { is_present, bases, loss, .. }) = words {
                for &code in codes.iter().rev() {
                    let base = usize::from(bases[usize::from(code) % CODES]);
                    word = (word << 2 | base & 3) % WORDS;
                    held = if base < 4 { held + 1 } else { 0 };
                    let is_lacking =
                        (held >= WORD) & (is_present[word / 64] >> (word % 64) & 1 == 0);
                    sum -= loss * i64::from(is_lacking);
                    held *= usize::from(!is_lacking);
                }
            }
            *ceiling = sum;
        }
        ceilings
    }
}

impl PresentWords {
    /// None unless most positions of the profile each score best with one base, and worse with the rest.
    fn new(profile: &Profile, gaps: Gaps, gains: &[u8; CODES]) -> Option<Self> {
        let codes = b"ACGT".map(|base| usize::from(code(base)));
        let below = |row: &[i8; CODES], base: usize| {
            i64::from(gains[codes[base]]) - i64::from(row[codes[base]])
        };
        let base_of = |row| {
            let mut best = (0..4).filter(|&base| below(row, base) == 0);
            best.next().filter(|_| best.next().is_none())
        };
        let of_rows: Vec<_> = profile.rows.iter().map(base_of).collect();
        let plain = profile.rows.iter().zip(&of_rows).filter(|(_, own)| own.is_some());
        let mismatches = plain.flat_map(|(row, &own)| {
            (0..4).filter(move |&base| Some(base) != own).map(move |base| below(row, base))
        });
        // A long gap may run through several words, whose bases then add nothing.
        let least_gain = codes.iter().map(|&code| i64::from(gains[code])).min()?;
        let loss =
            mismatches.min()?.min(gaps.first().into()).min(least_gain + i64::from(gaps.extend));
        let others = profile.row_of.iter().filter(|&&row| of_rows[row as usize].is_none()).count();
        if profile.len() > LONGEST_QUERY || 10 * others > profile.len() {
            return None;
        }
        let mut is_present = vec![0; WORDS / 64];
        let (mut word, mut held) = (0, 0);
        for base in profile.row_of.iter().rev().map(|&row| of_rows[row as usize]) {
            word = (word << 2 | base.unwrap_or(0)) % WORDS;
            held = if base.is_some() { held + 1 } else { 0 };
            is_present[word / 64] |= u64::from(held >= WORD) << (word % 64);
        }
        let mut bases = [4; CODES];
        (0..).zip(codes).for_each(|(base, code)| bases[code] = base);
        // At each end a word may be cut, or the alignment be in a gap that is paid for already.
        Some(Self { is_present, bases, loss, allowance: loss * (others as i64 + 2) })
    }
}
