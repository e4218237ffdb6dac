//! What an output's name stands for, once symbolic links are followed.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

/// As many links in a row as Linux follows.
const MAX_LINKS: usize = 40;

pub enum Target {
    /// A device, a pipe or an inherited file descriptor, which is written directly.
    Stream(File),
    /// The canonical path of a regular file, which need not exist yet.
    File(PathBuf),
}

impl Target {
    /// Follows links one at a time. `canonicalize` would fail at a dangling link, and would go
    /// through `/dev/stdout` to the file that the shell has opened.
    pub fn of(path: &Path) -> io::Result<Self> {
        let mut path = path.to_owned();
        for _ in 0..=MAX_LINKS {
            let ends_in_separator = path.to_string_lossy().ends_with(std::path::is_separator);
            let Some(name) = path.file_name().filter(|_| !ends_in_separator) else {
                return Self::stream(&path);
            };
            let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
            let folder = folder.unwrap_or(Path::new(".")).canonicalize()?;
            #[cfg(unix)]
            if let Some(descriptor) = super::unix::descriptor_named(&folder, name) {
                return super::unix::duplicate_inherited(descriptor).map(Self::Stream);
            }
            // A link in /proc stands for a file that another process has open.
            if folder.starts_with("/proc") {
                return Self::stream(&path);
            }
            match path.read_link() {
                Ok(target) => path = folder.join(target),
                Err(_) if path.metadata().is_ok_and(|file| !file.is_file()) => {
                    return Self::stream(&path);
                }
                Err(_) => return Ok(Self::File(folder.join(name))),
            }
        }
        Err(io::Error::other("too many levels of symbolic links"))
    }

    fn stream(path: &Path) -> io::Result<Self> {
        File::options().append(true).open(path).map(Self::Stream)
    }
}
