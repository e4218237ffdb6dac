//! Searches of every kind give the same bytes on every back end and processor.
//!
//! This is among the unit tests so that `arm.sh` needs to compile the crate for ARM only once.

use crate::simd::Backend;
use crate::{Format, Matrix, Method, Options, Report, Search, Simd, Source, Style};

/// A query's file, a library's, and the options.
type Case = (&'static str, &'static str, fn(&mut Options));

const CASES: [Case; 19] = [
    ("query.fa", "library.fa", |_| ()),
    ("query.fa", "library.fa", |options| {
        (options.ktup, options.mask_low_complexity) = (Some(1), true)
    }),
    ("query.fa", "library.fa", |options| options.fast = true),
    ("query.fa", "library.fa", |options| options.method = Method::Sw),
    ("query.fa", "library.fa", |options| options.histogram = true),
    ("query.fa", "library.fa", |options| options.method = Method::Classic),
    ("query.fa", "library.fa", |options| options.method = Method::Blast),
    ("query.fa", "library.fa", |options| options.method = Method::Global),
    ("query.fa", "library.fa", |options| options.method = Method::Glocal),
    ("query.fa", "library.fa", |options| (options.predict, options.iterations) = (true, 2)),
    ("query.fa", "library.fa", |options| options.scoring = Matrix::load("PAM120").unwrap().into()),
    ("contig.fa", "library.fa", |options| options.max_hits = Some(10)),
    ("query.fa", "contig.fa", |options| options.frameshifts_within_codons = true),
    ("cases/bits-q.fa", "cases/bits-s.fa", |_| ()),
    ("cases/rank-q.fa", "cases/rank-s.fa", |options| options.fast = true),
    ("cases/circle.fa", "cases/circle.fa", |_| ()),
    ("cases/n-run-q.fa", "cases/n-run-s.fa", |options| options.trim = Some(false)),
    ("cases/moved-q.fa", "cases/moved-s.fa", |options| options.fast = true),
    ("released/gene.fa", "released/genes.fa", |options| options.translate_both = true),
];

/// The JSON of all cases.
fn reports(simd: Simd) -> Vec<u8> {
    let fixture = |name| Source::file(format!("../fixtures/{name}"));
    let mut report =
        Report::new(Vec::new(), Format::from_codes(&["json"]).unwrap(), Style::default());
    for (query, library, change) in CASES {
        let mut options = Options { simd, ..Options::default() };
        change(&mut options);
        let outcome = Search::new(options).run(&fixture(query), &fixture(library), |result| {
            assert!(!result.hits().is_empty(), "{query} {library}");
            // These are the cases for the spaced words of DNA, and for the chains.
            let parameters = &result.parameters;
            assert!(
                !query.contains("circle") && !query.contains("n-run")
                    || (parameters.is_gated && parameters.has_spaced_words)
            );
            report.write(&result).unwrap();
            Ok(())
        });
        outcome.unwrap();
    }
    report.finish().unwrap()
}

/// If `WHOLE_SEARCHES` names a file, the reports are written there, to be compared with those of
/// another processor.
#[test]
fn every_back_end_gives_the_same_bytes() {
    let portable = reports(Simd::Portable);
    for simd in [Simd::Avx2, Simd::Avx512].into_iter().filter(|&simd| Backend::new(simd).is_ok()) {
        assert!(reports(simd) == portable, "{simd:?}");
    }
    if let Some(path) = std::env::var_os("WHOLE_SEARCHES") {
        std::fs::write(path, portable).unwrap();
    }
}
