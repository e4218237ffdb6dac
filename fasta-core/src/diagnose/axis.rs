//! The coordinates of one side of a table.

use std::ops::Range;

use crate::sequence::translate::Reading;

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
