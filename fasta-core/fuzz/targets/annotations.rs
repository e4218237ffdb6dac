//! Annotation files of any format, and the reports that show them.
#![no_main]

use std::sync::LazyLock;

use fasta_core::{Annotations, Options, QueryResult, Source};
use fasta_fuzz::{proteins, report, search};

static RESULT: LazyLock<QueryResult> = LazyLock::new(|| {
    let mut options = Options::default();
    options.max_hits = Some(2);
    search(&proteins(), options).remove(0)
});

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let source = Source::memory("annotations", data);
    let mut annotations = Annotations::default();
    let mut result = RESULT.clone();
    if annotations.read_for_subjects(&source).is_ok()
        && annotations.read_for_queries(&source).is_ok()
        && annotations.annotate(&mut result).is_ok()
    {
        report(&result);
    }
});
