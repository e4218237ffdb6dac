//! Filters on what is reported, beyond the E-value. All come before the limit on the number of hits.

use serde::{Deserialize, Serialize};

use super::alignment::Alignment;
use super::hit::Hit;
use crate::options::Options;
use crate::sequence::Label;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Filters {
    /// These three are percentages that each alignment must reach.
    pub min_identity: f64,
    pub min_query_cover: f64,
    pub min_subject_cover: f64,
    pub no_self_hits: bool,
    #[serde(default)]
    pub max_hsps: Option<usize>,
    pub top_percent: Option<f64>,
    pub best_per_region: Option<usize>,
}

impl Filters {
    pub fn new(options: &Options) -> Self {
        Self {
            min_identity: options.min_identity,
            min_query_cover: options.min_query_cover,
            min_subject_cover: options.min_subject_cover,
            no_self_hits: options.no_self_hits,
            max_hsps: options.max_hsps,
            top_percent: options.top_percent,
            best_per_region: options.best_per_region,
        }
    }

    /// Whether every subject keeps its best alignment.
    pub fn drop_no_hit(&self) -> bool {
        *self == Self { max_hsps: self.max_hsps, ..Self::default() }
    }

    /// Whether a hit's fate depends on the other hits.
    pub fn are_relative(&self) -> bool {
        self.top_percent.is_some() || self.best_per_region.is_some()
    }

    /// Whether an alignment passes the filters that look at it alone.
    pub fn pass(&self, query: &Label, subject: &Label, one: &Alignment) -> bool {
        let reaches =
            |part: usize, whole: usize, percent: f64| 100.0 * part as f64 >= percent * whole as f64;
        (self.min_identity == 0.0 || reaches(one.identities(), one.length(), self.min_identity))
            && reaches(one.query.range.len(), query.len, self.min_query_cover)
            && reaches(one.subject.range.len(), subject.len, self.min_subject_cover)
            && !(self.no_self_hits && subject.id() == query.id())
    }

    /// Drops the alignments of a hit that fail on their own, and tells whether any is left.
    pub fn apply_to_hit(&self, query: &Label, hit: &mut Hit) -> bool {
        hit.alignments.retain(|one| self.pass(query, &hit.subject, one));
        hit.alignments.truncate(self.max_hsps.unwrap_or(usize::MAX));
        !hit.alignments.is_empty()
    }

    /// The lowest merit that is reported beside the `best`.
    pub fn lowest_beside(&self, best: f64) -> f64 {
        self.top_percent.map_or(f64::NEG_INFINITY, |percent| best - best.abs() * percent / 100.0)
    }

    /// Drops what other hits outdo. `hits` are in order, and stay so only if they are sorted again.
    pub fn apply_relative(&self, query: &Label, hits: &mut Vec<Hit>) {
        let Some(room) = self.best_per_region else {
            for merit in [Hit::standing_merit, |hit: &Hit| hit.best().merit()] {
                let best = hits.iter().map(merit).fold(f64::NEG_INFINITY, f64::max);
                hits.retain(|hit| merit(hit) >= self.lowest_beside(best));
            }
            return;
        };
        let places = hits
            .iter()
            .enumerate()
            .flat_map(|(hit, one)| (0..one.alignments.len()).map(move |index| (hit, index)));
        let mut places: Vec<_> = places.collect();
        places.sort_by_key(|&(hit, index)| hits[hit].alignments[index].rank());
        // For each position of the query, how many kept alignments pair it, and their best merit.
        let mut depths = vec![(0, f64::NEG_INFINITY); query.len];
        let mut kept: Vec<_> = hits.iter().map(|hit| vec![false; hit.alignments.len()]).collect();
        for (hit, index) in places {
            let alignment = &hits[hit].alignments[index];
            let own = alignment.merit();
            let paired: Vec<_> = alignment.covered_in_query().into_iter().flatten().collect();
            let is_outdone = |&&position: &&usize| {
                let (depth, best) = depths[position];
                depth >= room || (depth > 0 && own < self.lowest_beside(best))
            };
            if 2 * paired.iter().filter(is_outdone).count() <= paired.len() {
                for position in paired {
                    let (depth, best) = depths[position];
                    depths[position] = (depth + 1, best.max(own));
                }
                kept[hit][index] = true;
            }
        }
        for (hit, kept) in hits.iter_mut().zip(kept) {
            let mut kept = kept.into_iter();
            hit.alignments.retain(|_| kept.next() == Some(true));
        }
        hits.retain(|hit| !hit.alignments.is_empty());
    }
}
