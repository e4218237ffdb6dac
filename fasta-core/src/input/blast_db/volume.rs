//! Reads the sequences of one volume, in order.

use std::ops::Range;

use super::index::{Index, Table, damaged, map};
use super::name::{HEADERS, INDEX, Name, SEQUENCES};
use super::{deflines, residues};
use crate::error::{Error, Result};
use crate::input::map::Map;
use crate::input::record::{MAX_DNA, MAX_PROTEIN, MAX_TITLE};
use crate::sequence::{Alphabet, Block};

/// Pages are given back in runs of this many bytes, as each time costs a system call.
const RELEASE: usize = 8 << 20;

/// A mapped file that is read from its start to its end.
struct Entries {
    map: Map,
    /// The bytes before this place have left the resident memory.
    released: usize,
}

impl Entries {
    /// Opens the file with this ending, whose offsets are in `table`.
    fn open(name: &Name, ending: &str, index: &Index, table: Table) -> Result<Self> {
        let path = name.file(ending);
        let map = map(&path)?;
        let (size, expected) = (map.bytes().len(), index.offset(table, index.sequences));
        if size != expected {
            let cause = format!("the file has {size} bytes, but its index says {expected}");
            return Err(damaged(&path, cause));
        }
        Ok(Self { map, released: 0 })
    }

    #[inline]
    fn get(&mut self, span: Range<usize>) -> Option<&[u8]> {
        let entry = self.map.bytes().get(span.clone())?;
        while span.start >= self.released + RELEASE {
            self.map.release(self.released..self.released + RELEASE);
            self.released += RELEASE;
        }
        Some(entry)
    }
}

pub(super) struct Volume {
    name: Name,
    pub index: Index,
    headers: Entries,
    sequences: Entries,
    /// The number of the next sequence, from 0.
    next: usize,
    /// The residues before it, as the index counts them.
    residues_read: u64,
}

impl Volume {
    /// Opens the three files, and checks that their sizes agree.
    pub fn open(name: &Name) -> Result<Self> {
        let index = Index::open(name)?;
        let headers = Entries::open(name, HEADERS, &index, Table::Headers)?;
        let sequences = Entries::open(name, SEQUENCES, &index, Table::Sequences)?;
        if index.residues > 4 * sequences.map.bytes().len() as u64 {
            let cause = format!("the sequences cannot have {} residues", index.residues);
            return Err(damaged(&name.file(INDEX), cause));
        }
        Ok(Self { name: name.clone(), index, headers, sequences, next: 0, residues_read: 0 })
    }

    /// Appends the header and the letters of the next sequence to `block`, and gives the number of
    /// its residues as the index counts them. None at the end.
    pub fn read(&mut self, block: &mut Block) -> Result<Option<usize>> {
        if self.next == self.index.sequences {
            let (found, expected) = (self.residues_read, self.index.residues);
            if found != expected {
                let cause = format!("the index counts {expected} residues, but there are {found}");
                return Err(damaged(&self.name.file(INDEX), cause));
            }
            return Ok(None);
        }
        self.read_header(block)?;
        let len = match self.name.alphabet {
            Alphabet::Protein => self.read_protein(&mut block.text),
            Alphabet::Dna => self.read_dna(&mut block.text),
        }?;
        self.next += 1;
        self.residues_read += len as u64;
        Ok(Some(len))
    }

    fn read_header(&mut self, block: &mut Block) -> Result<()> {
        let start = block.titles.len();
        let bytes = self.headers.get(self.index.span(Table::Headers, self.next));
        if bytes.and_then(|bytes| deflines::read(bytes, block)).is_none() {
            return Err(self.malformed(Table::Headers, "has a malformed header"));
        }
        self.check_limit(block.titles.len() - start, MAX_TITLE, "bytes for a header")
    }

    fn read_protein(&mut self, text: &mut Vec<u8>) -> Result<usize> {
        let span = self.index.span(Table::Sequences, self.next);
        let Some([codes @ .., 0]) = self.sequences.get(span) else {
            return Err(self.malformed(Table::Sequences, "does not end where the index says"));
        };
        let len = codes.len();
        if len <= MAX_PROTEIN && residues::decode_protein(codes, text).is_none() {
            return Err(self.malformed(Table::Sequences, "has a byte that is no amino acid"));
        }
        self.check_limit(len, MAX_PROTEIN, "residues for a protein").map(|()| len)
    }

    fn read_dna(&mut self, text: &mut Vec<u8>) -> Result<usize> {
        let span = self.index.span(Table::Sequences, self.next);
        let packed_size = self.index.offset(Table::Ambiguities, self.next).checked_sub(span.start);
        let parts = self.sequences.get(span).and_then(|entry| {
            let (packed, ambiguities) = entry.split_at_checked(packed_size?)?;
            Some((packed, ambiguities, residues::count_bases(packed)?))
        });
        let Some((packed, ambiguities, len)) = parts else {
            return Err(self.malformed(Table::Sequences, "does not end where the index says"));
        };
        if len <= MAX_DNA && residues::decode_dna(packed, ambiguities, text).is_none() {
            let cause = "has a malformed list of ambiguous bases";
            return Err(self.malformed(Table::Sequences, cause));
        }
        self.check_limit(len, MAX_DNA, "residues for a DNA sequence").map(|()| len)
    }

    #[inline]
    fn check_limit(&self, len: usize, limit: usize, unit: &str) -> Result<()> {
        if len <= limit {
            return Ok(());
        }
        Err(Error::input(
            self.name.base.display(),
            format_args!("sequence {} is above the limit of {limit} {unit}", self.next + 1),
        ))
    }

    /// An error in the next sequence's entry of the file that `table` is for.
    #[cold]
    fn malformed(&self, table: Table, cause: &str) -> Error {
        let ending = if matches!(table, Table::Headers) { HEADERS } else { SEQUENCES };
        let place = self.index.offset(table, self.next);
        damaged(
            &self.name.file(ending),
            format_args!("sequence {}, at byte {place}, {cause}", self.next + 1),
        )
    }
}
