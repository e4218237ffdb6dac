//! Where results go. A file appears under its name only when it is complete.

use std::fs::File;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use fasta_core::{Error, Result};
use tempfile::TempPath;

const STANDARD: &str = "standard output";

pub struct Output {
    name: String,
    writer: BufWriter<Box<dyn Write>>,
    /// The file being written, and the name that it will get.
    pending: Option<(TempPath, PathBuf)>,
}

impl Output {
    /// Standard output, or the file at `path`, which may not be one of `inputs`.
    pub fn open(path: Option<&Path>, inputs: &[PathBuf]) -> Result<Self> {
        let Some(path) = path.filter(|&path| path != Path::new("-")) else {
            return Ok(Self::new(STANDARD.into(), Box::new(io::stdout()), None));
        };
        let name = path.display().to_string();
        let failed = |cause| Error::output(&name, &cause);
        let existing = path.metadata().ok();
        if path.starts_with("/dev/fd")
            || path.starts_with("/dev/stdout")
            || existing.as_ref().is_some_and(|m| !m.is_file())
        {
            let device = File::options().append(true).open(path).map_err(failed)?;
            return Ok(Self::new(name, Box::new(device), None));
        }
        let is_input = |input: &PathBuf| match input.to_str() {
            Some("-") => same_file::Handle::stdin().ok() == same_file::Handle::from_path(path).ok(),
            _ => input.is_file() && same_file::is_same_file(input, path).unwrap_or(false),
        };
        if existing.is_some() && inputs.iter().any(is_input) {
            return Err(Error::usage(format_args!("{name} is an input, and would be overwritten"))
                .help("give the output another name"));
        }
        // A link is followed, so that the file it points to is the one replaced.
        let path = path.canonicalize().unwrap_or_else(|_| path.into());
        let folder =
            path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let create = |path: &Path| File::create_new(path);
        let temporary =
            tempfile::Builder::new().prefix(".fasta-").suffix(".partial").make_in(folder, create);
        let (file, temporary) = temporary.map_err(failed)?.into_parts();
        if let Some(existing) = existing {
            file.set_permissions(existing.permissions()).map_err(failed)?;
        }
        Ok(Self::new(name, Box::new(file), Some((temporary, path))))
    }

    fn new(name: String, writer: Box<dyn Write>, pending: Option<(TempPath, PathBuf)>) -> Self {
        Self { name, writer: BufWriter::with_capacity(1 << 16, writer), pending }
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
        let target = |output: &Self| {
            let (temporary, path) = output.pending.as_ref()?;
            Some(temporary.canonicalize().ok()?.with_file_name(path.file_name()?))
        };
        match target(self).is_some() && target(self) == target(other) {
            true => {
                Err(Error::usage(format_args!("two outputs are both written to {}", self.name)))
            }
            false => Ok(()),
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
        self.pending.map_or(Ok(()), |(temporary, path)| {
            temporary.persist(path).map_err(|error| failed(error.error))
        })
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
