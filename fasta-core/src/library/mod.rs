//! A library as a stream of blocks.

use std::collections::VecDeque;
use std::ops::RangeInclusive;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::error::Result;
use crate::input::{Limits, Reader, Source};
use crate::sequence::{Alphabet, Block};

/// Residues in a block, but for the last sequence.
const BLOCK: usize = 1 << 17;

/// A library of so many sequences or fewer is searched without gates.
const SMALL: u64 = 100;

/// A long sequence counts towards [`SMALL`] once for each so many residues.
const SMALL_UNIT: usize = 40_000;

/// How much there is of a library.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Size {
    pub sequences: u64,
    pub residues: u64,
}

/// One reading of a library.
pub(crate) struct Library {
    reader: Reader,
    /// Blocks that are read but not yet handed out, each with the share of the file up to its end.
    ahead: VecDeque<(Arc<Block>, Option<f64>)>,
    size: Size,
    lengths: RangeInclusive<usize>,
    pub alphabet: Alphabet,
    pub is_small: bool,
}

impl Library {
    /// Opens `source`, and reads enough to tell what it holds. Only sequences of `lengths` count.
    pub fn open(source: &Source, lengths: Option<RangeInclusive<usize>>) -> Result<Self> {
        let reader = Reader::new(source, Limits::Library);
        let (alphabet, size) = (Alphabet::Protein, Size::default());
        let mut library = Self {
            reader,
            ahead: VecDeque::new(),
            size,
            lengths: lengths.unwrap_or(0..=usize::MAX),
            alphabet,
            is_small: true,
        };
        let mut count = 0;
        while count <= SMALL && library.read_ahead()? {
            let block = &library.ahead[library.ahead.len() - 1].0;
            count += (0..block.len())
                .map(|r| block.residues(r).len().div_ceil(SMALL_UNIT) as u64)
                .sum::<u64>();
        }
        library.is_small = count <= SMALL;
        let start = &library.ahead[0].0.text;
        library.alphabet = Alphabet::guess(&start[..start.len().min(BLOCK)]);
        Ok(library)
    }

    fn read_ahead(&mut self) -> Result<bool> {
        let Some(block) = self.reader.block(BLOCK)? else {
            return Ok(false);
        };
        for len in (0..block.len())
            .map(|record| block.residues(record).len())
            .filter(|len| self.lengths.contains(len))
        {
            self.size.sequences += 1;
            self.size.residues += len as u64;
        }
        self.ahead.push_back((Arc::new(block), self.reader.share()));
        Ok(true)
    }

    /// The next block, and the share of the library that ends with it.
    pub fn next(&mut self) -> Result<Option<(Arc<Block>, Option<f64>)>> {
        if self.ahead.is_empty() {
            self.read_ahead()?;
        }
        Ok(self.ahead.pop_front())
    }

    pub fn has_length(&self, len: usize) -> bool {
        self.lengths.contains(&len)
    }

    /// The least that the size can be; after the last block, the size.
    pub fn size(&self) -> Size {
        self.size
    }

    pub fn notes(self) -> Vec<String> {
        self.reader.notes()
    }
}
