//! The command, run as a user runs it.

mod align;
mod annotations;
mod batch_jobs;
mod blast_databases;
mod classic;
mod compare;
mod dna;
mod explain;
mod fast;
mod formats;
mod jobs;
mod large;
mod linked;
mod manual;
mod matches;
mod methods;
mod peptides;
mod prediction;
mod promises;
mod readers;
mod search;
mod short_subjects;
mod silent_faults;
#[cfg(unix)]
mod stand_ins;
mod statistics;
mod summary;
#[path = "../../../fasta-core/tests/support/mod.rs"]
mod support;
mod threads;
mod trimming;
mod writers;

use std::io::Write;
use std::path::Path;
use std::process::{Command, Output, Stdio};

const QUERY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../fixtures/query.fa");
const LIBRARY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../fixtures/library.fa");

/// A folder to run in, which starts with the fixtures as `query.fa` and `library.fa`.
struct Lab(tempfile::TempDir);

impl Lab {
    fn new() -> Self {
        let lab = Self(tempfile::tempdir().unwrap());
        lab.write("query.fa", std::fs::read(QUERY).unwrap());
        lab.write("library.fa", std::fs::read(LIBRARY).unwrap());
        lab
    }

    fn path(&self) -> &Path {
        self.0.path()
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path().join(name), content).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path().join(name)).unwrap()
    }

    /// The residues of each record of a FASTA file.
    fn sequences(&self, name: &str) -> Vec<String> {
        self.read(name)[1..].split("\n>").map(|record| record.lines().skip(1).collect()).collect()
    }

    /// The command of `line`, split at spaces; a no-break space stands for a quoted one. If its
    /// first word is `./NAME`, that is the program.
    fn command(&self, line: &str) -> Command {
        let mut words = line
            .split(' ')
            .filter(|word| !word.is_empty())
            .map(|word| word.replace('\u{a0}', " "))
            .peekable();
        let program =
            words.next_if(|word| word.starts_with("./")).map(|name| self.path().join(name));
        let mut command = Command::new(program.unwrap_or(env!("CARGO_BIN_EXE_fasta").into()));
        command.args(words).current_dir(self.path());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn pipe(&self, line: &str, input: &[u8]) -> Output {
        let mut child = self.command(line).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        std::thread::scope(|scope| {
            scope.spawn(move || stdin.write_all(input));
            child.wait_with_output().unwrap()
        })
    }

    /// The output of a run that must succeed.
    fn run(&self, line: &str) -> String {
        let output = self.pipe(line, b"");
        assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    fn rows(&self, line: &str) -> Vec<Vec<String>> {
        self.run(line).lines().map(|row| row.split('\t').map(String::from).collect()).collect()
    }

    /// Checks that a run ends with `status`, and says `message` on standard error.
    fn says(&self, line: &str, status: i32, message: &str) {
        let output = self.pipe(line, b"");
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(status) && said.contains(message),
            "{line}: {}, {said}",
            output.status
        );
    }
}

/// The instruction sets that this CPU has.
fn back_ends(lab: &Lab) -> Vec<&'static str> {
    let runs = |simd: &&str| {
        lab.pipe(&format!("search query.fa query.fa --simd {simd}"), b"").status.success()
    };
    ["avx512", "avx2", "portable"].into_iter().filter(runs).collect()
}
