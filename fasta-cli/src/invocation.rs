//! How the command was started. Under Python, the process's arguments and executable are the
//! interpreter's, so they cannot be asked for.

use std::ffi::OsString;
use std::io;
use std::path::PathBuf;
use std::sync::OnceLock;

struct Invocation {
    words: Vec<OsString>,
    script: Option<PathBuf>,
}

static INVOCATION: OnceLock<Invocation> = OnceLock::new();

/// Only the first call has an effect.
pub fn set(words: Vec<OsString>, script: Option<PathBuf>) {
    _ = INVOCATION.set(Invocation { words, script });
}

/// The command line, from the command's name on.
pub fn words() -> &'static [OsString] {
    INVOCATION.get().map_or(&[], |invocation| &invocation.words)
}

/// The file that a link to the command must point to.
pub fn program() -> io::Result<PathBuf> {
    let script = INVOCATION.get().and_then(|invocation| invocation.script.as_ref());
    script.map_or_else(std::env::current_exe, |script| script.canonicalize())
}
