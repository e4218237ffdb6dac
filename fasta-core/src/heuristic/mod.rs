//! The FASTA method (Lipman and Pearson 1985; Pearson and Lipman 1988), a file to a stage.
//!
//! [`Stages::of`] takes one pair through the scalar stages, and gives the `init1`, `initn` and
//! `opt` that are printed. [`planes`] or [`word_lists`], and then [`rescore`], do the first two
//! stages for a whole block at once; they only decide which pairs go on.

pub(crate) mod join;
pub(crate) mod ktup;
pub(crate) mod neighbours;
pub(crate) mod opt;
pub(crate) mod planes;
pub(crate) mod rescore;
pub(crate) mod runs;
#[cfg(test)]
mod tests;
pub(crate) mod word_lists;

use serde::{Deserialize, Serialize};

use crate::align::Band;
use crate::scoring::{Gaps, Profile};
use crate::sequence::Code;

/// The scores of the FASTA method's stages: `init1 <= initn` and `init1 <= opt`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct StageScores {
    /// The best ungapped segment of the ten best diagonal runs.
    pub init1: i32,
    /// The best chain of those segments, less a penalty for each join.
    pub initn: i32,
    /// The best local alignment in a band around `init1`'s diagonal.
    pub opt: i32,
}

/// What each stage makes of one pair.
pub(crate) struct Stages {
    /// The ten best runs, best segment first.
    pub runs: Vec<runs::Run>,
    pub chain: join::Chain,
    pub band: Option<Band>,
    pub scores: StageScores,
}

impl Stages {
    /// For BLAST's method, which has only this stage: the ten best high-scoring pairs of `seeds`.
    pub fn extended(
        query: &Profile,
        subject: &[Code],
        seeds: &[(usize, isize)],
        ktup: usize,
        x_drop: i32,
    ) -> Self {
        let mut runs: Vec<runs::Run> = Vec::new();
        // A seed inside the last pair on its diagonal would only find that again.
        let mut reached = ahash::AHashMap::new();
        for &(row, diagonal) in seeds {
            if reached.get(&diagonal).is_none_or(|&end| row >= end) {
                let (at, segment) = (
                    row.wrapping_add_signed(diagonal),
                    neighbours::extend(query, subject, row, diagonal, x_drop),
                );
                let score = (0..ktup).map(|k| query.score(row + k, subject[at + k])).sum();
                reached.insert(diagonal, segment.query + segment.len);
                runs.push(runs::Run {
                    spots: runs::Segment { query: row, subject: at, len: ktup, score },
                    segment,
                });
            }
        }
        runs.sort_by_key(|run| (-run.segment.score, run.segment.subject, run.segment.query));
        runs.dedup_by_key(|run| run.segment);
        runs.truncate(10);
        Self { runs, chain: join::Chain::default(), band: None, scores: StageScores::default() }
    }

    /// The stages of a stretch of the query with a stretch of the subject, placed in the whole table.
    pub fn within(
        query: &Profile,
        words: &ktup::QueryWords,
        subject: &[Code],
        gaps: Gaps,
        [rows, columns]: [&std::ops::Range<usize>; 2],
    ) -> Self {
        let rows = rows.start.min(query.len())..rows.end.min(query.len());
        let columns = columns.start.min(subject.len())..columns.end.min(subject.len());
        let words = words.slice(rows.clone());
        let mut stages =
            Self::of(&query.slice(rows.clone()), &words, &subject[columns.clone()], gaps);
        for segment in stages.runs.iter_mut().flat_map(|run| [&mut run.spots, &mut run.segment]) {
            segment.query += rows.start;
            segment.subject += columns.start;
        }
        let shift = columns.start as isize - rows.start as isize;
        stages.band =
            stages.band.map(|band| Band { low: band.low + shift, high: band.high + shift });
        stages
    }

    pub fn of(query: &Profile, words: &ktup::QueryWords, subject: &[Code], gaps: Gaps) -> Self {
        let runs = runs::ten_best(query, words, subject);
        let chain = join::heaviest_chain(&runs, join::penalty(gaps));
        let best = runs.first().map(|run| run.segment);
        let band = best.map(|segment| opt::band(segment.diagonal(), words.code.ktup));
        let scores = StageScores {
            init1: best.map_or(0, |segment| segment.score),
            initn: chain.score,
            opt: band.map_or(0, |band| opt::score(query, subject, gaps, band)),
        };
        Self { runs, chain, band, scores }
    }
}
