//! A file that is written under a hidden name, and is removed unless it is completed.

use std::fs::{self, File, Permissions};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The hidden files that exist now. They are made, renamed and removed only under this lock, so
/// that the clean-up after a signal misses none.
static HIDDEN_FILES: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

pub struct PartialFile {
    hidden: PathBuf,
    destination: PathBuf,
}

impl PartialFile {
    /// Starts a file that will become `destination`, with the permissions of the one it replaces.
    pub fn create(destination: PathBuf) -> io::Result<(File, Self)> {
        let permissions = permissions_if_writable(&destination)?;
        #[cfg(unix)]
        super::unix::on_fatal_signal(|| drop(lock_hidden_files()))?;
        let (file, hidden) = {
            let mut hidden_files = lock_hidden_files();
            let folder = destination.parent().unwrap_or(Path::new("."));
            let (file, hidden) = tempfile::Builder::new()
                .prefix(".fasta-")
                .suffix(".partial")
                .make_in(folder, |path| File::create_new(path))?
                .keep()?;
            hidden_files.push(hidden.clone());
            (file, hidden)
        };
        let partial = Self { hidden, destination };
        permissions.map_or(Ok(()), |permissions| file.set_permissions(permissions))?;
        Ok((file, partial))
    }

    pub fn destination(&self) -> &Path {
        &self.destination
    }

    /// Gives the file its name.
    pub fn commit(self) -> io::Result<()> {
        let mut hidden_files = lock_hidden_files();
        fs::rename(&self.hidden, &self.destination)?;
        hidden_files.retain(|path| *path != self.hidden);
        Ok(())
    }
}

impl Drop for PartialFile {
    fn drop(&mut self) {
        let mut hidden_files = lock_hidden_files();
        if let Some(place) = hidden_files.iter().position(|path| *path == self.hidden) {
            _ = fs::remove_file(hidden_files.swap_remove(place));
        }
    }
}

/// Locks the list. If a fatal signal has arrived, removes the files and dies by it instead.
///
/// Every thread checks, because Ctrl-C also ends the program that pipes sequences in, and the search
/// of that shortened input must not be committed before the signal's own thread wakes.
fn lock_hidden_files() -> MutexGuard<'static, Vec<PathBuf>> {
    let hidden_files = HIDDEN_FILES.lock().unwrap_or_else(PoisonError::into_inner);
    #[cfg(unix)]
    if let Some(signal) = super::unix::fatal_signal() {
        hidden_files.iter().for_each(|path| _ = fs::remove_file(path));
        super::unix::die_by(signal);
    }
    hidden_files
}

/// The permissions of the file at `path`, if there is one. It is an error if that file may not be
/// written, which a rename would not notice.
fn permissions_if_writable(path: &Path) -> io::Result<Option<Permissions>> {
    let permissions = match path.metadata() {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
        metadata => metadata?.permissions(),
    };
    if permissions.readonly() {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
    }
    File::options().write(true).open(path)?;
    Ok(Some(permissions))
}
