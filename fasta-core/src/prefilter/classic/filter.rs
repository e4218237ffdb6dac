//! Chooses pairs by `initn` and then by `opt`.

use std::ops::Range;

use super::scan::{Initial, RunScan};
use crate::align::{Band, band};
use crate::chunk::Chunk;
use crate::method::ktup::QueryWords;
use crate::method::{StageScores, Stages, opt};
use crate::plan::Plan;
use crate::prefilter::audit::Audit;
use crate::prefilter::candidate::{Chosen, Outcome};
use crate::prefilter::filter::Filter;
use crate::prefilter::layout::Layout;
use crate::prefilter::probe::{Probe, Probes};
use crate::prefilter::seed_filter::Scratch;
use crate::prefilter::thresholds::Next;
use crate::query::Query;
use crate::results::Gate;
use crate::scoring::Profile;
use crate::sequence::Code;
use crate::simd::{Backend, Kernel, Vectors};

pub(in crate::prefilter) struct Classic<'a> {
    probes: Probes<'a>,
    /// Takes the place of every pair's threshold for `initn`.
    min_initn: Option<i32>,
}

impl Filter for Classic<'_> {
    fn select(&self, chunk: &Chunk, layout: &Layout, _: &mut Scratch) -> Vec<Chosen> {
        self.probes.select(chunk, layout, |_, probe| self.scan(probe, layout))
    }

    fn audit(&self, views: Range<usize>, window: &[Code], effective_len: usize) -> Option<Audit> {
        self.probes.audit(views, |_, probe| self.audit_probe(probe, window, effective_len))
    }
}

impl<'a> Classic<'a> {
    pub fn new(query: &'a Query, min_initn: Option<i32>) -> Self {
        Self { probes: Probes::new(query, Next::Band), min_initn }
    }

    fn scan(&self, probe: &Probe, layout: &Layout) -> Outcome {
        let Probes { plan, thresholds, .. } = &self.probes;
        let Probe { profile, words, .. } = probe;
        let subjects = layout.all_codes();
        let initial =
            initial_scores(plan.backend, profile, words, &subjects, plan.rules.join_penalty);
        let mut gates = vec![Gate::Seed; subjects.len()];
        let mut banded = Vec::new();
        let mut pairs = Vec::new();
        for (index, initial) in initial.iter().enumerate() {
            let Some(diagonal) = initial.diagonal else { continue };
            let len = layout.windows[index].effective_len;
            if initial.initn < self.min_initn.unwrap_or(thresholds.ungapped(len)) {
                gates[index] = Gate::Ungapped;
            } else if initial.init1 >= thresholds.banded(len) {
                // `opt` is never below `init1`.
                gates[index] = Gate::Passed;
            } else {
                banded.push((index, thresholds.banded(len)));
                pairs.push((subjects[index], diagonal));
            }
        }
        let scores = opt_scores(plan, profile, words.code.ktup, &pairs);
        for ((index, floor), score) in banded.into_iter().zip(scores) {
            gates[index] = if score >= floor { Gate::Passed } else { Gate::Band };
        }
        gates.into()
    }

    fn audit_probe(&self, probe: &Probe, window: &[Code], effective_len: usize) -> Audit {
        let Probes { plan, thresholds, .. } = &self.probes;
        let Stages { runs, scores, .. } =
            Stages::of(&probe.profile, &probe.words, window, plan.rules);
        let audit = Audit::of_seeds(Some(runs.len()));
        if runs.is_empty() {
            return audit;
        }
        let floor = self.min_initn.unwrap_or(thresholds.ungapped(effective_len));
        let audit = audit.with_ungapped(scores.initn, floor, Gate::Band);
        match audit.stage {
            Gate::Band => audit.with_band(scores.opt, thresholds.banded(effective_len)),
            _ => audit,
        }
    }
}

/// `init1`, `initn` and `opt` of the query with each of `subjects`.
pub(crate) fn stage_scores(
    plan: &Plan,
    query: &Profile,
    words: &QueryWords,
    subjects: &[&[Code]],
) -> Vec<StageScores> {
    let initial = initial_scores(plan.backend, query, words, subjects, plan.rules.join_penalty);
    let pairs: Vec<_> = subjects
        .iter()
        .zip(&initial)
        .map(|(&subject, one)| (subject, one.diagonal.unwrap_or(0)))
        .collect();
    let ktup = words.code.ktup;
    let scores = opt_scores(plan, query, ktup, &pairs).into_iter().zip(pairs).zip(initial);
    let whole = |((score, pair), Initial { init1, initn, diagonal })| {
        let opt = match (diagonal, score) {
            (None, _) => 0,
            (_, 255) => scalar_opt(plan, query, ktup, pair),
            _ => score,
        };
        StageScores { init1, initn, opt }
    };
    scores.map(whole).collect()
}

/// `opt` for each subject and diagonal. Scores above 255 may be given as 255.
fn opt_scores(plan: &Plan, query: &Profile, ktup: usize, pairs: &[(&[Code], isize)]) -> Vec<i32> {
    if plan.rules.width(ktup) == band::WIDTH && plan.gaps.first() <= i8::MAX.into() {
        let scores = band::scores(plan.backend, query, plan.gaps, pairs);
        return scores.into_iter().map(i32::from).collect();
    }
    pairs.iter().map(|&pair| scalar_opt(plan, query, ktup, pair)).collect()
}

fn scalar_opt(
    plan: &Plan,
    query: &Profile,
    ktup: usize,
    (subject, diagonal): (&[Code], isize),
) -> i32 {
    opt::score(query, subject, plan.gaps, Band::around(diagonal, plan.rules.width(ktup)))
}

/// Takes each subject through the ktup hash, the ten best runs and the join.
pub(super) fn initial_scores(
    backend: Backend,
    query: &Profile,
    words: &QueryWords,
    subjects: &[&[Code]],
    penalty: i32,
) -> Vec<Initial> {
    backend.run(Subjects { scan: RunScan::new(query, words, penalty), subjects })
}

struct Subjects<'a> {
    scan: RunScan<'a>,
    subjects: &'a [&'a [Code]],
}

impl Kernel for Subjects<'_> {
    type Output = Vec<Initial>;

    #[inline(always)]
    fn run<S: Vectors>(mut self) -> Vec<Initial> {
        let mut scores = Vec::with_capacity(self.subjects.len());
        for subject in self.subjects {
            scores.push(self.scan.pair::<S::I32>(subject));
        }
        scores
    }
}
