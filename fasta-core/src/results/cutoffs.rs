//! Which hits are reported.

use libm::log;
use serde::{Deserialize, Serialize};

use super::alignment::Alignment;
use super::result::Hit;
use crate::options::{FurtherAlignments, Options};

/// How many hits are shown when there are no E-values to cut the list.
const HITS_WITHOUT_STATISTICS: usize = 20;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Cutoffs {
    pub max_evalue: f64,
    pub min_evalue: f64,
    pub max_repeat_evalue: f64,
    pub min_hits: usize,
    pub max_hits: usize,
}

impl Cutoffs {
    pub(crate) fn new(options: &Options, usual_evalue: f64, has_evalues: bool) -> Self {
        let max_evalue = options.max_evalue.unwrap_or(usual_evalue);
        let listed = options.habits.hits_without_statistics.unwrap_or(HITS_WITHOUT_STATISTICS);
        let unlimited = if has_evalues { usize::MAX } else { listed.max(options.min_hits) };
        Self {
            max_evalue,
            min_evalue: options.min_evalue.unwrap_or(0.0),
            max_repeat_evalue: match options.further_alignments {
                FurtherAlignments::Same => max_evalue,
                FurtherAlignments::Divided(by) => max_evalue / by,
                FurtherAlignments::UpTo(evalue) => evalue.min(max_evalue),
            },
            min_hits: options.min_hits,
            max_hits: options.max_hits.unwrap_or(unlimited),
        }
    }

    /// Ranks `hits`, whose E-values are final, and keeps those to report.
    pub fn apply(&self, hits: &mut Vec<Hit>) {
        let is_within = |alignment: &Alignment, evalue| {
            alignment.significance.is_none_or(|s| s.ln_evalue <= log(evalue))
        };
        hits.retain(|hit| {
            hit.best().significance.is_none_or(|s| s.ln_evalue >= log(self.min_evalue))
        });
        hits.sort_by_key(|hit| (hit.best().rank(), hit.subject.number));
        let within = hits.partition_point(|hit| is_within(hit.best(), self.max_evalue));
        hits.truncate(within.max(self.min_hits).min(self.max_hits));
        for Hit { alignments, .. } in hits {
            alignments.truncate(
                1 + alignments[1..].partition_point(|further| {
                    self.max_repeat_evalue > 0.0 && is_within(further, self.max_repeat_evalue)
                }),
            );
        }
    }
}
