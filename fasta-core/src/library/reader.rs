//! A library as a stream of blocks.

use std::collections::VecDeque;
use std::ops::RangeInclusive;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::error::Result;
use crate::input::{Reader, Source};
use crate::sequence::{Alphabet, Block, Label};

/// Residues in a block, but for the last sequence.
pub(super) const BLOCK: usize = 1 << 17;

/// A library of this many sequences or fewer is small, and `Route::new` may drop its gates.
const SMALL: u64 = 100;

/// A long sequence counts towards [`SMALL`] once for each this many residues.
const SMALL_UNIT: usize = 40_000;

/// How much there is of a library.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Size {
    pub sequences: u64,
    pub residues: u64,
}

impl Size {
    /// Counts the sequences of `block` that have one of these lengths.
    fn add(&mut self, block: &Block, lengths: &RangeInclusive<usize>) {
        let all = (0..block.len()).map(|record| block.len_of(record));
        for len in all.filter(|len| lengths.contains(len)) {
            self.sequences += 1;
            self.residues += len as u64;
        }
    }
}

/// Refuses a block of the library `name` that is damaged, or has a letter outside its `alphabet`.
fn check(block: &Block, name: &str, alphabet: Alphabet) -> Result<()> {
    block.verify()?;
    (0..block.len())
        .try_for_each(|record| alphabet.check(name, block.residues(record), || block.label(record)))
}

/// A library in memory.
pub(crate) struct LoadedBlocks {
    pub name: String,
    /// Each block, with the share of the library up to its end.
    blocks: Vec<(Arc<Block>, Option<f64>)>,
    /// False if `size` also counts sequences that are not in the blocks.
    is_whole: bool,
    pub size: Size,
    pub alphabet: Alphabet,
    is_small: bool,
    /// What the user should know about the file.
    pub notes: Vec<String>,
}

impl LoadedBlocks {
    pub fn first_label(&self) -> Label {
        self.blocks[0].0.label(0)
    }

    /// The block and the record of the sequence with this place in the library.
    pub fn find(&self, number: u64) -> (&Arc<Block>, usize) {
        let (block, _) =
            &self.blocks[self.blocks.partition_point(|(block, _)| block.first <= number) - 1];
        (block, (number - block.first) as usize)
    }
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
    /// None if all blocks are in `ahead` from the start.
    reader: Option<Reader>,
    /// Blocks that are read but not yet handed out, each with the share of the file up to its end.
    ahead: VecDeque<(Arc<Block>, Option<f64>)>,
    size: Size,
    /// Only sequences of these lengths count.
    pub lengths: RangeInclusive<usize>,
    /// As a BLAST database says or the first block suggests, unless it is set before the blocks are taken.
    pub alphabet: Alphabet,
    pub is_small: bool,
    /// If it is set, the blocks of other shards count towards the size but are not handed out.
    pub shard: Option<Shard>,
    /// Whether blocks are checked before they are handed out.
    pub(super) verifies: bool,
    blocks: u64,
    /// For a shard, the checksum of all blocks' checksums.
    digest: crc32fast::Hasher,
}

impl LibraryReader {
    /// Opens `source`, and reads enough to tell what it holds. This many `threads` may parse it.
    pub fn open(
        source: &Source,
        lengths: Option<RangeInclusive<usize>>,
        threads: usize,
    ) -> Result<Self> {
        let mut library = Self {
            name: source.name().into(),
            reader: Some(Reader::new(source).with_threads(threads)),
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
        library.alphabet = source
            .known_alphabet()
            .unwrap_or_else(|| Alphabet::guess(&start[..start.len().min(BLOCK)]));
        Ok(library)
    }

    /// Before any block is taken, whether the first has no capital letter.
    pub fn starts_in_lower_case(&self) -> bool {
        !self.ahead[0].0.all_residues().iter().any(u8::is_ascii_uppercase)
    }

    /// A further reading of a library whose blocks are in memory.
    pub fn of_loaded(loaded: &LoadedBlocks, lengths: Option<RangeInclusive<usize>>) -> Self {
        let lengths = lengths.unwrap_or(0..=usize::MAX);
        let mut size = loaded.size;
        if loaded.is_whole && lengths != (0..=usize::MAX) {
            size = Size::default();
            loaded.blocks.iter().for_each(|(block, _)| size.add(block, &lengths));
        }
        Self {
            name: loaded.name.clone(),
            reader: None,
            ahead: loaded.blocks.iter().cloned().collect(),
            size,
            lengths,
            alphabet: loaded.alphabet,
            is_small: loaded.is_small,
            shard: None,
            verifies: true,
            blocks: 0,
            digest: crc32fast::Hasher::new(),
        }
    }

    /// Reads the rest, and keeps it all.
    pub fn load(mut self) -> Result<LoadedBlocks> {
        while self.read_ahead()? {}
        self.ahead.iter().try_for_each(|(block, _)| block.verify())?;
        Ok(LoadedBlocks {
            is_whole: true,
            notes: self.notes(),
            name: self.name,
            blocks: self.ahead.into(),
            size: self.size,
            alphabet: self.alphabet,
            is_small: self.is_small,
        })
    }

    /// Reads the rest, and keeps only the first sequence that is wanted. The size is that of all.
    pub fn load_one(mut self, is_wanted: impl Fn(&Label) -> bool) -> Result<Option<LoadedBlocks>> {
        let mut found = None;
        while let Some((block, _)) = self.ahead.pop_front() {
            let is_it = |&record: &usize| {
                self.lengths.contains(&block.len_of(record)) && is_wanted(&block.label(record))
            };
            if found.is_none() {
                block.verify()?;
                found = (0..block.len()).find(is_it).map(|record| block.of_record(record));
            }
            self.read_ahead()?;
        }
        self.ahead.extend(found.map(|block| (Arc::new(block), Some(1.0))));
        let is_found = !self.ahead.is_empty();
        Ok(is_found.then_some(LoadedBlocks { is_whole: false, ..self.load()? }))
    }

    fn read_ahead(&mut self) -> Result<bool> {
        let Some(reader) = &mut self.reader else { return Ok(false) };
        let Some(block) = reader.block(BLOCK)? else { return Ok(false) };
        self.size.add(&block, &self.lengths);
        self.ahead.push_back((Arc::new(block), reader.share()));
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
                check(&block, &self.name, self.alphabet)?;
            }
            return Ok(Some((block, share)));
        }
        Ok(None)
    }

    /// Has blocks handed out unchecked from now on, and gives the check that they need.
    pub fn leave_checks(&mut self) -> impl Fn(&Block) -> Result<()> + Sync + use<> {
        self.verifies = false;
        let (name, alphabet) = (self.name.clone(), self.alphabet);
        move |block| block.checked.get_or_init(|| check(block, &name, alphabet)).clone()
    }

    /// Lets blocks end wherever that is quickest, unless shards must agree on them.
    pub fn allow_uneven_blocks(&mut self) {
        if let (Some(reader), None) = (&mut self.reader, self.shard) {
            reader.allow_uneven_blocks();
        }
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
        self.allow_uneven_blocks();
        while self.read_ahead()? {
            self.ahead.clear();
        }
        Ok(self.size)
    }

    pub fn notes(&mut self) -> Vec<String> {
        self.reader.take().map(Reader::notes).unwrap_or_default()
    }
}
