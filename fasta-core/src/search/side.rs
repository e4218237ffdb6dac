//! One sequence's part in an alignment.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::sequence::Label;

/// One sequence's part in an [`Alignment`](super::Alignment).
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Side {
    pub(crate) range: Range<usize>,
    pub(crate) row: String,
    pub(crate) is_reverse: bool,
    /// If the row is a translation, the frame of its first codon: 1 to 3, or -1 to -3.
    pub(crate) frame: Option<i8>,
    /// The residues before and after the row, if they were asked for.
    pub(crate) flanks: [String; 2],
}

impl Side {
    pub(crate) fn new(range: Range<usize>, row: String) -> Self {
        Self { range, row, ..Self::default() }
    }

    /// The residues that are aligned, counted from 0 on the sequence as it was given.
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    /// Those residues with `-` for gaps, a character for each column.
    pub fn row(&self) -> &str {
        &self.row
    }

    /// The positions of the row's first and last residue in the sequence `of`, counted from 1.
    pub(crate) fn ends(&self, of: &Label) -> (i64, i64) {
        let (low, high) =
            (self.range.start as i64 + 1 + of.offset, self.range.end as i64 + of.offset);
        match self.is_reverse {
            _ if self.range.is_empty() => (0, 0),
            true => (high, low),
            false => (low, high),
        }
    }

    /// The position, from 1, at each of the row's residues, and at those of its flanks.
    pub(crate) fn positions(&self, of: &Label) -> impl Iterator<Item = Option<i64>> + '_ {
        let (direction, unit) =
            (if self.is_reverse { -1 } else { 1 }, if self.frame.is_some() { 3 } else { 1 });
        let mut next = self.ends(of).0 - direction * self.flanks[0].len() as i64;
        [&self.flanks[0], &self.row, &self.flanks[1]].into_iter().flat_map(|text| text.bytes()).map(
            move |letter| {
                let (position, step) = match letter {
                    b'-' => (None, 0),
                    b'/' => (None, -1),
                    b'\\' => (None, 1),
                    _ => (Some(next), unit),
                };
                next += direction * step;
                position
            },
        )
    }

    /// Keeps up to `context` residues of `text` on each side of `range`.
    pub(crate) fn add_flanks(&mut self, text: &[u8], range: Range<usize>, context: usize) {
        let (before, after) =
            (&text[range.start.saturating_sub(context)..range.start], &text[range.end..]);
        self.flanks = [before, &after[..after.len().min(context)]]
            .map(|flank| String::from_utf8_lossy(flank).into());
    }
}
