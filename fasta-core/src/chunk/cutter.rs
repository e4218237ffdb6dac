//! Cuts a library into chunks as it is read.

use std::sync::Arc;

use super::regions::Chunk;
use crate::error::Result;
use crate::library::{LibraryReader, Size};
use crate::sequence::{Block, windows};

/// Windows of DNA start this far apart, which is a whole number of codons, and overlap.
pub(crate) const WINDOW_STEP: usize = 4032;
pub(crate) const WINDOW_OVERLAP: usize = 256;

/// How subjects become regions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Cutter {
    pub is_windowed: bool,
    pub masks_lower_case: bool,
    /// Whether a subject that is all in lower case is left unmasked.
    pub spares_all_lower_case: bool,
}

impl Cutter {
    /// Hands `take` each chunk of about `residues`, the share of the library up to its end, and the
    /// size so far. Stops early if `take` returns false.
    pub fn cut(
        self,
        library: &mut LibraryReader,
        residues: usize,
        mut take: impl FnMut(Chunk, Option<f64>, Size) -> bool,
    ) -> Result<()> {
        let mut chunk = Chunk::default();
        let mut before = Some(0.0);
        while let Some((block, after)) = library.next()? {
            let is_wanted = |&record: &usize| library.lengths.contains(&block.len_of(record));
            for record in (0..block.len()).filter(is_wanted) {
                let has_masks = self.has_masks(&block, record);
                for window in self.windows(block.len_of(record)) {
                    if chunk.residues >= residues {
                        let place = block.starts(record)[0] + window.start;
                        let within = place as f64 / block.all_residues().len() as f64;
                        let share = before.zip(after).map(|(a, b)| a + within * (b - a));
                        if !take(std::mem::take(&mut chunk), share, library.size()) {
                            return Ok(());
                        }
                    }
                    chunk.add(&block, record, window, has_masks);
                }
            }
            before = after;
        }
        if chunk.residues > 0 {
            take(chunk, before, library.size());
        }
        Ok(())
    }

    /// A chunk of one whole subject.
    pub fn of_subject(self, block: &Arc<Block>, record: usize) -> Chunk {
        let mut chunk = Chunk::default();
        let has_masks = self.has_masks(block, record);
        for window in self.windows(block.len_of(record)) {
            chunk.add(block, record, window, has_masks);
        }
        chunk
    }

    fn windows(self, len: usize) -> impl Iterator<Item = std::ops::Range<usize>> {
        windows(len, if self.is_windowed { WINDOW_STEP } else { len }, WINDOW_OVERLAP)
    }

    fn has_masks(self, block: &Block, record: usize) -> bool {
        let is_all_lower = || !block.residues(record).iter().any(u8::is_ascii_uppercase);
        self.masks_lower_case && !(self.spares_all_lower_case && is_all_lower())
    }
}
