//! A query ready to be aligned exactly: chooses among the kernels, and among the tracebacks.

use std::cell::RefCell;
use std::sync::OnceLock;

use super::lane_set::{LaneSet, STEP};
use super::striped::Striped;
use super::{End, Mode, Path, batch, traceback};
use crate::scoring::{Gaps, Profile};
use crate::sequence::Code;
use crate::simd::{Aligned, Backend};

/// The most cells of a table that is kept whole for the traceback.
const MAX_KEPT: usize = 3 << 20;

thread_local! { static KEPT: RefCell<Aligned<i16>> = RefCell::default(); }

/// What is known of a best local alignment before it is traced.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Peak {
    pub score: i32,
    /// The subject's residues up to its end, rounded up to whole steps of a batch.
    reach: usize,
    pub end: Option<End>,
}

impl From<End> for Peak {
    fn from(end: End) -> Self {
        Self { score: end.score, reach: end.subject.next_multiple_of(STEP), end: Some(end) }
    }
}

/// A query ready to be aligned exactly.
pub(crate) struct Aligner {
    pub profile: Profile,
    pub gaps: Gaps,
    pub backend: Backend,
    /// The profile's highest score.
    pub highest: i32,
    /// The profile in stripes, of 16 and of 32 bits.
    pub(super) narrow: OnceLock<Aligned<i16>>,
    pub(super) wide: OnceLock<Aligned<i32>>,
}

impl Aligner {
    pub fn new(profile: Profile, gaps: Gaps, backend: Backend) -> Self {
        let highest = profile.highest();
        Self { profile, gaps, backend, highest, narrow: OnceLock::new(), wide: OnceLock::new() }
    }

    /// The best local alignment's score and end.
    pub fn local(&self, subject: &[Code]) -> End {
        self.local_up_to(subject, i32::MAX)
    }

    /// The same, sooner, where no score is above `ceiling`.
    pub fn local_up_to(&self, subject: &[Code], ceiling: i32) -> End {
        self.backend.run(Striped {
            aligner: self,
            subject,
            mode: Mode::Local,
            ceiling,
            kept: &mut [],
        })
    }

    /// A best local alignment, whose score and reach are `peak`'s.
    pub fn local_path(&self, subject: &[Code], peak: Peak) -> Path {
        let (m, reach) = (self.profile.len(), peak.reach.min(subject.len()));
        // Most weak alignments have fewer than two columns for each point.
        for start in [reach.saturating_sub(2 * peak.score as usize), 0] {
            if m * (reach - start) > MAX_KEPT || peak.score >= i16::MAX.into() {
                break;
            }
            if let Some(mut path) = self.kept_path(&subject[start..reach], peak.score) {
                path.subject = start + path.subject.start..start + path.subject.end;
                return path;
            }
        }
        traceback::local(
            &self.profile,
            subject,
            self.gaps,
            peak.end.unwrap_or_else(|| self.local(&subject[..reach])),
        )
    }

    /// The path through the whole table, if its best is `score`.
    fn kept_path(&self, subject: &[Code], score: i32) -> Option<Path> {
        let (m, lanes) = (self.profile.len().max(1), self.backend.lanes() / 2);
        let segments = m.div_ceil(lanes);
        KEPT.with_borrow_mut(|kept| {
            let len = segments * lanes * subject.len();
            if kept.len() < len {
                *kept = Aligned::filled(0, len.next_power_of_two());
            }
            let end = self.backend.run(Striped {
                aligner: self,
                subject,
                mode: Mode::Local,
                ceiling: i32::MAX,
                kept: &mut kept[..len],
            });
            let cell = |i: usize, j: usize| {
                i.checked_sub(1).map_or(0, |i| {
                    kept[(j * segments + i % segments) * lanes + i / segments].into()
                })
            };
            (end.score == score)
                .then(|| traceback::through(cell, &self.profile, subject, self.gaps, end))
        })
    }

    /// The best score in `mode`, which is not [`Mode::EndsFree`].
    pub fn score(&self, subject: &[Code], mode: Mode) -> i32 {
        self.backend
            .run(Striped { aligner: self, subject, mode, ceiling: i32::MAX, kept: &mut [] })
            .score
    }

    /// The peak of each of `subjects`, which `set` lays out.
    pub fn local_scores(&self, subjects: &[&[Code]], set: &LaneSet) -> Vec<Peak> {
        let scores = batch::smith_waterman(&self.profile, self.gaps, set);
        let exact = |((score, steps), subject): ((u8, u32), &&[Code])| match score {
            batch::CLIPPED => self.local(subject).into(),
            _ => Peak { score: score.into(), reach: steps as usize * STEP, end: None },
        };
        scores.into_iter().zip(subjects).map(exact).collect()
    }
}
