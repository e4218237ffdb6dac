//! A library as a stream of blocks.

pub(crate) mod pack;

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

/// One of several equal shares of a library, which take its blocks in turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Shard {
    /// From 1.
    pub number: u64,
    /// How many there are.
    pub of: u64,
}

/// One reading of a library.
pub(crate) struct LibraryReader {
    name: String,
    reader: Reader,
    /// Blocks that are read but not yet handed out, each with the share of the file up to its end.
    ahead: VecDeque<(Arc<Block>, Option<f64>)>,
    size: Size,
    /// Only sequences of these lengths count.
    pub lengths: RangeInclusive<usize>,
    /// As the first block suggests, unless it is set before the blocks are taken.
    pub alphabet: Alphabet,
    pub is_small: bool,
    /// If it is set, the blocks of other shards count towards the size but are not handed out.
    pub shard: Option<Shard>,
    /// Whether blocks are checked before they are handed out.
    verifies: bool,
    blocks: u64,
    /// For a shard, the checksum of all blocks' checksums.
    digest: crc32fast::Hasher,
}

impl LibraryReader {
    /// Opens `source`, and reads enough to tell what it holds.
    pub fn open(source: &Source, lengths: Option<RangeInclusive<usize>>) -> Result<Self> {
        let mut library = Self {
            name: source.name().into(),
            reader: Reader::new(source, Limits::Library),
            ahead: VecDeque::new(),
            size: Size::default(),
            lengths: lengths.unwrap_or(0..=usize::MAX),
            alphabet: Alphabet::Protein,
            is_small: true,
            shard: None,
            verifies: true,
            blocks: 0,
            digest: crc32fast::Hasher::new(),
        };
        let mut count = 0;
        while count <= SMALL && library.read_ahead()? {
            let block = &library.ahead[library.ahead.len() - 1].0;
            count += (0..block.len())
                .map(|r| block.residues(r).len().div_ceil(SMALL_UNIT) as u64)
                .sum::<u64>();
        }
        library.is_small = count <= SMALL;
        library.ahead[0].0.verify()?;
        let start = library.ahead[0].0.all_residues();
        library.alphabet = Alphabet::guess(&start[..start.len().min(BLOCK)]);
        Ok(library)
    }

    /// Before any block is taken, whether the first has no capital letter.
    pub fn starts_in_lower_case(&self) -> bool {
        !self.ahead[0].0.all_residues().iter().any(u8::is_ascii_uppercase)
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
        while !self.ahead.is_empty() || self.read_ahead()? {
            let (block, share) = self.ahead.pop_front().expect("a block");
            self.blocks += 1;
            if let Some(Shard { number, of }) = self.shard {
                self.digest.update(
                    &block
                        .stored
                        .as_ref()
                        .map_or_else(|| block.checksum(), |stored| stored.checksum())
                        .to_le_bytes(),
                );
                if (self.blocks - 1) % of != number - 1 {
                    continue;
                }
            }
            if self.verifies {
                block.verify()?;
                (0..block.len()).try_for_each(|record| {
                    self.alphabet.check(&self.name, block.residues(record), || block.label(record))
                })?;
            }
            return Ok(Some((block, share)));
        }
        Ok(None)
    }

    /// After the last block of a shard, what tells this library from another.
    pub fn digest(&self) -> u32 {
        self.digest.clone().finalize()
    }

    /// The least that the size can be; after the last block, the size.
    pub fn size(&self) -> Size {
        self.size
    }

    /// The size, by reading to the end.
    pub fn measure(mut self) -> Result<Size> {
        while self.read_ahead()? {
            self.ahead.clear();
        }
        Ok(self.size)
    }

    pub fn notes(self) -> Vec<String> {
        self.reader.notes()
    }
}
