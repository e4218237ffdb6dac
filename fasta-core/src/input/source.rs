//! Where bytes come from, and how they are unpacked.

use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::error::{Error, Result};
use crate::text::{peek, without_wide_encoding};

pub(super) type Stream = Box<dyn Read + Send>;

/// A file of sequences. Its format and compression are told from its content.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    origin: Origin,
}

#[derive(Clone, Debug)]
enum Origin {
    Path(PathBuf),
    Stdin,
    Memory(Arc<[u8]>),
    /// A temporary copy of a pipe. It has no name, so it is gone however the process ends.
    Spool(Arc<File>),
}

impl Source {
    /// The file, or named pipe, at `path`.
    pub fn file(path: impl Into<PathBuf>) -> Self {
        let path = path.into();
        Self { name: crate::error::printable(&path.to_string_lossy()), origin: Origin::Path(path) }
    }

    /// Standard input.
    pub fn stdin() -> Self {
        Self { name: "stdin".into(), origin: Origin::Stdin }
    }

    /// The content of a file, held in memory. Reports and errors call it `name`.
    pub fn memory(name: &str, content: impl Into<Vec<u8>>) -> Self {
        Self { name: crate::error::printable(name), origin: Origin::Memory(content.into().into()) }
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    fn unreadable(&self, cause: io::Error) -> Error {
        Error::input(&self.name, format_args!("cannot read: {cause}"))
    }

    /// The bytes as stored, and their number if it is known.
    fn raw(&self) -> io::Result<(Stream, Option<u64>)> {
        let size = |file: &File| file.metadata().ok().filter(|m| m.is_file()).map(|m| m.len());
        Ok(match &self.origin {
            Origin::Path(path) => {
                let file = File::open(path)?;
                let size = size(&file);
                (Box::new(file), size)
            }
            Origin::Stdin => (Box::new(io::stdin()), None),
            Origin::Memory(bytes) => {
                (Box::new(io::Cursor::new(bytes.clone())), Some(bytes.len() as u64))
            }
            Origin::Spool(file) => {
                io::Seek::rewind(&mut &**file)?;
                (Box::new(file.clone()), size(file))
            }
        })
    }

    /// The text, unpacked and without a wide encoding.
    pub(super) fn open(&self) -> Result<(Stream, Meter)> {
        let open = || {
            let (stream, size) = self.raw()?;
            let meter = Meter { read: Arc::default(), size };
            let stream = unpack(Box::new(Metered(stream, meter.read.clone())))?;
            Ok((without_wide_encoding(stream)?, meter))
        };
        open().map_err(|cause| self.unreadable(cause))
    }
}

fn unpack(stream: Stream) -> io::Result<Stream> {
    let (start, stream) = peek(stream, 6)?;
    let packed = |stream| BufReader::with_capacity(1 << 16, stream);
    Ok(match start[..] {
        [0x1f, 0x8b, ..] => {
            Box::new(Unpacked("gzip", flate2::bufread::MultiGzDecoder::new(packed(stream))))
        }
        _ => stream,
    })
}

/// A decompressor whose errors name the compression.
struct Unpacked<R>(&'static str, R);

impl<R: Read> Read for Unpacked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1.read(buffer).map_err(|cause| match cause.kind() {
            io::ErrorKind::Interrupted => cause,
            _ => {
                io::Error::other(format!("the {} data are truncated or damaged ({cause})", self.0))
            }
        })
    }
}

/// How much of a source has been read.
#[derive(Clone, Default)]
pub(crate) struct Meter {
    read: Arc<AtomicU64>,
    size: Option<u64>,
}

impl Meter {
    /// From 0 to 1. None for a pipe.
    pub fn share(&self) -> Option<f64> {
        self.size.map(|size| self.read.load(Ordering::Relaxed) as f64 / size.max(1) as f64)
    }
}

struct Metered(Stream, Arc<AtomicU64>);

impl Read for Metered {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|&len| {
            self.1.fetch_add(len as u64, Ordering::Relaxed);
        })
    }
}

/// A source that may be read again, once the last reading is over.
pub(crate) struct Rereadable(pub Source);

impl Rereadable {
    /// `source` itself, or a temporary copy if it is a pipe.
    pub fn new(source: &Source) -> Result<Self> {
        let is_pipe = match &source.origin {
            Origin::Path(path) => path.metadata().is_ok_and(|m| !m.is_file() && !m.is_dir()),
            origin => matches!(origin, Origin::Stdin),
        };
        if !is_pipe {
            return Ok(Self(source.clone()));
        }
        let (mut stream, _) = source.raw().map_err(|cause| source.unreadable(cause))?;
        let copy = tempfile::tempfile()
            .and_then(|mut file| io::copy(&mut stream, &mut file).map(|_| file));
        let file = copy.map_err(|cause| {
            Error::input(&source.name, format_args!("cannot copy it to a temporary file: {cause}"))
                .help("a piped library is read more than once; set TMPDIR to a folder with room")
        })?;
        Ok(Self(Source { origin: Origin::Spool(Arc::new(file)), ..source.clone() }))
    }
}
