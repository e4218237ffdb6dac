//! Where bytes come from.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::blast_db::Database;
use super::compression::decompress;
use super::map::Map;
use super::packed::{MAGIC, Unpacker};
use super::stream::Stream;
use crate::error::{Error, Result, printable};
use crate::sequence::Alphabet;
use crate::text::without_wide_encoding;

/// A file of sequences. Its format and compression are told from its content.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    origin: Origin,
    /// The stretch of each sequence that is read, from 0.
    pub(crate) range: Option<Range<usize>>,
    /// What is added to positions in reports.
    pub(crate) offset: i64,
    pub(super) keeps_final_stop: bool,
}

#[derive(Clone, Debug)]
enum Origin {
    Path(PathBuf),
    Stdin,
    Memory(Arc<[u8]>),
    /// A temporary copy of a pipe. It has no name, so it is gone however the process ends.
    Spool(Arc<File>),
    /// Several files, one after the other.
    Joined(Vec<Source>),
}

impl Source {
    fn new(name: &str, origin: Origin) -> Self {
        Self { name: printable(name), origin, range: None, offset: 0, keeps_final_stop: false }
    }

    /// The file, or named pipe, at `path`.
    ///
    /// If there is no such file, `path` may be the base name of a BLAST database. The path of a
    /// database's index or alias file means the database too.
    pub fn file(path: impl Into<PathBuf>) -> Self {
        let path = path.into();
        Self::new(&path.to_string_lossy(), Origin::Path(path.clone()))
    }

    /// Standard input.
    pub fn stdin() -> Self {
        Self::new("stdin", Origin::Stdin)
    }

    /// The content of a file, held in memory. Reports and errors call it `name`.
    pub fn memory(name: &str, content: impl Into<Vec<u8>>) -> Self {
        Self::new(name, Origin::Memory(content.into().into()))
    }

    /// Sequences held in memory, each as its title and its residues. Reports and errors call them
    /// `name`.
    ///
    /// Each pair is exactly one record. Control characters in a title become spaces. Residues must
    /// be letters or `*`, with commas between the peptides of a set. As in a file, a final `*` is
    /// dropped. An empty sequence is an error.
    pub fn sequences(
        name: &str,
        sequences: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<[u8]>)>,
    ) -> Result<Self> {
        let mut text = Vec::new();
        for (title, residues) in sequences {
            let title = printable(title.as_ref());
            let residues = residues.as_ref();
            if let Some(cause) = fault_in(residues) {
                let id = title.split_whitespace().next().unwrap_or_default();
                return Err(Error::input(name, cause).in_record(id));
            }
            // The reader drops these spaces. They keep a title such as "P1;x" from starting a PIR
            // record, whose second line would be read as more of the title.
            text.extend_from_slice(format!(">   {title}\n").as_bytes());
            // The reader refuses a line such as "Killed" as prose, so no line mixes the two cases.
            for line in residues.chunk_by(|a, b| a.is_ascii_lowercase() == b.is_ascii_lowercase()) {
                text.extend_from_slice(line);
                text.push(b'\n');
            }
        }
        Ok(Self::memory(name, text))
    }

    /// Several sources, read one after the other as if they were one. Reports name them all.
    pub fn chain(sources: &[Self]) -> Result<Self> {
        match sources {
            [] => Err(Error::usage("there is no file to read")),
            [only] => Ok(only.clone()),
            _ if sources.iter().any(|source| source.range.is_some()) => {
                Err(Error::usage("a range can be taken only of a single file"))
            }
            _ => Ok(Self::joined(
                &sources.iter().map(Self::name).collect::<Vec<_>>().join(" + "),
                sources,
            )),
        }
    }

    /// `sources`, of which there is at least one, as one library.
    pub(super) fn joined(name: &str, sources: &[Self]) -> Self {
        Self::new(name, Origin::Joined(sources.iter().flat_map(Self::files).collect()))
    }

    /// Its files, in order.
    pub(super) fn files(&self) -> Vec<Self> {
        if let Origin::Joined(sources) = &self.origin {
            sources.clone()
        } else {
            vec![self.clone()]
        }
    }

    /// The paths that are read; `-` for standard input.
    #[doc(hidden)]
    pub fn paths(&self) -> Vec<PathBuf> {
        let paths = |source: Self| match (source.database(), source.origin) {
            (Ok(Some(database)), _) => database.files(),
            (_, Origin::Path(path)) => vec![path],
            (_, Origin::Stdin) => vec!["-".into()],
            _ => Vec::new(),
        };
        self.files().into_iter().flat_map(paths).collect()
    }

    /// The same sequences, to be read more than once. A pipe is copied to a temporary file.
    #[doc(hidden)]
    pub fn rereadable(&self) -> Result<Self> {
        Ok(Rereadable::new(self)?.0)
    }

    /// Has reports call the first residue of each sequence `first`.
    #[doc(hidden)]
    pub fn numbered_from(self, first: i64) -> Self {
        Self { offset: first - 1, ..self }
    }

    /// Has the `*` at the end of a protein count as a residue, as it does in the FASTA package.
    #[doc(hidden)]
    pub fn with_final_stops(self) -> Self {
        Self { keeps_final_stop: true, ..self }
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
            Origin::Joined(_) => unreachable!("its files are opened one by one"),
            Origin::Stdin => (Box::new(io::stdin()), None),
            Origin::Memory(bytes) => {
                (Box::new(io::Cursor::new(bytes.clone())), Some(bytes.len() as u64))
            }
            Origin::Spool(file) => {
                Seek::rewind(&mut &**file)?;
                (Box::new(file.clone()), size(file))
            }
        })
    }

    /// The size of its files in bytes, or a BLAST database's in residues. None if one is a pipe.
    pub(crate) fn stored_size(&self) -> Option<u64> {
        let size = |source: &Self| match &source.origin {
            Origin::Path(path) => match source.database().ok()? {
                Some(database) => database.totals().ok().map(|[_, residues]| residues),
                None => path.metadata().ok().filter(|file| file.is_file()).map(|file| file.len()),
            },
            Origin::Memory(bytes) => Some(bytes.len() as u64),
            _ => None,
        };
        self.files().iter().map(size).sum()
    }

    /// The sequences and residues of a packed library. None for any other.
    pub(crate) fn packed_totals(&self) -> Result<Option<[u64; 2]>> {
        Ok(self.packed()?.map(|packed| packed.totals))
    }

    /// The sequences and residues, if they are known without reading them. A database of proteins
    /// also counts the gaps and final stops that reading drops.
    pub(crate) fn known_totals(&self) -> Result<Option<[u64; 2]>> {
        match self.database()? {
            Some(database) => Ok(Some(database.totals()?).filter(|_| self.range.is_none())),
            None => self.packed_totals(),
        }
    }

    /// The type of its first file, if that is a BLAST database.
    pub(crate) fn known_alphabet(&self) -> Option<Alphabet> {
        Some(self.files().first()?.database().ok()??.alphabet())
    }

    /// The BLAST database that it names, if it does.
    pub(super) fn database(&self) -> Result<Option<Database>> {
        let Origin::Path(path) = &self.origin else { return Ok(None) };
        Database::find(path)
    }

    /// The file as a packed library, if it is one.
    pub(super) fn packed(&self) -> Result<Option<Unpacker>> {
        let Origin::Path(path) = &self.origin else { return Ok(None) };
        let map = || {
            // A pipe is not opened here, as its first bytes could not be put back.
            if !path.is_file() {
                return Ok(None);
            }
            let (file, mut start) = (File::open(path)?, Vec::new());
            (&file).take(MAGIC.len() as u64).read_to_end(&mut start)?;
            (start == MAGIC).then(|| Map::new(&file)).transpose()
        };
        map()
            .map_err(|cause| self.unreadable(cause))?
            .map(|map| Unpacker::new(&self.name, map))
            .transpose()
    }

    /// The path and size of a regular file that starts with a FASTA header, and so is read as it is
    /// stored. In UTF-16, the second byte would be zero.
    pub(super) fn plain_fasta(&self) -> Option<(&Path, u64)> {
        let Origin::Path(path) = &self.origin else { return None };
        let size = path.metadata().ok().filter(|file| file.is_file())?.len();
        let mut start = [0; 2];
        File::open(path).and_then(|mut file| file.read_exact(&mut start)).ok()?;
        matches!(start, [b'>', 1..=255]).then_some((path, size))
    }

    /// The text, decompressed, and in UTF-8 if it was in UTF-16. This many `threads` may decompress it.
    pub(super) fn open(&self, threads: usize) -> Result<(Stream, Meter)> {
        let open = || {
            let (stream, size) = self.raw()?;
            let meter = Meter { read: Arc::default(), size };
            let stream = decompress(Box::new(Metered(stream, meter.read.clone())), threads)?;
            Ok((without_wide_encoding(stream)?, meter))
        };
        open().map_err(|cause| self.unreadable(cause))
    }
}

/// Why `residues` are no sequence, if they are not.
fn fault_in(residues: &[u8]) -> Option<String> {
    if matches!(residues, b"" | b"*") {
        return Some("the sequence is empty".into());
    }
    let place = residues
        .iter()
        .position(|&byte| !byte.is_ascii_alphabetic() && byte != b'*' && byte != b',')?;
    let character = residues[place].escape_ascii();
    Some(format!("'{character}' at position {} is not an amino acid or a nucleotide", place + 1))
}

/// How much of a source has been read.
#[derive(Clone, Default)]
pub(crate) struct Meter {
    read: Arc<AtomicU64>,
    size: Option<u64>,
}

impl Meter {
    /// The bytes of a plain file from `position` on, which count as the rest of it. The file is
    /// opened only if they are read.
    pub(super) fn resumed(&self, path: &Path, position: u64) -> Stream {
        self.read.store(position, Ordering::Relaxed);
        let rest = Rest { path: path.into(), position, file: None };
        Box::new(Metered(Box::new(rest), self.read.clone()))
    }

    /// From 0 to 1. None for a pipe.
    pub fn share(&self) -> Option<f64> {
        self.size.map(|size| self.read.load(Ordering::Relaxed) as f64 / size.max(1) as f64)
    }
}

struct Rest {
    path: PathBuf,
    position: u64,
    file: Option<File>,
}

impl Read for Rest {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let file = match &mut self.file {
            Some(file) => file,
            None => {
                let mut file = File::open(&self.path)?;
                file.seek(io::SeekFrom::Start(self.position))?;
                self.file.insert(file)
            }
        };
        file.read(buffer)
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
        if let Origin::Joined(sources) = &source.origin {
            let sources =
                sources.iter().map(|source| Ok(Self::new(source)?.0)).collect::<Result<_>>()?;
            return Ok(Self(Source { origin: Origin::Joined(sources), ..source.clone() }));
        }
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
