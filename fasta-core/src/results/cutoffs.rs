//! Which hits are reported.

use libm::log;
use serde::{Deserialize, Serialize};

use super::alignment::Alignment;
use super::filters::Filters;
use super::hit::Hit;
use crate::options::{FurtherAlignments, Options, RankBy};
use crate::sequence::Label;

/// How many hits are shown when there are no E-values to cut the list.
const HITS_WITHOUT_STATISTICS: usize = 20;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Cutoffs {
    pub max_evalue: f64,
    pub min_evalue: f64,
    pub max_repeat_evalue: f64,
    pub min_hits: usize,
    pub max_hits: usize,
    #[serde(default)]
    pub rank_by: RankBy,
    #[serde(default)]
    pub filters: Filters,
}

impl Cutoffs {
    pub(crate) fn new(options: &Options, usual_evalue: f64, has_evalues: bool) -> Self {
        let usual_evalue =
            if options.max_differences.is_some() { f64::INFINITY } else { usual_evalue };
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
            rank_by: options.rank_by,
            filters: Filters::new(options),
        }
    }

    /// Ranks `hits`, whose E-values are final, and keeps those that pass whatever the others are.
    pub fn apply_to_each(&self, query: &Label, hits: &mut Vec<Hit>, is_separate: bool) {
        let is_within = |alignment: &Alignment, evalue| {
            alignment.significance.is_none_or(|s| s.ln_evalue <= log(evalue))
        };
        hits.retain_mut(|hit| {
            // Without E-values, nothing tells a further alignment from chance. lalign36 lists them anyway.
            let is_reported = |further: &Alignment| {
                (further.significance.is_some() || is_separate)
                    && self.max_repeat_evalue > 0.0
                    && is_within(further, self.max_repeat_evalue)
            };
            hit.alignments.truncate(1 + hit.alignments[1..].partition_point(is_reported));
            self.filters.apply_to_hit(query, hit)
                && hit.best().significance.is_none_or(|s| s.ln_evalue >= log(self.min_evalue))
        });
        sort(hits);
        let within = hits.partition_point(|hit| is_within(hit.best(), self.max_evalue));
        hits.truncate(within.max(self.min_hits));
    }

    /// Whether each hit is kept or dropped by itself, and the best are then those of the lowest rank.
    pub fn take_hits_one_by_one(&self) -> bool {
        !self.filters.are_relative() && self.rank_by == RankBy::Score && self.min_hits == 0
    }

    /// Keeps the best of `hits`, which are in order, and gives the next.
    pub fn keep_best(&self, query: &Label, hits: &mut Vec<Hit>) -> Option<Hit> {
        if self.filters.are_relative() {
            self.filters.apply_relative(query, hits);
            sort(hits);
        }
        if self.rank_by != RankBy::Score {
            let of_stage = |hit: &Hit| match self.rank_by {
                RankBy::Raw => Some(hit.best().score),
                _ => hit.best().stages.map(|stages| self.rank_by.of(stages)),
            };
            hits.sort_by_key(|hit| std::cmp::Reverse(of_stage(hit)));
        }
        if hits.len() > self.max_hits && hits.iter().any(|hit| hit.allowance.is_some()) {
            hits.sort_by_key(|hit| (hit.standing(), hit.subject.number));
            sort(&mut hits[..self.max_hits]);
        }
        hits.drain(self.max_hits.min(hits.len())..).next()
    }
}

fn sort(hits: &mut [Hit]) {
    hits.sort_by_key(|hit| (hit.best().rank(), hit.subject.number));
}

impl RankBy {
    /// The stage's score. `opt` stands for the exact score, which is none of the three.
    pub(crate) fn of(self, stages: crate::method::StageScores) -> i32 {
        match self {
            Self::Init1 => stages.init1,
            Self::Initn => stages.initn,
            Self::Opt | Self::Score | Self::Raw => stages.opt,
        }
    }
}
