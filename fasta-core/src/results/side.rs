//! One sequence's part in an alignment.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::sequence::Label;
use crate::sequence::translate::{Reading, reverse_complement};

/// One sequence's part in an [`Alignment`](super::Alignment).
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Side {
    pub(crate) range: Range<usize>,
    pub(crate) row: String,
    pub(crate) is_reverse: bool,
    pub(crate) frame: Option<i8>,
    /// The residues before and after the row, if they were asked for.
    pub(crate) flanks: [String; 2],
    /// Whether the letters had U for T before they were [turned](Self::turned).
    #[serde(default)]
    pub(crate) was_rna: bool,
    /// How many pieces of a set of peptides the row holds. Part files do not keep it.
    #[serde(default)]
    pub(crate) pieces: u32,
    /// Kept only where the row cannot give it.
    #[serde(default)]
    pub(crate) excerpt: Option<Box<Excerpt>>,
}

/// A stretch of a subject that holds a match, untranslated and in the direction of the query.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Excerpt {
    pub range: Range<usize>,
    pub residues: String,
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

    /// Whether the row is read on the reverse strand. Of DNA against DNA, only the subject's can be.
    pub fn is_reverse(&self) -> bool {
        self.is_reverse
    }

    /// If the row is a translation, the frame of its first codon: 1 to 3, or -1 to -3. Then `/` and
    /// `\` in the row are frameshifts, of one base less and one more.
    pub fn frame(&self) -> Option<i8> {
        self.frame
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
        let mut next = self.ends(of).0 - direction * unit * self.flanks[0].len() as i64;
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

    /// Keeps up to `context` residues of `text` on each side of the range.
    pub(crate) fn add_flanks(&mut self, text: &[u8], context: usize) {
        let (before, after) = (
            &text[self.range.start.saturating_sub(context)..self.range.start],
            &text[self.range.end..],
        );
        self.flanks = [before, &after[..after.len().min(context)]]
            .map(|flank| String::from_utf8_lossy(flank).into());
    }

    /// Turns a range of one `reading` of a `region` into a range of the `whole` sequence.
    pub(crate) fn place(
        &mut self,
        reading: Reading,
        region: Range<usize>,
        whole: usize,
        is_translated: bool,
    ) {
        let range = reading.place(self.range(), region.len());
        (self.range, self.is_reverse) =
            (region.start + range.start..region.start + range.end, reading.is_reverse);
        let frame = if self.is_reverse {
            -1 - ((whole - self.range.end) % 3) as i8
        } else {
            1 + (self.range.start % 3) as i8
        };
        self.frame = is_translated.then_some(frame);
    }

    /// The same bases, read on the other strand.
    pub(crate) fn turned(&self) -> Self {
        let turn = |text: &String| {
            String::from_utf8_lossy(&reverse_complement(text.as_bytes())).into_owned()
        };
        Self {
            range: self.range(),
            row: turn(&self.row),
            is_reverse: !self.is_reverse,
            frame: None,
            excerpt: None,
            pieces: self.pieces,
            flanks: [turn(&self.flanks[1]), turn(&self.flanks[0])],
            was_rna: self.was_rna
                || self.flanks.iter().chain([&self.row]).any(|text| text.contains(['U', 'u'])),
        }
    }
}
