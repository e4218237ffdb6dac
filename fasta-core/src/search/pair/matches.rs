//! From a path to its matches, each judged by itself.

use std::ops::Range;

use super::judge::{Judge, Judged, Unhidden};
use super::trace::{Rectangle, Tracer};
use crate::align::ScoredPath;
use crate::options::Kind;
use crate::query::Query;

pub(super) struct Matcher<'a> {
    pub query: &'a Query,
    pub tracer: &'a Tracer<'a>,
    pub judge: Judge<'a>,
    /// If there are masks, the tracer without them.
    pub unmasked: Option<&'a Tracer<'a>>,
}

impl Matcher<'_> {
    /// At least one. It is the whole path unless that is trimmed, or its composition hides a part.
    pub fn matches(&self, path: ScoredPath) -> Vec<Judged> {
        let mut matches = Vec::new();
        let span = self.tracer.span(&path);
        for judged in self.trimmed(path, &span) {
            match self.judge.unhidden(judged) {
                Unhidden::Whole(whole) => matches.push(whole),
                Unhidden::Parts(parts) => {
                    let parts = parts.into_iter();
                    matches.extend(parts.flat_map(|part| self.trimmed(part.path, &span)));
                }
            }
        }
        matches.into_iter().map(|judged| self.judge.no_worse_than_by_matrix(judged)).collect()
    }

    /// A path with no clear match stays whole, since a weak hit needs all of its score.
    fn trimmed(&self, path: ScoredPath, within: &Rectangle) -> Vec<Judged> {
        if self.query.plan.trims {
            let mut parts = path.parts(&self.related_columns(&path));
            if self.query.plan.kind == Kind::Dna {
                self.lengthen(&mut parts, within);
            }
            let parts: Vec<_> = parts.into_iter().map(|part| self.judge.judged(part)).collect();
            if parts.iter().any(|part| self.judge.is_clear(part)) {
                return parts;
            }
        }
        vec![self.judge.judged(path)]
    }

    /// A path may take the last bases of a match across a gap, for what lies beyond. Once that is
    /// cut off, each part gets back the identical bases on its own diagonal, up to its neighbours.
    fn lengthen(&self, parts: &mut [ScoredPath], within: &Rectangle) {
        let (profile, subject) = (self.tracer.profile(), &self.tracer.codes);
        let mut first = [within.query.start, within.subject.start];
        for number in 0..parts.len() {
            let last = match parts.get(number + 1) {
                Some(next) => [next.query.start, next.subject.start],
                None => [within.query.end, within.subject.end],
            };
            let part = &mut parts[number];
            part.lengthen(profile, subject, first, last);
            first = [part.query.end, part.subject.end];
        }
    }

    /// Masked residues are related or not by their real scores.
    pub fn related_columns(&self, path: &ScoredPath) -> Vec<Range<usize>> {
        let real = self.unmasked.map(|unmasked| unmasked.rescored(path, unmasked.profile()));
        let trim = self.query.plan.trim;
        let trim = if self.query.pssm.is_some() { trim.for_profile() } else { trim };
        trim.matches(&real.as_ref().unwrap_or(path).columns)
    }
}
