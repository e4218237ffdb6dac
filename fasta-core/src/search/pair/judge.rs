//! From a path to its score corrected for composition, and its E-value.

use super::trace::Tracer;
use crate::align::{Mode, ScoredPath, Step};
use crate::query::Query;
use crate::results::Significance;
use crate::stats::bias;

/// An alignment with a lower score than this has no room for both a clear match and a biased stretch.
const MIN_NATS_TO_RESCORE: f64 = 35.0;

/// A match is clearly significant if chance gives it to one pair in 100,000.
pub(super) const LN_P_OF_CLEAR_MATCH: f64 = -11.5;

pub(super) struct Judged {
    pub path: ScoredPath,
    /// Its score, corrected for composition.
    pub corrected: f64,
    pub significance: Option<Significance>,
}

impl Judged {
    /// Lower is better. Without statistics the score alone ranks.
    pub fn rank(&self) -> f64 {
        self.significance.map_or(-f64::from(self.path.score), |known| known.ln_evalue)
    }
}

/// Judges the paths of one tracer.
pub(super) struct Judge<'a> {
    pub query: &'a Query,
    pub tracer: &'a Tracer<'a>,
    /// The length of the whole subject.
    pub subject_len: usize,
}

impl Judge<'_> {
    pub fn judged(&self, path: ScoredPath) -> Judged {
        let corrected = self.query.ungapped().map_or(path.score.into(), |ungapped| {
            bias::corrected(path.score, &path.pairs(), self.tracer.profile(), ungapped)
        });
        let significance = self.query.significance(corrected, self.subject_len);
        Judged { path, corrected, significance }
    }

    fn is_clear(&self, judged: &Judged) -> bool {
        let ln_p = self.query.ln_p(judged.corrected, self.subject_len);
        ln_p.is_some_and(|ln_p| ln_p <= LN_P_OF_CLEAR_MATCH)
    }

    /// `whole`, or its best stretch if the correction for the rest hides a clear match there.
    pub fn unhidden(&self, whole: Judged) -> Judged {
        let (path, score) = (&whole.path, f64::from(whole.path.score));
        let Some(ungapped) = self.query.ungapped().filter(|ungapped| {
            self.query.plan.mode == Mode::Local
                && whole.corrected < score / 2.0
                && ungapped.lambda * score > MIN_NATS_TO_RESCORE
        }) else {
            return whole;
        };
        let places: Vec<_> =
            (0..path.columns.len()).filter(|&at| path.columns[at].step == Step::Pair).collect();
        let gap_before = |pair: usize| {
            let gap = &path.columns[places[pair.saturating_sub(1)]..places[pair]];
            gap.iter().skip(1).map(|column| -f64::from(column.score)).sum()
        };
        let best = bias::best_stretch(&path.pairs(), gap_before, self.tracer.profile(), ungapped);
        if best.is_empty() {
            return whole;
        }
        let columns = places[best.start]..places[best.end - 1] + 1;
        let within = self.tracer.span(&path.parts(&[columns])[0]);
        let part = self.judged(self.tracer.trace(&within, None));
        if self.is_clear(&part) && part.corrected > 2.0 * whole.corrected { part } else { whole }
    }
}
