//! Finds the alignments of a pair one after another, in falling order of their raw scores.
//!
//! Each is the best alignment that uses only residues of the subject that no earlier one has, or only
//! such residues of the query. So every copy of a domain, on either side, is in one of them. What an
//! earlier path only bridges, or has had trimmed off, is still free.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::trace::{Rectangle, Tracer};
use crate::align::End;
use crate::sequence::Covered;

/// One of the two sequences of a pair.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Sequence {
    Subject,
    Query,
}

/// A stretch of one sequence, to be aligned with all of the other. The order of the fields is the
/// order in which stretches are taken.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Stretch {
    /// The score of its best alignment or, until that is known, an upper bound.
    score: i32,
    is_bound: bool,
    place: Reverse<(Sequence, usize, usize)>,
    /// Where that alignment ends in the query and in the subject.
    end: (usize, usize),
}

pub(super) struct FurtherPaths<'a> {
    tracer: &'a Tracer<'a>,
    least_in_query: i32,
    /// If they are given, a stretch without one of these positions is not searched.
    seeds: Option<&'a [[usize; 2]]>,
    stretches: BinaryHeap<Stretch>,
    /// By [`Sequence`].
    covered: [Covered; 2],
}

impl<'a> FurtherPaths<'a> {
    /// For the alignments after the first, which has `score`. One that is new only in the query
    /// needs `least_in_query`.
    pub fn new(
        tracer: &'a Tracer,
        score: i32,
        least_in_query: i32,
        seeds: Option<&'a [[usize; 2]]>,
    ) -> Self {
        let stretches = BinaryHeap::new();
        let mut paths =
            Self { tracer, least_in_query, seeds, stretches, covered: Default::default() };
        let whole = tracer.whole();
        paths.add(Sequence::Subject, whole.subject, score);
        paths.add(Sequence::Query, whole.query, score);
        paths
    }

    fn add(&mut self, sequence: Sequence, range: Range<usize>, bound: i32) {
        let is_inside = |&[i, j]: &[usize; 2]| {
            range.contains(if sequence == Sequence::Query { &i } else { &j })
        };
        let has_no_seed = self.seeds.is_some_and(|seeds| !seeds.iter().any(is_inside));
        if has_no_seed || (sequence == Sequence::Query && bound < self.least_in_query) {
            return;
        }
        let place = Reverse((sequence, range.start, range.end));
        self.stretches.push(Stretch { score: bound, is_bound: true, place, end: (0, 0) });
    }

    /// Notes the residues that an alignment has. Each must be noted before the next is asked for.
    pub fn take(&mut self, aligned: &Rectangle) {
        self.covered[Sequence::Subject as usize].insert(aligned.subject.clone());
        self.covered[Sequence::Query as usize].insert(aligned.query.clone());
    }

    /// Where the next alignment is to be traced, and its end, if it scores `least` or more.
    pub fn next(&mut self, least: i32) -> Option<(Rectangle, End)> {
        loop {
            self.stretches.peek().filter(|top| top.score >= least)?;
            let stretch = self.stretches.pop()?;
            let Reverse((sequence, start, end)) = stretch.place;
            let parts = self.covered[sequence as usize].uncovered(start..end);
            if parts.first() != Some(&(start..end)) {
                parts.into_iter().for_each(|part| self.add(sequence, part, stretch.score));
                continue;
            }
            let within = match sequence {
                Sequence::Subject => Rectangle { subject: start..end, ..self.tracer.whole() },
                Sequence::Query => Rectangle { query: start..end, ..self.tracer.whole() },
            };
            if stretch.is_bound {
                let least = if sequence == Sequence::Query {
                    least.max(self.least_in_query)
                } else {
                    least
                };
                match self.tracer.end(&within, least..=stretch.score) {
                    Some(End { score, query, subject }) => {
                        let end = (query, subject);
                        self.stretches.push(Stretch { score, is_bound: false, end, ..stretch });
                    }
                    None => self.add(sequence, start..end, least - 1),
                }
                continue;
            }
            let (query, subject) = stretch.end;
            self.add(sequence, start..end, stretch.score);
            return Some((within, End { score: stretch.score, query, subject }));
        }
    }
}
