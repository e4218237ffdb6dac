//! The stretches of one sequence that alignments have taken so far.

use std::collections::BTreeMap;
use std::ops::Range;

/// A set of positions, as the end of each stretch by its start. No two stretches touch.
#[derive(Default)]
pub(crate) struct Covered(BTreeMap<usize, usize>);

impl Covered {
    pub fn insert(&mut self, Range { start, mut end }: Range<usize>) {
        while let Some((&from, to)) =
            self.0.range_mut(..=end).next_back().filter(|near| *near.1 >= start)
        {
            end = end.max(*to);
            if from <= start {
                *to = end;
                return;
            }
            self.0.remove(&from);
        }
        self.0.insert(start, end);
    }

    /// The parts of `range` that are not covered, last first.
    pub fn uncovered(&self, range: Range<usize>) -> Vec<Range<usize>> {
        let mut parts = Vec::new();
        let mut end = range.end;
        let stretches = self.0.range(..range.end).rev();
        for (&from, &to) in stretches.take_while(|stretch| *stretch.1 > range.start) {
            parts.extend((to < end).then_some(to..end));
            end = from;
        }
        parts.extend((range.start < end).then_some(range.start..end));
        parts
    }

    pub fn contains(&self, position: usize) -> bool {
        self.0.range(..=position).next_back().is_some_and(|(_, &end)| position < end)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn what_is_uncovered_is_what_no_range_held() {
        let mut random = Random::new(1);
        for _ in 0..200 {
            let mut draw = || {
                let start = random.below(80);
                start..start + 1 + random.below(20)
            };
            let ranges = [0; 5].map(|_| draw());
            let asked = draw();
            let mut covered = Covered::default();
            ranges.iter().for_each(|range| covered.insert(range.clone()));
            let is_free = |place: &usize| ranges.iter().all(|range| !range.contains(place));
            let found = covered.uncovered(asked.clone()).into_iter().rev().flatten();
            assert!(found.eq(asked.filter(is_free)));
        }
    }
}
