//! A volume's index: its totals, and where each sequence and its header are.
//!
//! Numbers are big-endian and of 32 bits, but for the total of residues, which is little-endian and
//! of 64. After the totals come two tables of offsets, or three for DNA, each with one entry more
//! than there are sequences.

use std::fs::File;
use std::ops::Range;
use std::path::Path;

use super::name::{INDEX, Name};
use crate::error::{Error, Result};
use crate::input::map::Map;
use crate::sequence::Alphabet;

/// The tables of offsets, in the order of the file.
#[derive(Clone, Copy)]
pub(super) enum Table {
    Headers,
    Sequences,
    /// For DNA, where the packed bases end and the list of ambiguous bases starts.
    Ambiguities,
}

pub(super) struct Index {
    map: Map,
    /// Where the first table starts.
    tables: usize,
    pub sequences: usize,
    pub residues: u64,
}

pub(super) fn damaged(file: &Path, cause: impl std::fmt::Display) -> Error {
    Error::input(file.display(), format_args!("the BLAST database is damaged: {cause}"))
        .help("download it again, or make it again with makeblastdb")
}

pub(super) fn map(path: &Path) -> Result<Map> {
    if !path.is_file() {
        return Err(Error::input(path.display(), "this file of the BLAST database is missing")
            .help("download or copy every file of the database"));
    }
    File::open(path)
        .and_then(|file| Map::new(&file))
        .map_err(|cause| Error::input(path.display(), format_args!("cannot read: {cause}")))
}

fn take_number(bytes: &mut &[u8]) -> Option<usize> {
    let (number, rest) = bytes.split_first_chunk()?;
    *bytes = rest;
    Some(u32::from_be_bytes(*number) as usize)
}

impl Index {
    pub fn open(name: &Name) -> Result<Self> {
        let path = name.file(INDEX);
        let map = map(&path)?;
        let mut rest = map.bytes();
        let cut_short = || damaged(&path, "the index ends before its tables");
        let version = take_number(&mut rest).ok_or_else(cut_short)?;
        if !matches!(version, 4 | 5) {
            return Err(Error::input(
                path.display(),
                format_args!(
                    "the BLAST database has format version {version}, and this program reads versions 4 and 5"
                ),
            ));
        }
        let is_protein = name.alphabet == Alphabet::Protein;
        if take_number(&mut rest).ok_or_else(cut_short)? != usize::from(is_protein) {
            let cause = format!("the index is not that of a {} database", name.alphabet);
            return Err(damaged(&path, cause));
        }
        let (sequences, residues) = take_totals(&mut rest, version).ok_or_else(cut_short)?;
        let expected = 4 * (sequences as u64 + 1) * if is_protein { 2 } else { 3 };
        if rest.len() as u64 != expected {
            let cause = format!(
                "the offsets of {sequences} sequences take {expected} bytes, but the index has {}",
                rest.len()
            );
            return Err(damaged(&path, cause));
        }
        Ok(Self { tables: map.bytes().len() - rest.len(), map, sequences, residues })
    }

    /// An entry of `table`. `number` is at most the number of sequences.
    #[inline]
    pub fn offset(&self, table: Table, number: usize) -> usize {
        let place = self.tables + 4 * (table as usize * (self.sequences + 1) + number);
        take_number(&mut &self.map.bytes()[place..]).expect("the tables' size was checked")
    }

    /// The bytes of a sequence's entry in the file that `table` is for.
    #[inline]
    pub fn span(&self, table: Table, number: usize) -> Range<usize> {
        self.offset(table, number)..self.offset(table, number + 1)
    }
}

/// Reads from after the type up to the tables, and gives the numbers of sequences and residues.
fn take_totals(bytes: &mut &[u8], version: usize) -> Option<(usize, u64)> {
    // Both versions have a title and a date. Version 5 adds the volume's number and a file's name.
    if version == 5 {
        take_number(bytes)?;
    }
    for _ in 0..if version == 5 { 3 } else { 2 } {
        let len = take_number(bytes)?;
        *bytes = bytes.get(len..)?;
    }
    let sequences = take_number(bytes)?;
    let (residues, rest) = bytes.split_first_chunk()?;
    *bytes = rest;
    let _longest = take_number(bytes)?;
    Some((sequences, u64::from_le_bytes(*residues)))
}
