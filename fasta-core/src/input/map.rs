//! A file mapped into memory.
#![allow(unsafe_code)]

use std::fs::File;
use std::ops::Range;

pub(super) struct Map(memmap2::Mmap);

impl Map {
    pub fn new(file: &File) -> std::io::Result<Self> {
        // SAFETY: the file must not change while it is mapped. `fasta index` never writes into one,
        // but replaces it, and the manual asks the same of users.
        unsafe { memmap2::Mmap::map(file) }.map(Self)
    }

    pub fn bytes(&self) -> &[u8] {
        &self.0
    }

    /// Lets the pages of `range` leave this process's resident memory.
    pub fn release(&self, range: Range<usize>) {
        #[cfg(unix)]
        // SAFETY: the map is of a file and read-only, so a page that is read again has the same bytes.
        let _ = unsafe {
            self.0.unchecked_advise_range(
                memmap2::UncheckedAdvice::DontNeed,
                range.start,
                range.len(),
            )
        };
        let _ = range;
    }
}
