//! Runs the user's annotation program.

use std::io::Write;
use std::process::{Command, Stdio};

use crate::error::{Error, Result};
use crate::input::Source;
use crate::sequence::Label;

/// What `command` prints, given a file with the id and length of each of `labels`.
///
/// Ids come from files that others wrote, so they never reach the shell.
pub(super) fn output(command: &str, labels: &[&Label]) -> Result<Source> {
    let failed =
        |cause: String| Error::input(command, format_args!("the annotation script {cause}"));
    let lines: String =
        labels.iter().map(|label| format!("{}\t{}\n", label.id(), label.len)).collect();
    let ids = tempfile::NamedTempFile::new()
        .and_then(|mut file| file.write_all(lines.as_bytes()).map(|()| file))
        .map_err(|cause| failed(format!("cannot be given its file of ids: {cause}")))?;
    let output = in_shell(command)
        .arg(ids.path())
        .stdin(Stdio::null())
        .stderr(Stdio::inherit())
        .output()
        .map_err(|cause| failed(format!("cannot be run, for want of a shell: {cause}")))?;
    match output.status.code() {
        Some(0) => Ok(Source::memory(&format!("the output of {command}"), output.stdout)),
        Some(126) => Err(failed("is not executable".into())),
        Some(127) => Err(failed("was not found, or a program that it runs was not".into())
            .help("a script in this folder needs ./ before its name")),
        _ => Err(failed(format!("failed with {}", output.status))),
    }
}

/// The system's shell, set to run `command` with one more argument.
fn in_shell(command: &str) -> Command {
    let mut shell = Command::new(if cfg!(windows) { "cmd" } else { "sh" });
    if cfg!(windows) {
        shell.arg("/C").args(command.split_whitespace());
    } else {
        shell.args(["-c", &format!("{command} \"$1\""), "sh"]);
    }
    shell
}
