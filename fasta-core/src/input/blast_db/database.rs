//! A whole database: its files, its totals, and its volumes read one after the other.

use std::ops::Range;
use std::path::{Path, PathBuf};

use super::alias::Members;
use super::name::Name;
use super::volume::Volume;
use crate::error::{Error, Result};
use crate::input::record::{Builder, Irregularities};
use crate::sequence::{Alphabet, Block};

pub(in crate::input) struct Database {
    name: Name,
    members: Members,
}

impl Database {
    /// The database that `path` names, if it does.
    pub fn find(path: &Path) -> Result<Option<Self>> {
        let Some((name, is_alias)) = Name::find(path)? else { return Ok(None) };
        Ok(Some(Self { members: Members::of(&name, is_alias)?, name }))
    }

    pub fn alphabet(&self) -> Alphabet {
        self.name.alphabet
    }

    /// Every file that belongs to it, also those that only BLAST reads.
    pub fn files(&self) -> Vec<PathBuf> {
        self.members.aliases.iter().chain(&self.members.volumes).flat_map(Name::files).collect()
    }

    /// The sequences and residues that the indexes count. An error if any volume is cut short.
    pub fn totals(&self) -> Result<[u64; 2]> {
        self.members.volumes.iter().try_fold([0; 2], |[sequences, residues], name| {
            let index = Volume::open(name)?.index;
            Ok([sequences + index.sequences as u64, residues + index.residues])
        })
    }

    pub fn reader(self) -> Result<DatabaseReader> {
        Ok(DatabaseReader {
            residues: self.totals()?[1],
            name: self.name.base.display().to_string(),
            later_volumes: self.members.volumes.into_iter(),
            volume: None,
            residues_read: 0,
            records: 0,
            empty_records: 0,
        })
    }
}

pub(in crate::input) struct DatabaseReader {
    name: String,
    volume: Option<Volume>,
    later_volumes: std::vec::IntoIter<Name>,
    residues: u64,
    residues_read: u64,
    records: u64,
    empty_records: u64,
}

impl DatabaseReader {
    /// How much has been read, from 0 to 1.
    pub fn share(&self) -> f64 {
        (self.residues_read as f64 / self.residues.max(1) as f64).min(1.0)
    }

    /// Adds the next sequence to `block`, cut to `range`, unless it is empty. False at the end.
    pub fn read(&mut self, block: &mut Block, range: Option<&Range<usize>>) -> Result<bool> {
        let taxids_before = block.taxids.len();
        let len = loop {
            if let Some(volume) = &mut self.volume
                && let Some(len) = volume.read(block)?
            {
                break len;
            }
            let Some(name) = self.later_volumes.next() else { return Ok(false) };
            self.volume = Some(Volume::open(&name)?);
        };
        self.residues_read += len as u64;
        if Builder::new(block, &mut Irregularities::default(), false).finish(range) {
            self.records += 1;
        } else {
            self.empty_records += 1;
            block.taxids.truncate(taxids_before);
        }
        Ok(true)
    }

    /// After the last sequence, a note on those that were skipped. An error if all were.
    pub fn closing_note(&self, has_range: bool) -> Result<Option<String>> {
        if self.records == 0 {
            let cause = match has_range && self.empty_records > 0 {
                true => "no sequence has residues in the range that was asked for",
                false => "the BLAST database is empty",
            };
            return Err(Error::input(&self.name, cause));
        }
        let (name, count) = (&self.name, self.empty_records);
        let plural = if count == 1 { "" } else { "s" };
        Ok((count > 0).then(|| format!("{name}: skipped {count} empty record{plural}")))
    }
}
