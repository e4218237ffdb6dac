//! One pair, taken through the first four stages.

use serde::{Deserialize, Serialize};

use super::{join, ktup, opt, runs};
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

/// The costs and the width that the join and the band work with.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rules {
    pub gaps: Gaps,
    pub join_penalty: i32,
    /// Diagonals in the band, if not the usual number.
    pub band_width: Option<usize>,
    /// Whether the band has the usual number on each side of its middle, as fasta36's has.
    pub is_band_doubled: bool,
}

impl Rules {
    pub fn new(gaps: Gaps, join_penalty: Option<u16>, band_width: Option<u16>) -> Self {
        Self {
            gaps,
            join_penalty: join_penalty.map_or(join::penalty(gaps), i32::from),
            band_width: band_width.map(usize::from),
            is_band_doubled: false,
        }
    }

    pub fn width(&self, ktup: usize) -> usize {
        let usual = opt::width(ktup);
        self.band_width.unwrap_or(if self.is_band_doubled { 2 * usual + 1 } else { usual })
    }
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
    /// The stages of a stretch of the query with a stretch of the subject, placed in the whole table.
    pub fn within(
        query: &Profile,
        codes: &[Code],
        word_code: ktup::WordCode,
        subject: &[Code],
        rules: Rules,
        [rows, columns]: [std::ops::Range<usize>; 2],
    ) -> Self {
        let rows = rows.start.min(query.len())..rows.end.min(query.len());
        let columns = columns.start.min(subject.len())..columns.end.min(subject.len());
        let words = ktup::QueryWords::new(word_code, &codes[rows.clone()]);
        let mut stages =
            Self::of(&query.slice(rows.clone()), &words, &subject[columns.clone()], rules);
        for segment in stages.runs.iter_mut().flat_map(|run| [&mut run.spots, &mut run.segment]) {
            segment.query += rows.start;
            segment.subject += columns.start;
        }
        let shift = columns.start as isize - rows.start as isize;
        stages.band =
            stages.band.map(|band| Band { low: band.low + shift, high: band.high + shift });
        stages
    }

    pub fn of(query: &Profile, words: &ktup::QueryWords, subject: &[Code], rules: Rules) -> Self {
        let runs = runs::ten_best(query, words, subject);
        let chain = join::heaviest_chain(&runs, rules.join_penalty);
        let best = runs.first().map(|run| run.segment);
        let band =
            best.map(|segment| Band::around(segment.diagonal(), rules.width(words.code.ktup)));
        let scores = StageScores {
            init1: best.map_or(0, |segment| segment.score),
            initn: chain.score,
            opt: band.map_or(0, |band| opt::score(query, subject, rules.gaps, band)),
        };
        Self { runs, chain, band, scores }
    }
}
