//! The prefilter at ktup 1, where every diagonal is scored: a pair needs a good ungapped segment.

use super::audit::Audit;
use super::candidate::Outcome;
use super::layout::{Layout, Window};
use super::probe::Probe;
use super::thresholds::Thresholds;
use crate::align::{Band, across};
use crate::method::opt;
use crate::plan::Plan;
use crate::results::Gate;
use crate::scoring::Gaps;
use crate::sequence::Code;

pub(super) fn select(
    plan: &Plan,
    probe: &Probe,
    thresholds: &Thresholds,
    layout: &Layout,
) -> Outcome {
    let scores = across::ungapped(&probe.profile, layout.lanes(plan.backend));
    let gate = |(window, score): (&Window, u8)| {
        let is_good = i32::from(score) >= thresholds.ungapped(window.effective_len);
        if is_good { Gate::Exact } else { Gate::Ungapped }
    };
    layout.windows.iter().zip(scores).map(gate).collect::<Vec<_>>().into()
}

pub(super) fn audit(
    probe: &Probe,
    thresholds: &Thresholds,
    window: &[Code],
    effective_len: usize,
) -> Audit {
    let score = opt::score(&probe.profile, window, Gaps::NONE, Band::ALL).min(255);
    Audit::of_seeds(None).with_ungapped(score, thresholds.ungapped(effective_len), Gate::Exact)
}
