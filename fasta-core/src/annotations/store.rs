//! The features of a file, by id. They wait in a temporary file, with 16 bytes in memory for each id.

use std::io::{self, BufRead, BufReader, BufWriter, Seek, SeekFrom, Write};

use serde::{Deserialize, Serialize};
use tempfile::SpooledTempFile;

use crate::error::{Error, Result};
use crate::results::Feature;
use crate::sequence::Accession;

/// So many bytes of features need no temporary file.
const BYTES_IN_MEMORY: usize = 8 << 20;

/// Features of one sequence, which has any of `ids`. A sequence may have several entries.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Entry {
    pub ids: Vec<String>,
    pub features: Vec<Feature>,
}

/// The same for all ids that may name one sequence.
fn key(id: &str) -> u32 {
    crc32fast::hash(Accession::of(id).name.as_bytes())
}

fn unusable(file: &str, cause: impl std::fmt::Display) -> Error {
    Error::input(file, format_args!("cannot keep its features in a temporary file: {cause}"))
        .help("set TMPDIR to a folder with room")
}

pub(super) struct StoreWriter {
    file: String,
    lines: BufWriter<SpooledTempFile>,
    len: u64,
    index: Vec<(u32, u64)>,
}

impl StoreWriter {
    pub fn new(file: &str) -> Self {
        let lines = BufWriter::new(SpooledTempFile::new(BYTES_IN_MEMORY));
        Self { file: file.into(), lines, len: 0, index: Vec::new() }
    }

    pub fn add(&mut self, entry: Entry) -> Result<()> {
        if entry.features.is_empty() {
            return Ok(());
        }
        let mut line = serde_json::to_vec(&entry).expect("an entry has only numbers and text");
        line.push(b'\n');
        self.index.extend(entry.ids.iter().map(|id| (key(id), self.len)));
        self.len += line.len() as u64;
        self.lines.write_all(&line).map_err(|cause| unusable(&self.file, cause))
    }

    pub fn finish(self, has_lines: bool) -> Result<Store> {
        let Self { file, lines, mut index, .. } = self;
        let lines = lines.into_inner().map_err(|cause| unusable(&file, cause.error()))?;
        index.sort_unstable();
        index.dedup();
        Ok(Store { file, has_lines, lines: BufReader::new(lines), index })
    }
}

pub(super) struct Store {
    file: String,
    /// Whether the file had any line, with features or without.
    pub has_lines: bool,
    /// An entry on each line.
    lines: BufReader<SpooledTempFile>,
    /// The key of each id and the offset of its entry, in order.
    index: Vec<(u32, u64)>,
}

impl Store {
    /// The features that are listed under `id`, or if there are none, under its accession.
    pub fn features(&mut self, id: &str) -> Result<Vec<Feature>> {
        let entries = self.entries(key(id)).map_err(|cause| unusable(&self.file, cause))?;
        let is_listed = entries.iter().flat_map(|entry| &entry.ids).any(|own| own == id);
        let accession = Accession::of(id);
        let matches = |own: &String| match is_listed {
            true => own == id,
            false => Accession::of(own).may_be(&accession),
        };
        let entries = entries.into_iter().filter(|entry| entry.ids.iter().any(matches));
        Ok(entries.flat_map(|entry| entry.features).collect())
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
