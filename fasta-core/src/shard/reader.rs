//! Reads a part file.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use super::convert::StoredAs;
use super::soundness::is_sound;
use super::v1::{self, Header, Trailer, VERSION};
use crate::error::{Error, Result};
use crate::results::QueryResult;

/// The first bytes of a part file of any version.
const START: &[u8] = b"{\"format\":\"fasta part\"";

/// More than any header takes. It keeps a large file of another kind from being read whole.
const MAX_HEADER: u64 = 4096;

/// A part file that is known to be whole.
pub(super) struct Part {
    pub path: PathBuf,
    pub header: Header,
    pub trailer: Trailer,
    pub queries: usize,
    /// Where the next result starts. No file is kept open, as there may be thousands of parts.
    next_byte: u64,
    lines_read: u64,
}

impl Part {
    /// Reads the first and the last line, and holds the file against its checksum.
    pub fn open(path: &Path) -> Result<Self> {
        let unreadable = |cause| unreadable(path, cause);
        let mut file = BufReader::new(File::open(path).map_err(unreadable)?);
        let mut line = Vec::new();
        file.by_ref().take(MAX_HEADER).read_until(b'\n', &mut line).map_err(unreadable)?;
        check_format(path, &line)?;
        let header = serde_json::from_slice::<Header>(&line)
            .ok()
            .filter(|header| (1..=header.shard.of).contains(&header.shard.number));
        let next_byte = line.len() as u64;
        let mut checksum = crc32fast::Hasher::new();
        let mut lines_after_header = 0;
        while !file.fill_buf().map_err(unreadable)?.is_empty() {
            checksum.update(&line);
            line.clear();
            file.read_until(b'\n', &mut line).map_err(unreadable)?;
            lines_after_header += 1;
        }
        let trailer = serde_json::from_slice::<Trailer>(&line)
            .ok()
            .filter(|trailer| trailer.checksum == checksum.finalize());
        let (header, trailer) = header.zip(trailer).ok_or_else(|| {
            Error::input(path.display(), "the part is unfinished or damaged")
                .help("search its shard again")
        })?;
        let queries = lines_after_header - 1;
        Ok(Self { path: path.into(), header, trailer, queries, next_byte, lines_read: 1 })
    }

    /// The results of the next query.
    pub fn next_result(&mut self) -> Result<QueryResult> {
        self.lines_read += 1;
        let stored = self.read_line();
        let result = QueryResult::restored(
            stored.map_err(|cause| unreadable(&self.path, cause).at_line(self.lines_read))?,
        );
        if !is_sound(&result) {
            let error = Error::input(self.path.display(), "this result contradicts itself");
            return Err(error.at_line(self.lines_read).help("search its shard again"));
        }
        Ok(result)
    }

    fn read_line(&mut self) -> io::Result<v1::QueryResult> {
        let mut file = File::open(&self.path)?;
        file.seek(SeekFrom::Start(self.next_byte))?;
        let mut line = Vec::new();
        self.next_byte += BufReader::new(file).read_until(b'\n', &mut line)? as u64;
        Ok(serde_json::from_slice(&line)?)
    }
}

fn unreadable(path: &Path, cause: io::Error) -> Error {
    Error::input(path.display(), format_args!("cannot read: {cause}"))
}

/// Refuses a file of another kind or version. A first line that is only cut short passes.
fn check_format(path: &Path, first_line: &[u8]) -> Result<()> {
    if !first_line.starts_with(START) && !START.starts_with(first_line) {
        return Err(Error::input(path.display(), "this is not a part file")
            .help("a search with `shard` writes one"));
    }
    let header = serde_json::from_slice::<serde_json::Value>(first_line).ok();
    match header.and_then(|header| header["version"].as_u64()) {
        Some(version) if version != u64::from(VERSION) => {
            let cause = format!(
                "the part has format version {version}, and this program reads version {VERSION}"
            );
            Err(Error::input(path.display(), cause).help("merge it with a newer fasta"))
        }
        _ => Ok(()),
    }
}
