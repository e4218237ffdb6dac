//! One output, from its opening to its commit.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use super::partial::PartialFile;
use super::target::Target;
use fasta_core::{Error, ErrorKind, Result};

const STANDARD: &str = "standard output";

pub struct Output {
    name: String,
    writer: BufWriter<Box<dyn Write>>,
    /// What `writer` writes to, unless that is a stream.
    partial: Option<PartialFile>,
}

impl Output {
    /// Standard output, or the file at `path`, which may not be one of `inputs`.
    pub fn open(path: Option<&Path>, inputs: &[PathBuf]) -> Result<Self> {
        let Some(path) = path.filter(|&path| path != Path::new("-")) else {
            return Ok(Self::new(STANDARD.into(), Box::new(io::stdout()), None));
        };
        let name = path.display().to_string();
        let failed = |cause| Error::output(&name, &cause);
        let file = match Target::of(path).map_err(failed)? {
            Target::Stream(stream) => return Ok(Self::new(name, Box::new(stream), None)),
            Target::File(file) => file,
        };
        let is_input = |input: &PathBuf| match input.to_str() {
            Some("-") => same_file::Handle::stdin().ok() == same_file::Handle::from_path(path).ok(),
            _ => input.is_file() && same_file::is_same_file(input, path).unwrap_or(false),
        };
        if file.exists() && inputs.iter().any(is_input) {
            return Err(Error::usage(format_args!("{name} is an input, and would be overwritten"))
                .help("give the output another name"));
        }
        let (writer, partial) = PartialFile::create(file).map_err(failed)?;
        Ok(Self::new(name, Box::new(writer), Some(partial)))
    }

    fn new(name: String, writer: Box<dyn Write>, partial: Option<PartialFile>) -> Self {
        Self { name, writer: BufWriter::with_capacity(1 << 16, writer), partial }
    }

    pub fn name(&self) -> String {
        self.name.clone()
    }

    /// Whether it is a terminal, and the user has not asked for no colour.
    pub fn takes_colour(&self) -> bool {
        let is_barred = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
            || std::env::var_os("TERM").is_some_and(|name| name == "dumb");
        self.name == STANDARD && io::stdout().is_terminal() && !is_barred
    }

    /// Refuses to replace the file that `other` will, by whatever path.
    pub fn check_apart_from(&self, other: &Self) -> Result<()> {
        match (&self.partial, &other.partial) {
            (Some(ours), Some(theirs)) if ours.destination() == theirs.destination() => {
                Err(Error::usage(format_args!("two outputs are both written to {}", self.name)))
            }
            _ => Ok(()),
        }
    }

    /// Has `write` write everything, and commits.
    pub fn write_all_with(mut self, write: impl FnOnce(&mut Self) -> io::Result<()>) -> Result<()> {
        write(&mut self).map_err(|cause| Error::output(&self.name, &cause))?;
        self.commit()
    }

    /// Flushes, and gives a file its name.
    pub fn commit(mut self) -> Result<()> {
        let failed = |cause| Error::output(&self.name, &cause);
        self.writer.flush().map_err(failed)?;
        drop(self.writer);
        self.partial.map_or(Ok(()), PartialFile::commit).map_err(failed)
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

/// A reader that has seen enough, as `head` has, is no failure.
pub fn unless_closed_pipe<T: Default>(outcome: Result<T>) -> Result<T> {
    outcome.or_else(|error| {
        if error.kind() == ErrorKind::ClosedPipe { Ok(T::default()) } else { Err(error) }
    })
}
