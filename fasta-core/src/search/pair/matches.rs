//! From a path to its matches, each judged by itself.

use std::ops::Range;

use super::judge::{Judge, Judged, Unhidden};
use super::trace::Tracer;
use crate::align::ScoredPath;
use crate::query::Query;

pub(super) struct Matcher<'a> {
    pub query: &'a Query,
    pub judge: Judge<'a>,
    /// If there are masks, the tracer without them.
    pub unmasked: Option<&'a Tracer<'a>>,
}

impl Matcher<'_> {
    /// At least one. It is the whole path unless that is trimmed, or its composition hides a part.
    pub fn matches(&self, path: ScoredPath) -> Vec<Judged> {
        let mut matches = Vec::new();
        for judged in self.trimmed(path) {
            match self.judge.unhidden(judged) {
                Unhidden::Whole(whole) => matches.push(whole),
                Unhidden::Parts(parts) => {
                    matches.extend(parts.into_iter().flat_map(|part| self.trimmed(part.path)));
                }
            }
        }
        matches.into_iter().map(|judged| self.judge.no_worse_than_by_matrix(judged)).collect()
    }

    /// A path with no clear match stays whole, since a weak hit needs all of its score.
    fn trimmed(&self, path: ScoredPath) -> Vec<Judged> {
        if self.query.plan.trims {
            let parts = path.parts(&self.related_columns(&path)).into_iter();
            let parts: Vec<_> = parts.map(|part| self.judge.judged(part)).collect();
            if parts.iter().any(|part| self.judge.is_clear(part)) {
                return parts;
            }
        }
        vec![self.judge.judged(path)]
    }

    /// Masked residues are related or not by their real scores.
    pub fn related_columns(&self, path: &ScoredPath) -> Vec<Range<usize>> {
        let real = self.unmasked.map(|unmasked| unmasked.rescored(path, unmasked.profile()));
        let trim = self.query.plan.trim;
        let trim = if self.query.pssm.is_some() { trim.for_profile() } else { trim };
        trim.matches(&real.as_ref().unwrap_or(path).columns)
    }
}
