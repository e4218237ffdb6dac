//! The packed library, version 1: blocks as a search takes them.
//!
//! Numbers are unsigned and little-endian. Checksums are CRC-32, as in gzip. There is no padding.
//!
//! | part | bytes | content |
//! | --- | --- | --- |
//! | header | 8 | `89 46 50 4B 0D 0A 1A 0A` |
//! | | 4 | the format version |
//! | each block | 8 | the number of records before it |
//! | | 4 | its records, R |
//! | | 4 | bytes of titles, T |
//! | | 4 | residues, N |
//! | | 4 | checksum of its table, titles and residues |
//! | | 4 | checksum of the 24 bytes above and its table |
//! | | 8 R | the table: for each record, where its residues end and where its title ends, 4 bytes each |
//! | | T | the header lines, without `>`, as the file had them |
//! | | N | the residues: ASCII letters in their own case, and `*` |
//! | trailer | 8, 8, 8 | all records, all residues, and the file's length |
//! | | 4 | checksum of those 24 bytes |
//! | | 8 | the header's first 8 bytes again |
//!
//! A block ends with the record that takes it to 131,072 residues. A search verifies each block's checksum
//! before it uses it. The file holds no word index and none of the bit planes that the search scans: the
//! planes are quick to compute, and storing them would make the file two thirds larger.

use std::io::{self, Write};
use std::ops::Range;
use std::sync::Arc;

use super::map::Map;
use crate::error::{Error, Result};
use crate::sequence::{Block, Stored, checksum};

pub(super) const MAGIC: &[u8; 8] = b"\x89FPK\r\n\x1a\n";
pub(crate) const VERSION: u32 = 1;

const HEADER: usize = 12;
const BLOCK_HEADER: usize = 28;
const TRAILER: usize = 36;

/// Pages are given back in runs of at least this many bytes, as each time costs a system call.
const RELEASE: usize = 16 << 20;

/// Writes a packed library, block by block.
pub(crate) struct Packer<W> {
    out: W,
    /// Sequences, residues and bytes so far.
    totals: [u64; 3],
}

impl<W: Write> Packer<W> {
    pub fn new(mut out: W) -> io::Result<Self> {
        out.write_all(&[&MAGIC[..], &VERSION.to_le_bytes()].concat())?;
        Ok(Self { out, totals: [0, 0, HEADER as u64] })
    }

    pub fn add(&mut self, block: &Block) -> io::Result<()> {
        let table = block.table();
        let residues = block.all_residues();
        let mut header = self.totals[0].to_le_bytes().to_vec();
        header.extend(
            [
                block.len() as u32,
                block.titles.len() as u32,
                residues.len() as u32,
                block.checksum(),
            ]
            .iter()
            .flat_map(|number| number.to_le_bytes()),
        );
        header.extend(checksum(&[&header, &table]).to_le_bytes());
        for bytes in [&header, &table, &block.titles, residues] {
            self.out.write_all(bytes)?;
            self.totals[2] += bytes.len() as u64;
        }
        self.totals[0] += block.len() as u64;
        self.totals[1] += residues.len() as u64;
        Ok(())
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.totals[2] += TRAILER as u64;
        let totals = self.totals.map(u64::to_le_bytes).concat();
        self.out.write_all(&[&totals[..], &checksum(&[&totals]).to_le_bytes(), MAGIC].concat())
    }
}

/// The little-endian number in `bytes`.
fn number(bytes: &[u8]) -> u64 {
    bytes.iter().rev().fold(0, |number, &byte| number << 8 | u64::from(byte))
}

/// An open packed library.
struct File {
    name: String,
    map: Map,
}

impl File {
    fn damaged(&self, place: usize) -> Error {
        Error::input(
            &self.name,
            format_args!("the packed library is damaged in the block at byte {place}"),
        )
        .help("make it again with fasta index")
    }
}

/// Reads the blocks of a packed library. Their residues are not touched until they are verified.
pub(super) struct Unpacker {
    file: Arc<File>,
    place: usize,
    released: usize,
    /// The sequences and residues that the trailer counts.
    pub totals: [u64; 2],
    /// Those so far.
    seen: [u64; 2],
}

impl Unpacker {
    pub fn new(name: &str, map: Map) -> Result<Self> {
        let bytes = map.bytes();
        let version = bytes.get(MAGIC.len()..HEADER).map_or(VERSION.into(), number);
        if version != u64::from(VERSION) {
            return Err(Error::input(name, format_args!("the packed library has format version {version}, and this program reads version {VERSION}")).help("use a newer fasta, or pack the library again with this one"));
        }
        let trailer =
            bytes.get(HEADER..).and_then(<[u8]>::last_chunk::<TRAILER>).filter(|trailer| {
                trailer.ends_with(MAGIC)
                    && number(&trailer[24..28]) == u64::from(checksum(&[&trailer[..24]]))
                    && number(&trailer[16..24]) == bytes.len() as u64
            });
        let trailer = trailer.ok_or_else(|| {
            Error::input(name, "the packed library is truncated or damaged at its end")
                .help("make it again with fasta index")
        })?;
        let totals = [number(&trailer[..8]), number(&trailer[8..16])];
        Ok(Self {
            file: Arc::new(File { name: name.into(), map }),
            place: HEADER,
            released: 0,
            totals,
            seen: [0; 2],
        })
    }

    pub fn share(&self) -> f64 {
        self.place as f64 / (self.file.map.bytes().len() - TRAILER) as f64
    }

    pub fn block(&mut self) -> Result<Option<Block>> {
        let place = self.place;
        let bytes = self.file.map.bytes();
        if place == bytes.len() - TRAILER && self.seen == self.totals && self.seen[0] > 0 {
            return Ok(None);
        }
        if place > self.released + 2 * RELEASE {
            self.file.map.release(self.released..self.released + RELEASE);
            self.released += RELEASE;
        }
        self.parse().map(Some).ok_or_else(|| self.file.damaged(place))
    }

    fn parse(&mut self) -> Option<Block> {
        let bytes = self.file.map.bytes();
        let (header, rest) =
            bytes.get(self.place..bytes.len() - TRAILER)?.split_first_chunk::<BLOCK_HEADER>()?;
        let [records, titles, residues, sum, header_sum] =
            [8, 12, 16, 20, 24].map(|at| number(&header[at..at + 4]) as usize);
        let (table, rest) = rest.split_at_checked(records.checked_mul(8)?)?;
        let (titles, rest) = rest.split_at_checked(titles)?;
        let ends: Vec<_> = table
            .chunks_exact(8)
            .map(|ends| [number(&ends[..4]) as usize, number(&ends[4..]) as usize])
            .collect();
        let is_in_order = [[0; 2]]
            .iter()
            .chain(&ends)
            .zip(&ends)
            .all(|(before, end)| before[0] < end[0] && before[1] <= end[1]);
        let is_sound = checksum(&[&header[..24], table]) as usize == header_sum
            && number(&header[..8]) == self.seen[0];
        if !is_sound
            || !is_in_order
            || ends.last() != Some(&[residues, titles.len()])
            || rest.len() < residues
        {
            return None;
        }
        let start = bytes.len() - TRAILER - rest.len();
        let stored = Residues {
            file: self.file.clone(),
            place: self.place,
            range: start..start + residues,
            checksum: sum as u32,
        };
        self.place = stored.range.end;
        self.seen = [self.seen[0] + records as u64, self.seen[1] + residues as u64];
        Some(Block {
            titles: titles.to_vec(),
            ends,
            stored: Some(Box::new(stored)),
            ..Block::default()
        })
    }
}

struct Residues {
    file: Arc<File>,
    /// Where their block starts.
    place: usize,
    range: Range<usize>,
    checksum: u32,
}

impl Stored for Residues {
    fn text(&self) -> &[u8] {
        &self.file.map.bytes()[self.range.clone()]
    }

    fn checksum(&self) -> u32 {
        self.checksum
    }

    fn verify(&self, block: &Block) -> Result<()> {
        // No early exit, so that the test is vectorised.
        let are_residues = self
            .text()
            .iter()
            .fold(true, |all, &byte| all & (byte.is_ascii_alphabetic() | (byte == b'*')));
        if are_residues && block.checksum() == self.checksum {
            Ok(())
        } else {
            Err(self.file.damaged(self.place))
        }
    }
}

impl Drop for Residues {
    fn drop(&mut self) {
        if self.range.len() >= RELEASE / 4 {
            self.file.map.release(self.range.clone());
        }
    }
}
