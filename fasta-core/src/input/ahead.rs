//! Parses a plain FASTA file on several threads, ahead of its reader.
//!
//! The file is cut into *pieces*, each from one header to another. A piece that is [`tidy`] comes
//! ready parsed. The reader takes any other line by line, so errors and notes are always its own.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::Path;

use crossbeam::channel::Receiver;

use super::tidy;
use crate::sequence::Block;

/// A piece starts at the first header after a multiple of this many bytes.
pub(super) const PIECE: usize = if cfg!(any(test, fuzzing)) { 64 } else { 256 << 10 };

/// The header that ends a piece is looked for over this many bytes, and then over a whole piece.
const USUAL_OVERHANG: usize = PIECE / 32;

/// More threads than this parse faster than the reader takes their records.
const MOST_THREADS: usize = 8;

/// After this many pieces in a row that are not tidy, the rest of the file is taken to be like them.
const PATIENCE: usize = 16;

pub(super) struct Piece {
    /// Where it lies in the file.
    pub bytes: Range<u64>,
    pub lines: u64,
    pub block: Block,
}

pub(super) struct Ahead {
    /// From each thread, which takes pieces in turn with the others. It ends once this is dropped.
    parsed: Vec<Receiver<Option<Piece>>>,
    received: usize,
    next: Option<Piece>,
}

impl Ahead {
    pub fn new(path: &Path, size: u64, threads: usize) -> Self {
        let threads = threads.min(MOST_THREADS);
        // If a thread cannot start or open the file, the reader does its share.
        let start_thread = |first: usize| {
            let (mut file, mut buffer) = (File::open(path).ok(), vec![0; 2 * PIECE + 1]);
            let starts = (0..size).step_by(PIECE).skip(1 + first).step_by(threads);
            crate::threads::ahead(
                starts.map(move |start| piece(file.as_mut()?, start, &mut buffer)),
            )
        };
        Self { parsed: (0..threads).map(start_thread).collect(), received: 0, next: None }
    }

    /// The piece that starts at this byte of the file, if one does. Earlier ones are dropped.
    pub fn piece_at(&mut self, position: u64) -> Option<Piece> {
        let mut untidy = 0;
        while !self.parsed.is_empty()
            && self.next.as_ref().is_none_or(|next| next.bytes.start < position)
        {
            let received = self.parsed[self.received % self.parsed.len()].recv();
            self.received += 1;
            untidy = if matches!(received, Ok(None)) { untidy + 1 } else { 0 };
            if received.is_err() || untidy == PATIENCE {
                self.parsed.clear();
            }
            self.next = received.ok().flatten();
        }
        self.next.take_if(|next| next.bytes.start == position)
    }
}

/// The piece that follows the byte `start`. The file's first and last are left to the reader.
fn piece(file: &mut File, start: u64, buffer: &mut [u8]) -> Option<Piece> {
    let header_in = |bytes: &[u8]| memchr::memmem::find(bytes, b"\n>").map(|newline| newline + 1);
    file.seek(SeekFrom::Start(start)).ok()?;
    let usual = PIECE + USUAL_OVERHANG;
    file.read_exact(&mut buffer[..usual]).ok()?;
    let first = header_in(&buffer[..=PIECE])?;
    let overhang = header_in(&buffer[PIECE..usual]).or_else(|| {
        file.read_exact(&mut buffer[usual..]).ok()?;
        header_in(&buffer[PIECE..])
    })?;
    let (block, lines) = tidy::parse(&buffer[first..PIECE + overhang])?;
    Some(Piece { bytes: start + first as u64..start + (PIECE + overhang) as u64, lines, block })
}
