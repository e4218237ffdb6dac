//! A query ready to be aligned exactly: chooses among the kernels, and among the tracebacks.

use std::ops::{Range, RangeInclusive};

use super::across::Measure;
use super::ceiling::Ceiling;
use super::floating::{self, Floating};
use super::kept::{MAX_KEPT, ROWS_OF_PADDING, StripedTable, with_cells};
use super::lane_set::{LaneSet, STEP};
use super::striped::{Kept, Striped, Stripes};
use super::{End, Mode, Path, Peak, across, estimate, traceback};
use crate::scoring::{Gaps, Profile};
use crate::sequence::Code;
use crate::simd::{Backend, Cell};

/// Asks a local sweep for its best score, whatever that is.
pub(crate) const ANY_SCORE: RangeInclusive<i32> = 1..=i32::MAX;

/// No local score is higher, and a sweep can still add to it.
const ABOVE_ANY_SCORE: i32 = 1 << 29;

/// A query ready to be aligned exactly.
pub(crate) struct Aligner {
    pub profile: Profile,
    pub gaps: Gaps,
    pub backend: Backend,
    /// The profile's highest score.
    pub highest: i32,
    ceiling: Ceiling,
    stripes: Stripes,
}

impl Aligner {
    pub fn new(profile: Profile, gaps: Gaps, backend: Backend) -> Self {
        let ceiling = Ceiling::new(&profile);
        Self {
            profile,
            gaps,
            backend,
            highest: ceiling.highest(),
            ceiling,
            stripes: Stripes::default(),
        }
    }

    /// The best local alignment's score and end.
    pub fn local(&self, subject: &[Code]) -> End {
        self.local_among(subject, ANY_SCORE)
    }

    /// A faster [`Self::local`] for a pair whose score is known not to exceed `wanted`. A score
    /// below `wanted` is returned as zero.
    pub fn local_among(&self, subject: &[Code], wanted: RangeInclusive<i32>) -> End {
        self.sweep(subject, Mode::Local, wanted, Kept::Nothing)
    }

    /// Runs the striped kernel on one subject.
    pub(super) fn sweep<'a>(
        &'a self,
        subject: &'a [Code],
        mode: Mode,
        wanted: RangeInclusive<i32>,
        kept: Kept<'a>,
    ) -> End {
        self.backend.run(Striped {
            profile: &self.profile,
            stripes: &self.stripes,
            backend: self.backend,
            gaps: self.gaps,
            highest: self.highest,
            subject,
            mode,
            wanted,
            kept,
        })
    }

    /// The pair for the kernel of floating bytes, if that can take this scoring.
    fn floating<'a>(&'a self, subject: &'a [Code]) -> Option<Floating<'a>> {
        floating::is_usable(self.highest, self.gaps).then(|| Floating {
            profile: &self.profile,
            scores: self.stripes.bytes(&self.profile, self.backend),
            highest: self.highest,
            gaps: self.gaps,
            subject,
        })
    }

    /// Frees what its kernels keep from one pair to the next, which is 32 bytes for each residue.
    pub fn rest(&self) {
        self.stripes.forget();
    }

    /// No alignment with `subject` scores more.
    pub fn ceiling(&self, subject: &[Code]) -> i64 {
        self.ceiling.of(subject)
    }

    /// About the best local score, to judge by the band around the `diagonals` of some seeds.
    pub fn estimate(&self, subject: &[Code], diagonals: Vec<isize>) -> Option<i32> {
        let Self { backend, profile, gaps, highest, .. } = self;
        estimate::around_seeds(*backend, profile, *gaps, *highest, subject, diagonals)
    }

    /// An upper bound on the best local score, if that may be `least` or more.
    pub fn bound(&self, subject: &[Code], least: i32) -> Peak {
        // A low score stays within reach until the subject's last residues.
        let is_high = least > i8::CLIPPED;
        let ceilings = &if is_high {
            self.ceiling.by_step(&self.profile, self.gaps, subject)
        } else {
            Vec::new()
        };
        if ceilings.first().is_some_and(|&ceiling| ceiling < least.into()) {
            return Peak::TooLow;
        }
        let peak = match self.floating(subject) {
            Some(pair) => {
                Peak::at_most(self.backend.run(floating::Bound { pair, least, ceilings }))
            }
            None => self.local_among(subject, least..=i32::MAX).into(),
        };
        peak.at_least(least)
    }

    /// A best local alignment. It is the same for any `peak` that the pair can have.
    ///
    /// It is the path of [`traceback::through`] in the last columns before its end, or if they are
    /// too few, in all before its end. Where that table is too large it is [`traceback::local`].
    pub fn local_path(&self, subject: &[Code], peak: Peak) -> Path {
        let bound = peak.score().unwrap_or(ABOVE_ANY_SCORE);
        // Most weak alignments have fewer than two columns for each point.
        let near = |reach: usize, score: i32| reach.saturating_sub(2 * score as usize);
        let fits =
            |columns: usize| (self.profile.len() + ROWS_OF_PADDING) * (columns + 1) <= MAX_KEPT;
        // A path that reaches a bound proves it exact.
        let within = |columns: Range<usize>, bound: i32| {
            let path = self.kept_path(&subject[columns.clone()], bound)?;
            (path.score == bound).then(|| path.moved(0, columns.start))
        };
        let Some(reach) = peak.reach().map(|reach| reach.min(subject.len())) else {
            let end = match fits(subject.len()).then(|| self.kept_path(subject, bound)).flatten() {
                Some(path) if path.score < i16::CLIPPED => {
                    let reach = path.subject.end.next_multiple_of(STEP).min(subject.len());
                    let near = near(reach, path.score);
                    let is_near = path.subject.start >= near;
                    let nearer = if is_near { None } else { within(near..reach, path.score) };
                    return nearer.unwrap_or(path);
                }
                Some(path) => {
                    End { score: path.score, query: path.query.end, subject: path.subject.end }
                }
                None => self.local_among(subject, 1..=bound),
            };
            return self.local_path(subject, end.into());
        };
        let near = near(reach, bound);
        let starts = [near, 0].into_iter().take(1 + usize::from(near > 0));
        let mut starts = starts.take_while(|&start| fits(reach - start) && bound < i16::CLIPPED);
        starts.find_map(|start| within(start..reach, bound)).unwrap_or_else(|| match peak.end() {
            Some(end) => traceback::local(&self.profile, subject, self.gaps, end),
            None => self.local_path(subject, self.local_among(subject, 1..=bound).into()),
        })
    }

    /// The path through the whole table, whose score is at most `bound`. None if that is beyond
    /// 16 bits and the bytes cannot prove it.
    fn kept_path(&self, subject: &[Code], mut bound: i32) -> Option<Path> {
        let len = floating::table_len(self.profile.len(), subject.len(), self.backend.lanes());
        if let Some(pair) = self.floating(subject) {
            match with_cells(len, |table| self.backend.run(floating::Trace { pair, table })) {
                Ok(path) => return Some(path),
                Err(score) => bound = bound.min(score),
            }
        }
        with_cells(len, |kept: &mut [i16]| {
            let end = self.sweep(subject, Mode::Local, 1..=bound, Kept::Narrow(kept));
            let table = StripedTable::new(kept, self.profile.len(), self.backend);
            let cell = |i: usize, j: usize| Some(if i == 0 { 0 } else { table.cell(i, j) });
            (end.score < i16::CLIPPED)
                .then(|| traceback::through(cell, &self.profile, subject, self.gaps, end))?
        })
    }

    /// An aligner for a stretch of the query.
    pub fn of_rows(&self, rows: Range<usize>) -> Self {
        Self::new(self.profile.slice(rows), self.gaps, self.backend)
    }

    /// [`Self::peaks`] for subjects of which few are expected to reach their `least` score.
    pub fn screened_peaks(
        &self,
        subjects: &[&[Code]],
        set: &LaneSet,
        least: &dyn Fn(usize) -> i32,
    ) -> Vec<Peak> {
        let Some(may_reach) = across::screen(&self.profile, self.gaps, set, least) else {
            return self.peaks(subjects, set, Some(least));
        };
        let numbers: Vec<_> = (0..subjects.len()).filter(|&number| may_reach[number]).collect();
        let left: Vec<_> = numbers.iter().map(|&number| subjects[number]).collect();
        let lanes = LaneSet::balanced(self.backend, &left);
        let mut peaks = vec![Peak::TooLow; subjects.len()];
        let of_left = self.peaks(&left, &lanes, Some(&|index| least(numbers[index])));
        numbers.iter().zip(of_left).for_each(|(&number, peak)| peaks[number] = peak);
        peaks
    }

    /// The peak of each of `subjects`, which `set` lays out. With `least`, which gives the lowest
    /// score of interest for each by its number, a peak may be a bound, or too low.
    pub fn peaks(
        &self,
        subjects: &[&[Code]],
        set: &LaneSet,
        least: Option<&dyn Fn(usize) -> i32>,
    ) -> Vec<Peak> {
        let measure = if least.is_some() { Measure::Bound } else { Measure::Exact };
        let peak = |(number, (score, steps)): (usize, (u8, u32))| match score {
            across::CLIPPED => match least {
                Some(least) => self.bound(subjects[number], least(number)),
                None => self.local(subjects[number]).into(),
            },
            _ => {
                let (score, reach) = (score.into(), Some(steps as usize * STEP));
                match least {
                    Some(_) => Peak::AtMost { score, reach },
                    None => Peak::Exactly { score, reach, end: None },
                }
            }
        };
        across::scores(&self.profile, self.gaps, set, measure)
            .into_iter()
            .enumerate()
            .map(peak)
            .collect()
    }
}
