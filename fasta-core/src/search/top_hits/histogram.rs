//! The scores of all pairs, beside those that chance would give.

use std::collections::BTreeMap;

use crate::query::{Query, rounded_length};
use crate::results::Bar;

/// The most bars.
const BARS: i32 = 40;

/// How many pairs had each score, and each rounded length.
#[derive(Default)]
pub(crate) struct Census {
    scores: BTreeMap<i32, u64>,
    /// The number of subjects, and the sum of their lengths.
    lengths: BTreeMap<usize, (u64, u64)>,
}

impl Census {
    pub fn add(&mut self, score: i32, len: usize) {
        *self.scores.entry(score).or_default() += 1;
        let (count, sum) = self.lengths.entry(rounded_length(len)).or_default();
        (*count, *sum) = (*count + 1, *sum + len as u64);
    }

    /// The score that `share` of the pairs stay at or under.
    fn quantile(&self, share: f64) -> i32 {
        let (all, mut seen) = (self.scores.values().sum::<u64>() as f64, 0);
        let reached = self.scores.iter().find(|(_, count)| {
            seen += **count;
            seen as f64 >= share * all
        });
        reached.map_or(0, |(&score, _)| score)
    }

    pub fn bars(&self, query: &Query) -> Vec<Bar> {
        if self.scores.is_empty() {
            return Vec::new();
        }
        let expected_from = |score: i32| -> Option<f64> {
            let expected = self.lengths.values().map(|&(count, sum)| {
                Some(count as f64 * libm::exp(query.ln_p(score.into(), (sum / count) as usize)?))
            });
            expected.sum()
        };
        // The bars go on into the tail, until chance has next to nothing left.
        let (low, mut high) = (self.quantile(0.002), self.quantile(0.5));
        let step = 1 + (high - low) / 8;
        let is_in_tail =
            |score| expected_from(score).map_or(score > self.quantile(0.999), |left| left < 0.1);
        high = (0..1000).map(|k| high + k * step).find(|&score| is_in_tail(score)).unwrap_or(high);
        let fixed_last = query.plan.outputs.histogram_bars.map(|bars| i32::from(bars.max(2)) - 1);
        let width = 1 + (high - low) / fixed_last.unwrap_or(BARS);
        let last = fixed_last.unwrap_or(1 + (high - low) / width);
        let all = self.scores.values().sum::<u64>() as f64;
        let bar = |number: i32| {
            let from = low + number * width;
            let (start, above_start) =
                if number == 0 { (i32::MIN, Some(all)) } else { (from, expected_from(from)) };
            let (end, above_end) = if number == last {
                (i32::MAX, Some(0.0))
            } else {
                (from + width, expected_from(from + width))
            };
            let observed = self.scores.range(start..end).map(|(_, count)| count).sum();
            Bar {
                from,
                observed,
                expected: above_start.zip(above_end).map(|(a, b)| (a - b).max(0.0)),
            }
        };
        (0..=last).map(bar).collect()
    }
}
