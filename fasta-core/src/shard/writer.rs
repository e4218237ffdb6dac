//! Writes a part file.

use std::io::{self, Write};

use serde::Serialize;

use super::convert::StoredAs;
use super::{fingerprint, v1};
use crate::options::Options;
use crate::results::QueryResult;

/// Writes the results of one shard as a part file, for [`merge`](crate::merge).
pub struct PartWriter<W> {
    out: W,
    queries: crc32fast::Hasher,
    library: u32,
    checksum: crc32fast::Hasher,
}

impl<W: Write> PartWriter<W> {
    /// Starts the part of the search that has these `options`. They must name a shard.
    pub fn new(out: W, options: &Options) -> io::Result<Self> {
        let shard = options.shard.filter(|shard| (1..=shard.of).contains(&shard.number));
        let shard = shard.ok_or_else(|| {
            let cause = "a part file needs `shard`, with a number from 1 to the number of shards";
            io::Error::new(io::ErrorKind::InvalidInput, cause)
        })?;
        let shard = v1::Shard { number: shard.number, of: shard.of };
        Self::start(out, shard, fingerprint::of_options(env!("CARGO_PKG_VERSION"), options))
    }

    pub(super) fn start(out: W, shard: v1::Shard, options: u32) -> io::Result<Self> {
        let mut writer =
            Self { out, queries: Default::default(), library: 0, checksum: Default::default() };
        let format = v1::FORMAT.into();
        writer.write_line(&v1::Header { format, version: v1::VERSION, shard, options })?;
        Ok(writer)
    }

    fn write_line(&mut self, value: &impl Serialize) -> io::Result<()> {
        let mut line = serde_json::to_vec(value)?;
        line.push(b'\n');
        self.checksum.update(&line);
        self.out.write_all(&line)
    }

    /// Adds one query's results.
    pub fn write(&mut self, result: &QueryResult) -> io::Result<()> {
        fingerprint::add_query(&mut self.queries, result);
        [_, self.library] = result.digests;
        self.write_line(&StoredAs::<v1::QueryResult>::stored(result))
    }

    /// Writes the last line, flushes, and gives the writer back.
    pub fn finish(mut self) -> io::Result<W> {
        self.write_line(&v1::Trailer {
            queries: self.queries.clone().finalize(),
            library: self.library,
            checksum: self.checksum.clone().finalize(),
        })?;
        self.out.flush()?;
        Ok(self.out)
    }
}
