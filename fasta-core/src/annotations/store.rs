//! The features of a file, by id. They wait in a temporary file, with 16 bytes in memory for each id.

use std::io::{self, BufRead, BufReader, BufWriter, Seek, SeekFrom, Write};

use serde::{Deserialize, Serialize};
use tempfile::SpooledTempFile;

use crate::error::{Error, Result};
use crate::results::Feature;
use crate::sequence::Accession;

/// This many bytes of features need no temporary file.
const BYTES_IN_MEMORY: usize = 8 << 20;

/// Features of one sequence, which has any of `ids`. A sequence may have several entries.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Entry {
    pub ids: Vec<String>,
    pub features: Vec<Feature>,
    /// If it is a whole record of a flat file. No two such entries are of one sequence.
    pub record: Option<FlatRecord>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct FlatRecord {
    /// Its place among the records of all annotation files.
    pub number: u64,
    pub len: Option<i64>,
    /// Without one, its id is only a name, which other files may give other sequences.
    pub has_accession: bool,
}

/// ENA's FASTA files have ids such as `ENA|X56734|X56734.1`.
fn accession(id: &str) -> Accession<'_> {
    Accession::of(id.strip_prefix("ENA|").and_then(|rest| rest.rsplit('|').next()).unwrap_or(id))
}

/// The same for all ids that may name one sequence.
fn key(id: &str) -> u32 {
    crc32fast::hash(accession(id).name.as_bytes())
}

fn unusable(file: &str, cause: impl std::fmt::Display) -> Error {
    Error::input(file, format_args!("cannot keep its features in a temporary file: {cause}"))
        .help("set TMPDIR to a folder with room")
}

pub(super) struct StoreWriter {
    file: String,
    lines: BufWriter<SpooledTempFile>,
    len: u64,
    /// The records of flat files so far, those of earlier stores included.
    pub records: u64,
    index: Vec<(u32, u64)>,
}

impl StoreWriter {
    pub fn new(file: &str, records: u64) -> Self {
        let lines = BufWriter::new(SpooledTempFile::new(BYTES_IN_MEMORY));
        Self { file: file.into(), lines, len: 0, records, index: Vec::new() }
    }

    pub fn add(&mut self, entry: Entry) -> Result<()> {
        self.records += u64::from(entry.record.is_some());
        if entry.features.is_empty() && entry.record.is_none() {
            return Ok(());
        }
        let mut line = serde_json::to_vec(&entry).expect("an entry has only numbers and text");
        line.push(b'\n');
        self.index.extend(entry.ids.iter().map(|id| (key(id), self.len)));
        self.len += line.len() as u64;
        self.lines.write_all(&line).map_err(|cause| unusable(&self.file, cause))
    }

    pub fn finish(self, has_lines: bool) -> Result<Store> {
        let Self { file, lines, records, mut index, .. } = self;
        let lines = lines.into_inner().map_err(|cause| unusable(&file, cause.error()))?;
        index.sort_unstable();
        index.dedup();
        Ok(Store {
            file,
            records,
            has_matched: false,
            has_lines,
            lines: BufReader::new(lines),
            index,
        })
    }
}

pub(super) struct Store {
    pub file: String,
    pub records: u64,
    /// Whether it has had any id that was asked for.
    pub has_matched: bool,
    /// Whether the file had any line, with features or without.
    pub has_lines: bool,
    /// An entry on each line.
    lines: BufReader<SpooledTempFile>,
    /// The key of each id and the offset of its entry, in order.
    index: Vec<(u32, u64)>,
}

impl Store {
    /// The entries that are listed under `id`, or if there are none, under its accession.
    pub fn listed(&mut self, id: &str) -> Result<Vec<Entry>> {
        let entries = self.entries(key(id)).map_err(|cause| unusable(&self.file, cause))?;
        let is_listed = entries.iter().flat_map(|entry| &entry.ids).any(|own| own == id);
        let wanted = accession(id);
        let matches = |own: &String| match is_listed {
            true => own == id,
            false => accession(own).may_be(&wanted),
        };
        let entries: Vec<_> =
            entries.into_iter().filter(|entry| entry.ids.iter().any(matches)).collect();
        self.has_matched |= !entries.is_empty();
        Ok(entries)
    }

    fn entries(&mut self, key: u32) -> io::Result<Vec<Entry>> {
        let first = self.index.partition_point(|&(own, _)| own < key);
        let mut entries = Vec::new();
        for &(_, offset) in self.index[first..].iter().take_while(|&&(own, _)| own == key) {
            let mut line = String::new();
            self.lines.seek(SeekFrom::Start(offset))?;
            self.lines.read_line(&mut line)?;
            entries.push(serde_json::from_str(&line)?);
        }
        Ok(entries)
    }
}
