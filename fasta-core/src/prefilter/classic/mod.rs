//! The FASTA method as published, with nothing in front of it: every pair gets `init1` and `initn`.

mod scan;
#[cfg(test)]
mod tests;

use scan::{Initial, Scan};

use crate::align::{Band, band};
use crate::method::ktup::QueryWords;
use crate::method::{Rules, opt};
use crate::results::Gate;
use crate::scoring::Profile;
use crate::sequence::Code;
use crate::simd::{Backend, Kernel, Vectors};

/// Chooses pairs by `initn` and then by `opt`.
#[derive(Clone, Copy)]
pub(crate) struct Classic {
    pub rules: Rules,
    /// Takes the place of every pair's floor for `initn`.
    pub min_initn: Option<i32>,
    pub backend: Backend,
}

impl Classic {
    /// The gate that each subject gets to. `floors` gives, by a subject's index, what its `initn`
    /// and its `opt` must reach; the second is at most 255.
    pub fn stages(
        &self,
        query: &Profile,
        words: &QueryWords,
        subjects: &[&[Code]],
        floors: impl Fn(usize) -> [i32; 2],
    ) -> Vec<Gate> {
        let initial = initial_scores(self.backend, query, words, subjects, self.rules.join_penalty);
        let mut stages = vec![Gate::Seed; subjects.len()];
        let mut banded = Vec::new();
        let mut pairs = Vec::new();
        for (index, initial) in initial.iter().enumerate() {
            let Some(diagonal) = initial.diagonal else { continue };
            let [initn_floor, opt_floor] = floors(index);
            if initial.initn < self.min_initn.unwrap_or(initn_floor) {
                stages[index] = Gate::Ungapped;
            } else if initial.init1 >= opt_floor {
                // `opt` is never below `init1`.
                stages[index] = Gate::Exact;
            } else {
                banded.push((index, opt_floor));
                pairs.push((subjects[index], diagonal));
            }
        }
        let scores = self.opt_scores(query, words.code.ktup, &pairs);
        for ((index, floor), score) in banded.into_iter().zip(scores) {
            stages[index] = if score >= floor { Gate::Exact } else { Gate::Band };
        }
        stages
    }

    /// `opt` for each subject and diagonal. Scores above 255 may be given as 255.
    fn opt_scores(&self, query: &Profile, ktup: usize, pairs: &[(&[Code], isize)]) -> Vec<i32> {
        let gaps = self.rules.gaps;
        let width = self.rules.width(ktup);
        if width == band::WIDTH && gaps.first() <= i8::MAX.into() {
            return band::scores(self.backend, query, gaps, pairs)
                .into_iter()
                .map(i32::from)
                .collect();
        }
        let score = |&(subject, diagonal): &(&[Code], isize)| {
            opt::score(query, subject, gaps, Band::around(diagonal, width))
        };
        pairs.iter().map(score).collect()
    }

    /// Its settings, for a report.
    pub fn describe(&self, ktup: usize) -> String {
        let threshold = self.min_initn.map(|least| format!(", initn at least {least}"));
        format!(
            "joining penalty {}, band of {}{}",
            self.rules.join_penalty,
            self.rules.width(ktup),
            threshold.unwrap_or_default()
        )
    }
}

/// Takes each subject through the ktup hash, the ten best runs and the join.
fn initial_scores(
    backend: Backend,
    query: &Profile,
    words: &QueryWords,
    subjects: &[&[Code]],
    penalty: i32,
) -> Vec<Initial> {
    backend.run(Subjects { scan: Scan::new(query, words, penalty), subjects })
}

/// The scan's loops are plain, and the compiler turns them into each back end's vector code.
struct Subjects<'a> {
    scan: Scan<'a>,
    subjects: &'a [&'a [Code]],
}

impl Kernel for Subjects<'_> {
    type Output = Vec<Initial>;

    #[inline(always)]
    fn run<S: Vectors>(mut self) -> Vec<Initial> {
        let mut scores = Vec::with_capacity(self.subjects.len());
        for subject in self.subjects {
            scores.push(self.scan.pair(subject));
        }
        scores
    }
}
