//! A library that is loaded once and searched many times, and the choice between it and a stream.

use std::ops::RangeInclusive;
use std::sync::{Arc, Mutex};

use crate::chunk::Cutter;
use crate::error::Result;
use crate::input::Source;
use crate::library::{LibraryReader, LoadedBlocks, Shard};
use crate::options::{Options, Strands};
use crate::prefilter::IndexedChunk;
use crate::sequence::Alphabet;
use crate::simd::Simd;
use crate::threads::lock;

/// Residues in each chunk of a loaded library.
const CHUNK_RESIDUES: usize = 1 << 19;

/// A library in memory, for [`Search::run_on`](crate::Search::run_on). Several threads may search
/// it at once.
///
/// It takes about a byte for each residue. The first search adds two or three more, for what its
/// kernels read, and later searches of the same kind use those again.
pub struct Library {
    pub(crate) blocks: LoadedBlocks,
    /// The chunks of the last search.
    chunks: Mutex<Option<(ChunkKey, Arc<Chunks>)>>,
}

/// Everything that shapes a chunk and its layouts.
#[derive(PartialEq)]
struct ChunkKey {
    cutter: Cutter,
    alphabet: Alphabet,
    lengths: RangeInclusive<usize>,
    shard: Option<Shard>,
    strands: Strands,
    translate_both: bool,
    fast: bool,
    genetic_code: u8,
    simd: Simd,
}

pub(super) struct Chunks {
    /// Each with the share of the library up to its end.
    pub all: Vec<(Arc<IndexedChunk>, Option<f64>)>,
    /// What tells this library from another, in a shard.
    pub digest: u32,
}

impl Library {
    /// Reads all of `source`.
    pub fn load(source: &Source) -> Result<Self> {
        Ok(Self::of_blocks(LibraryReader::open(source, None, 1)?.load()?))
    }

    pub(crate) fn of_blocks(blocks: LoadedBlocks) -> Self {
        Self { blocks, chunks: Mutex::default() }
    }

    /// The name of its file.
    pub fn name(&self) -> &str {
        &self.blocks.name
    }

    /// The number of sequences.
    pub fn sequences(&self) -> u64 {
        self.blocks.size.sequences
    }

    /// The number of residues in all sequences.
    pub fn residues(&self) -> u64 {
        self.blocks.size.residues
    }

    /// What it is made of, to judge by its first sequences.
    pub fn alphabet(&self) -> Alphabet {
        self.blocks.alphabet
    }

    /// What the user should know about the file, such as that empty records were skipped.
    pub fn notes(&self) -> &[String] {
        &self.blocks.notes
    }

    /// Its chunks, which are cut from `reader` unless the last search had the same.
    pub(super) fn chunks(
        &self,
        reader: &mut LibraryReader,
        cutter: Cutter,
        options: &Options,
    ) -> Result<Arc<Chunks>> {
        let key = ChunkKey {
            cutter,
            alphabet: reader.alphabet,
            lengths: reader.lengths.clone(),
            shard: reader.shard,
            strands: options.strands,
            fast: options.fast,
            translate_both: options.translate_both,
            genetic_code: options.genetic_code,
            simd: options.simd,
        };
        let last = &mut *lock(&self.chunks);
        if let Some((_, chunks)) = last.as_ref().filter(|(known, _)| *known == key) {
            return Ok(chunks.clone());
        }
        let mut all = Vec::new();
        cutter.cut(reader, CHUNK_RESIDUES, |chunk, share, _| {
            all.push((Arc::new(IndexedChunk::new(chunk)), share));
            true
        })?;
        let chunks = Arc::new(Chunks { all, digest: reader.digest() });
        *last = Some((key, chunks.clone()));
        Ok(chunks)
    }
}

/// Where a search gets its subjects.
pub(super) enum LibraryInput<'a> {
    Streamed(Source),
    Loaded(&'a Library),
}

impl LibraryInput<'_> {
    pub fn name(&self) -> &str {
        match self {
            Self::Streamed(source) => source.name(),
            Self::Loaded(library) => library.name(),
        }
    }

    pub fn open(&self, options: &Options) -> Result<LibraryReader> {
        let lengths = options.subject_lengths.clone();
        match self {
            Self::Streamed(source) => {
                LibraryReader::open(source, lengths, options.worker_threads())
            }
            Self::Loaded(library) => Ok(LibraryReader::of_loaded(&library.blocks, lengths)),
        }
    }

    /// Copies a pipe to a temporary file, so that it can be opened more than once.
    pub fn make_rereadable(&mut self) -> Result<()> {
        if let Self::Streamed(source) = self {
            *source = source.rereadable()?;
        }
        Ok(())
    }
}
