//! What the gates and the scalar stages made of a pair, for `fasta compare` and `fasta explain`.

use std::ops::Range;

use serde::Serialize;

use super::counts::Gate;
use crate::sequence::translate::Reading;

/// A score that is held against a floor. Neither is above 255.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub(crate) struct GateScore {
    pub score: i32,
    pub floor: i32,
}

/// What the gates made of a pair. Those that it did not reach are None.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub(crate) struct Audit {
    pub stage: Gate,
    pub banded: Option<GateScore>,
    pub ungapped: Option<GateScore>,
    pub seeds: Option<usize>,
}

/// Turns positions in one side of a table into positions in its sequence.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Axis {
    pub reading: Reading,
    /// The part of the sequence that is read.
    pub region: Range<usize>,
}

impl Axis {
    /// The edge before a residue of the table, as an edge between the sequence's, from 0.
    pub fn edge(&self, position: f64) -> f64 {
        let along = self.reading.frame.map_or(position, |frame| 3.0 * position + f64::from(frame));
        if self.reading.is_reverse {
            self.region.end as f64 - along
        } else {
            self.region.start as f64 + along
        }
    }

    /// The first and last position of a stretch, from 1.
    pub fn ends(&self, start: usize, len: usize) -> [i64; 2] {
        let [first, last] = [start, start + len].map(|position| self.edge(position as f64) as i64);
        if self.reading.is_reverse { [first, last + 1] } else { [first + 1, last] }
    }
}

/// A stretch of one diagonal.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Stretch {
    pub query: [i64; 2],
    pub subject: [i64; 2],
    pub score: i32,
    /// Its two ends, as edges in the query and in the subject.
    #[serde(skip)]
    pub line: [[f64; 2]; 2],
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct ShownRun {
    /// From its first hot spot to its last.
    pub hot_spots: Stretch,
    pub rescored: Stretch,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Insight {
    /// The query's and the subject's, for the table that the stages are of.
    pub axes: [Axis; 2],
    pub hot_spots: usize,
    /// For BLAST's method, where each seed is in the query and in the subject.
    pub seeds: Option<Vec<[f64; 2]>>,
    /// Best first.
    pub runs: Vec<ShownRun>,
    /// Which run can follow which, and the heaviest path, by their places in `runs`.
    pub edges: Vec<[usize; 2]>,
    pub path: Vec<usize>,
    pub penalty: i32,
    /// The band's lowest and highest diagonal.
    pub band: Option<[isize; 2]>,
    pub dots: Option<Dots>,
}

/// A dot plot, counted in bins.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Dots {
    /// What is plotted of the query and of the subject.
    pub ranges: [Range<usize>; 2],
    /// Rows and columns.
    pub shape: [usize; 2],
    /// Row by row, the dots with both on the same strand and on opposite ones.
    pub counts: Vec<[u32; 2]>,
    /// The window and threshold, if the dots are not hot spots.
    pub window: Option<(usize, i32)>,
}
