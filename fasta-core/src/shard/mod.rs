//! Part files: the results of one shard, and their merging. `docs/formats.md` has the layout.
//!
//! A shard knows the whole library's size, so its E-values are final and merging only ranks hits.
//! The lines between the first and the last are [`QueryResult`]s as serde writes them: a change to
//! those types needs a default for each new field, or a new version.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::library::Shard;
use crate::options::Options;
use crate::results::QueryResult;

const START: &str = "{\"format\":\"fasta part\"";
const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Header {
    format: String,
    version: u32,
    shard: Shard,
    /// A checksum of the options and of the program's version.
    options: u32,
}

#[derive(Serialize, Deserialize, PartialEq)]
struct Trailer {
    /// Checksums of all queries, of the library, and of the lines before this one.
    queries: u32,
    library: u32,
    checksum: u32,
}

/// Writes a part file.
pub struct PartWriter<W> {
    out: W,
    queries: crc32fast::Hasher,
    library: u32,
    checksum: crc32fast::Hasher,
}

impl<W: Write> PartWriter<W> {
    /// Starts the part of `shard`, which is searched with `options`.
    pub fn new(out: W, shard: Shard, options: &Options) -> io::Result<Self> {
        let mut shared = Options { threads: None, simd: Default::default(), ..options.clone() };
        (shared.shard, shared.hit_memory) = (None, None);
        let options =
            crc32fast::hash(format!("{} {shared:?}", env!("CARGO_PKG_VERSION")).as_bytes());
        let mut writer =
            Self { out, queries: Default::default(), library: 0, checksum: Default::default() };
        writer.line(&Header { format: "fasta part".into(), version: VERSION, shard, options })?;
        Ok(writer)
    }

    fn line(&mut self, value: &impl Serialize) -> io::Result<()> {
        let mut line = serde_json::to_vec(value)?;
        line.push(b'\n');
        self.checksum.update(&line);
        self.out.write_all(&line)
    }

    /// Adds one query's results.
    pub fn write(&mut self, result: &QueryResult) -> io::Result<()> {
        self.queries.update(format!("{:?} {}", result.query, result.digests[0]).as_bytes());
        self.library = result.digests[1];
        self.line(result)
    }

    /// Writes the last line, and gives the writer back.
    pub fn finish(mut self) -> io::Result<W> {
        let [queries, checksum] = [&self.queries, &self.checksum].map(|sum| sum.clone().finalize());
        self.line(&Trailer { queries, library: self.library, checksum })?;
        Ok(self.out)
    }
}

/// A part file that is known to be whole.
struct Part {
    path: PathBuf,
    header: Header,
    trailer: Trailer,
    results: usize,
    /// Where the next result starts. No file is kept open, as there may be thousands.
    place: u64,
}

impl Part {
    fn open(path: &Path) -> Result<Self> {
        let fail = |cause: &str| Error::input(path.display(), cause);
        let unreadable = |cause: io::Error| fail(&format!("cannot read: {cause}"));
        let mut file = BufReader::new(File::open(path).map_err(unreadable)?);
        let mut line = Vec::new();
        file.by_ref().take(4096).read_until(b'\n', &mut line).map_err(unreadable)?;
        if !line.starts_with(START.as_bytes()) && !START.as_bytes().starts_with(&line) {
            return Err(
                fail("this is not a part file").help("fasta search --shard I/N -O PART writes one")
            );
        }
        let version = serde_json::from_slice::<serde_json::Value>(&line)
            .ok()
            .and_then(|header| header["version"].as_u64());
        if let Some(version) = version.filter(|&version| version != u64::from(VERSION)) {
            return Err(fail(&format!(
                "the part has format version {version}, and this program reads version {VERSION}"
            ))
            .help("merge it with a newer fasta"));
        }
        let header = serde_json::from_slice::<Header>(&line)
            .ok()
            .filter(|header| (1..=header.shard.of).contains(&header.shard.number));
        let (place, mut checksum, mut lines) = (line.len() as u64, crc32fast::Hasher::new(), 0);
        while !file.fill_buf().map_err(unreadable)?.is_empty() {
            checksum.update(&line);
            line.clear();
            file.read_until(b'\n', &mut line).map_err(unreadable)?;
            lines += 1;
        }
        let trailer = serde_json::from_slice::<Trailer>(&line)
            .ok()
            .filter(|trailer| trailer.checksum == checksum.finalize());
        let (header, trailer) = header.zip(trailer).ok_or_else(|| {
            fail("the part is unfinished or damaged").help("search its shard again")
        })?;
        Ok(Self { path: path.into(), header, trailer, results: lines - 1, place })
    }

    fn next(&mut self, number: usize) -> Result<QueryResult> {
        let mut read = || -> io::Result<QueryResult> {
            let (mut file, mut line) = (File::open(&self.path)?, Vec::new());
            io::Seek::seek(&mut file, io::SeekFrom::Start(self.place))?;
            self.place += BufReader::new(file).read_until(b'\n', &mut line)? as u64;
            Ok(serde_json::from_slice(&line)?)
        };
        read().map_err(|cause| {
            Error::input(self.path.display(), format_args!("cannot read: {cause}"))
                .at_line(number as u64 + 2)
        })
    }
}

/// Hands `on_result` each query's results from all of `paths`, once they are known to be the whole
/// of one search.
pub fn merge(
    paths: &[PathBuf],
    only_dna: bool,
    on_note: impl Fn(&str),
    mut on_result: impl FnMut(QueryResult) -> Result<()>,
) -> Result<()> {
    let mut parts = paths.iter().map(|path| Part::open(path)).collect::<Result<Vec<_>>>()?;
    check(&mut parts)?;
    let (first, others) = parts.split_first_mut().expect("there is a part");
    for number in 0..first.results {
        let mut result = first.next(number)?;
        if only_dna {
            result.parameters.kind.check_for_sam()?;
        }
        for part in &mut *others {
            let more = part.next(number)?;
            result.counts.add(more.counts);
            result.hits.extend(more.hits);
            result.discounted.extend(more.discounted);
        }
        result.apply_cutoffs();
        result.note_on_discounts().iter().for_each(|note| on_note(note));
        on_result(result)?;
    }
    Ok(())
}

/// Refuses parts that are not each shard of one search, once. Puts them in order.
fn check(parts: &mut [Part]) -> Result<()> {
    let first = parts.first().ok_or_else(|| Error::usage("there are no parts to merge"))?;
    for part in &parts[1..] {
        let differences = [
            (part.header.shard.of != first.header.shard.of, "a different number of shards"),
            (part.trailer.queries != first.trailer.queries, "different queries"),
            (part.trailer.library != first.trailer.library, "a different library"),
            (
                part.header.options != first.header.options,
                "different options, or another version of fasta,",
            ),
        ];
        if let Some((_, what)) = differences.iter().find(|difference| difference.0) {
            return Err(Error::input(
                part.path.display(),
                format_args!("the part was made with {what} than {}", first.path.display()),
            ));
        }
    }
    parts.sort_by_key(|part| part.header.shard.number);
    let of = parts[0].header.shard.of;
    if let Some([a, b]) = parts.windows(2).find(|pair| pair[0].header.shard == pair[1].header.shard)
    {
        return Err(Error::input(
            b.path.display(),
            format_args!(
                "shard {}/{of} is repeated: {} has it too",
                b.header.shard.number,
                a.path.display()
            ),
        ));
    }
    match (1..=of).find(|&number| {
        parts.get(number as usize - 1).is_none_or(|part| part.header.shard.number != number)
    }) {
        Some(number) => Err(Error::input(
            parts[0].path.display(),
            format_args!(
                "its search has {of} shards, and the part of shard {number}/{of} is missing"
            ),
        )),
        None => Ok(()),
    }
}
