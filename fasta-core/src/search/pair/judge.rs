//! From a path to its score corrected for composition, and its E-value.

use libm::log;

use super::trace::Tracer;
use crate::align::trim::best_stretches;
use crate::align::{Mode, ScoredPath, Step};
use crate::query::{LN_P_OF_CLEAR_MATCH, Query};
use crate::results::Significance;
use crate::scoring::Profile;
use crate::stats::bias::{self, Ungapped};

/// An alignment with a lower score than this has no room for both a clear match and a biased stretch.
const MIN_NATS_TO_RESCORE: f64 = 25.0;

/// A correction that takes fewer nats than this hides nothing.
const MIN_NATS_TAKEN: f64 = 2.0;

/// A part of an alignment is reported in its place if the whole has less than this share of the
/// part's corrected score. Otherwise the whole is reported, with the better of the two E-values.
const SHARE_TO_STAY_WHOLE: f64 = 0.8;

pub(super) struct Judged {
    pub path: ScoredPath,
    /// Its score, corrected for composition.
    corrected: f64,
    pub significance: Option<Significance>,
}

impl Judged {
    /// Lower is better. Without statistics the score alone ranks.
    pub fn rank(&self) -> f64 {
        self.significance.map_or(-f64::from(self.path.score), |known| known.ln_evalue)
    }
}

/// What is left of a path once its biased stretches can no longer hide the rest.
pub(super) enum Unhidden {
    Whole(Judged),
    Parts(Vec<Judged>),
}

/// Judges the paths of one tracer.
#[derive(Clone, Copy)]
pub(super) struct Judge<'a> {
    query: &'a Query,
    tracer: &'a Tracer<'a>,
    /// The length of the whole subject.
    subject_len: usize,
    /// Whether the paths have the matrix's scores although the query has a profile.
    is_by_matrix: bool,
}

impl<'a> Judge<'a> {
    pub fn new(query: &'a Query, tracer: &'a Tracer, subject_len: usize) -> Self {
        Self { query, tracer, subject_len, is_by_matrix: false }
    }

    fn profile(&self) -> &Profile {
        match self.is_by_matrix {
            true => self.tracer.view.matrix_profile(&self.query.plan.matrix),
            false => self.tracer.profile(),
        }
    }

    fn ungapped(&self) -> Option<&Ungapped> {
        if self.is_by_matrix { self.query.plan.ungapped() } else { self.query.ungapped() }
    }

    pub fn judged(&self, path: ScoredPath) -> Judged {
        let corrected = self.ungapped().map_or(path.score.into(), |ungapped| {
            bias::corrected(path.score, &path.pairs(), self.profile(), ungapped)
        });
        let significance = match self.is_by_matrix {
            true => self.query.significance_by_matrix(corrected, self.subject_len),
            false => self.query.significance(corrected, self.subject_len),
        };
        Judged { path, corrected, significance }
    }

    /// Whether it is significant for this pair alone, in a library of any size.
    pub fn is_clear(&self, judged: &Judged) -> bool {
        let Self { query, subject_len, .. } = *self;
        let ln_p = match judged.significance {
            Some(significance) => query.plan.ln_p_of_pair(significance.ln_evalue, subject_len),
            None => {
                log(query.len() as f64 * subject_len as f64)
                    - query.plan.trim.lambda * judged.corrected
            }
        };
        ln_p <= LN_P_OF_CLEAR_MATCH
    }

    /// What the correction needs, if it took so much from `judged` that it may hide a clear match.
    fn if_discounted(&self, judged: &Judged) -> Option<&Ungapped> {
        let score = f64::from(judged.path.score);
        self.ungapped().filter(|ungapped| {
            self.query.plan.mode == Mode::Local
                && ungapped.lambda * score > MIN_NATS_TO_RESCORE
                && ungapped.lambda * (score - judged.corrected) > MIN_NATS_TAKEN
        })
    }

    /// A path can run from a real domain on into a biased stretch, whose correction is greater than
    /// its own score and so takes the domain's too. This finds such domains again.
    pub fn unhidden(&self, whole: Judged) -> Unhidden {
        let Some(ungapped) = self.if_discounted(&whole) else { return Unhidden::Whole(whole) };
        let path = &whole.path;
        let mut explained = bias::explained_scores(&path.pairs(), self.profile(), ungapped);
        let left = path.columns.iter().map(|column| {
            let explained = if column.step == Step::Pair { explained.next() } else { None };
            f64::from(column.score) - explained.unwrap_or(0.0)
        });
        let left: Vec<_> = left.collect();
        let stretches = best_stretches(0..left.len(), |at| left[at], f64::INFINITY).into_iter();
        let strong = stretches.filter(|one| ungapped.lambda * one.score > -LN_P_OF_CLEAR_MATCH);
        let parts = path.parts(&strong.map(|one| one.columns).collect::<Vec<_>>());
        let mut parts: Vec<_> = parts.into_iter().map(|part| self.judged(part)).collect();
        parts.retain(|part| self.is_clear(part));
        match parts.iter().max_by(|a, b| a.corrected.total_cmp(&b.corrected)) {
            Some(best) if whole.corrected < SHARE_TO_STAY_WHOLE * best.corrected => {
                Unhidden::Parts(parts)
            }
            Some(&Judged { corrected, significance, .. }) if whole.corrected < corrected => {
                Unhidden::Whole(Judged { corrected, significance, ..whole })
            }
            _ => Unhidden::Whole(whole),
        }
    }

    /// A profile magnifies its query's bias, so the correction can take all of a hit that the plain
    /// search finds. Such a hit keeps the significance that it has under the matrix.
    pub fn no_worse_than_by_matrix(&self, judged: Judged) -> Judged {
        if self.query.pssm.is_none() || self.if_discounted(&judged).is_none() {
            return judged;
        }
        let plain = Self { is_by_matrix: true, ..*self };
        let path = self.tracer.rescored(&judged.path, plain.profile());
        let score = |at: usize| f64::from(path.columns[at].score);
        let stretches = best_stretches(0..path.columns.len(), score, f64::INFINITY);
        let best = stretches.into_iter().max_by(|a, b| a.score.total_cmp(&b.score));
        let parts = path.parts(best.map(|one| one.columns).as_slice()).into_iter();
        let parts = parts.flat_map(|part| match plain.unhidden(plain.judged(part)) {
            Unhidden::Whole(whole) => vec![whole],
            Unhidden::Parts(parts) => parts,
        });
        let best = parts
            .filter(|part| plain.is_clear(part) && part.rank() < judged.rank())
            .min_by(|a, b| a.rank().total_cmp(&b.rank()));
        let Some(best) = best else { return judged };
        // Pairs are dropped by their raw scores, so none may rank better than that.
        let raw = self.query.significance(judged.path.score.into(), self.subject_len);
        let significance = raw.filter(|raw| raw.ln_evalue > best.rank()).or(best.significance);
        Judged { significance, ..judged }
    }
}
