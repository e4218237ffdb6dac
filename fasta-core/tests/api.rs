//! The public API, used as a program would use it.

use fasta_core::{
    Cancel, ErrorKind, Format, Library, Method, Options, QueryResult, Report, Search, Source, Style,
};

fn fixture(name: &str) -> Source {
    Source::file(format!("{}/../fixtures/{name}", env!("CARGO_MANIFEST_DIR")))
}

/// The JSON report of all that `run` hands over.
fn json(run: impl FnOnce(&mut dyn FnMut(QueryResult) -> fasta_core::Result<()>)) -> String {
    let mut report =
        Report::new(Vec::new(), Format::from_codes(&["json"]).unwrap(), Style::default());
    run(&mut |result| {
        report.write(&result).unwrap();
        Ok(())
    });
    String::from_utf8(report.finish().unwrap()).unwrap()
}

#[test]
fn a_loaded_library_gives_what_its_file_gives_whatever_was_asked_before() {
    let (queries, file) = (fixture("query.fa"), fixture("library.fa"));
    let library = Library::load(&file).unwrap();
    let changes: [fn(&mut Options); 5] = [
        |_| (),
        |options| options.method = Method::Sw,
        |options| options.subject_lengths = Some(100..=400),
        |options| options.iterations = 2,
        |_| (),
    ];
    for change in changes {
        let mut options = Options::default();
        change(&mut options);
        let search = Search::new(options);
        let streamed = json(|take| search.run(&queries, &file, take).unwrap());
        assert!(streamed.contains("cigar"));
        std::thread::scope(|scope| {
            for _ in 0..2 {
                scope.spawn(|| {
                    assert_eq!(
                        json(|take| search.run_on(&queries, &library, take).unwrap()),
                        streamed
                    )
                });
            }
        });
    }
}

#[test]
fn a_cancelled_search_ends_with_an_error_and_no_result() {
    let cancel = Cancel::new();
    let search = Search::new(Options::default()).cancel_with(&cancel);
    cancel.cancel();
    let outcome = search.run(&fixture("query.fa"), &fixture("library.fa"), |_| panic!("a result"));
    assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Cancelled);
}

#[test]
fn an_alignment_of_sequences_from_memory_has_its_cigar_and_gap_counts() {
    let query = Source::sequences("query", [("q", "WCHYFMKDPNWCHYW")]).unwrap();
    let library = Source::sequences("library", [("s", "WCHYFGGGMKDPNWCHYW")]).unwrap();
    let mut seen = Vec::new();
    Search::new(Options::default())
        .run(&query, &library, |result| {
            let best = result.hits()[0].best();
            seen.push((best.cigar(), best.gaps(), best.gap_openings()));
            Ok(())
        })
        .unwrap();
    assert_eq!(seen, [("5M3D10M".to_string(), 3, 1)]);
}

#[test]
fn errors_have_their_place_and_name_no_flag() {
    let error = Library::load(&Source::memory("bad.fa", ">a\nMKV\n>b\nMK@V\n")).err().unwrap();
    assert_eq!((error.file(), error.line(), error.record()), (Some("bad.fa"), Some(4), Some("b")));

    let mut options = Options::default();
    options.translate_both = true;
    let query = fixture("query.fa");
    let error = Search::new(options).run(&query, &query, |_| Ok(())).unwrap_err();
    assert!(error.message().starts_with("`translate_both` needs DNA"), "{error}");
}
