//! Stretches of a long sequence.

use std::ops::Range;

use crate::chunk::Region;
use crate::sequence::translate::Reading;

/// The region of a `stretch` of `whole`, which counts what is read there: residues or codons.
pub(super) fn part_of(whole: Region, stretch: Range<usize>) -> Region {
    let reading = Reading { frame: whole.reading.frame.map(|_| 0), ..whole.reading };
    whole.over(whole.reading.place(stretch, whole.len())).read(reading)
}

pub(super) fn widened(range: &Range<usize>, by: usize, len: usize) -> Range<usize> {
    range.start.saturating_sub(by)..len.min(range.end + by)
}
