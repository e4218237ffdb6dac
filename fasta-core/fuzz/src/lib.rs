//! What the fuzz targets share. An error is a good answer to any input; a panic is not.

use std::path::PathBuf;
use std::sync::LazyLock;

use fasta_core::{Format, IndexAction, Options, QueryResult, Report, Search, Source, Style};

const PROTEINS: &str = include_str!("../../../fixtures/released/proteins.fa");

static FOLDER: LazyLock<tempfile::TempDir> = LazyLock::new(|| tempfile::tempdir().unwrap());

/// Writes a file in this process's own folder.
pub fn file(name: &str, content: &[u8]) -> PathBuf {
    let path = FOLDER.path().join(name);
    std::fs::write(&path, content).unwrap();
    path
}

/// A few short proteins.
pub fn proteins() -> Source {
    Source::memory("proteins", PROTEINS)
}

/// All records of `source` in FASTA format, or the error that reading them gives.
pub fn records(source: &Source) -> Result<Vec<u8>, String> {
    let mut text = Vec::new();
    let outcome = IndexAction::Unpack.run(source, &mut text, "text", &|_| ());
    outcome.map(|_| text).map_err(|error| error.to_string())
}

/// The results of a search on one thread, up to its first error.
pub fn search(queries: &Source, mut options: Options) -> Vec<QueryResult> {
    options.threads = Some(1);
    let mut results = Vec::new();
    _ = Search::new(options).run(queries, &proteins(), |result| {
        results.push(result);
        Ok(())
    });
    results
}

/// Writes `result` in each format that takes it.
pub fn report(result: &QueryResult) {
    for code in ["0", "9c", "10", "B", "8CB", "json", "html", "xml", "sam", "gff", "sto", "fasta"] {
        let format = Format::from_codes(&[code]).unwrap();
        let mut report = Report::new(std::io::sink(), format, Style::default());
        _ = report.write(result).and_then(|()| report.finish());
    }
}
