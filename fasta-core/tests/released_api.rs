//! A program that is written against the whole public API of release 0.1.0.
//!
//! It is frozen: a change that needs an edit here would break someone's program.

use std::cell::Cell;
use std::fmt::{Debug, Display};
use std::ops::{Range, RangeInclusive};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use fasta_core::{
    Alignment, Alphabet, Error, ErrorKind, Hit, Label, Matrix, Method, Options, QueryResult,
    Result, Scoring, Search, Side, Simd, Source, StageScores, Strands,
};
use serde::Serialize;
use serde::de::DeserializeOwned;

const QUERY: &str = ">q a query\nMKVLAAGIVGLLLAQWHPEMCYDD\n";
const LIBRARY: &str = ">far\nPPSTNNRKE\n>near one gap\nGGMKVLAAGIVGLLAQWHPEMCYDD\n";

/// Compiles only if each of the types has all the traits.
macro_rules! assert_traits {
    ($($type:ty),+: $($bound:path),+) => {{
        fn check<T: $($bound +)+>() {}
        $(check::<$type>();)+
    }};
}

#[test]
fn every_type_keeps_its_traits() {
    assert_traits!(
        Alignment, Alphabet, Error, ErrorKind, Hit, Label, Matrix, Method, Options, QueryResult,
        Scoring, Side, Simd, Source, StageScores, Strands:
        Clone, Debug, Send, Sync, Unpin, UnwindSafe, RefUnwindSafe
    );
    assert_traits!(Alphabet, ErrorKind, Method, Simd, StageScores, Strands: Copy, Eq);
    assert_traits!(Label: Eq);
    assert_traits!(Alignment, Matrix, Scoring, Side: PartialEq);
    assert_traits!(
        Alphabet, Label, Method, Options, QueryResult, Scoring, Side, Simd, StageScores, Strands:
        Default
    );
    assert_traits!(
        Alignment, Alphabet, Hit, Label, Method, QueryResult, Side, StageScores:
        Serialize, DeserializeOwned
    );
    assert_traits!(Alphabet, Error: Display);
    assert_traits!(Error: std::error::Error);
    assert_traits!(Scoring: From<Matrix>);
    assert_traits!(Search<'static>: Sync, Unpin);
}

#[test]
fn every_method_and_field_keeps_its_type() {
    let _: fn(&Alignment) -> i32 = Alignment::score;
    let _: [fn(&Alignment) -> Option<f64>; 3] =
        [Alignment::bits, Alignment::evalue, Alignment::log10_evalue];
    let _: fn(&Alignment) -> Option<StageScores> = Alignment::stage_scores;
    let _: [fn(&Alignment) -> &Side; 2] = [Alignment::query, Alignment::subject];
    let _: [fn(&Alignment) -> usize; 2] = [Alignment::length, Alignment::identities];
    let _: fn(&Error) -> ErrorKind = Error::kind;
    let _: fn(&Hit) -> &Label = Hit::subject;
    let _: fn(&Hit) -> &Alignment = Hit::best;
    let _: fn(&Hit) -> &[Alignment] = Hit::alignments;
    let _: [fn(&Label) -> &str; 2] = [Label::id, Label::title];
    let _: fn(&Label) -> u64 = Label::index;
    let _: fn(&Label) -> usize = Label::length;
    let _: fn(&str) -> std::result::Result<Matrix, Error> = Matrix::load;
    let _: fn(&QueryResult) -> &Label = QueryResult::query;
    let _: fn(&QueryResult) -> &[Hit] = QueryResult::hits;
    let _: fn(Options) -> Search<'static> = Search::new;
    let _: fn(&Side) -> Range<usize> = Side::range;
    let _: fn(&Side) -> &str = Side::row;
    let _: fn(&Side) -> bool = Side::is_reverse;
    let _: fn(&Side) -> Option<i8> = Side::frame;
    let _: fn() -> Source = Source::stdin;
    let _: [Source; 3] =
        [Source::file("a"), Source::file(Path::new("a")), Source::file(PathBuf::new())];
    let _: [Source; 3] =
        [Source::memory("a", ""), Source::memory("a", String::new()), Source::memory("a", b">a")];
    let StageScores { init1, initn, opt, .. } = StageScores::default();
    let _: [i32; 3] = [init1, initn, opt];
}

#[test]
fn every_enum_keeps_its_variants() {
    let _ = [Alphabet::Protein, Alphabet::Dna];
    let _ = [ErrorKind::Input, ErrorKind::Usage, ErrorKind::Output, ErrorKind::ClosedPipe];
    let _ = [Method::Fasta, Method::Sw, Method::Global, Method::Glocal, Method::Blast];
    let _ = [Simd::Auto, Simd::Avx512, Simd::Avx2, Simd::Portable];
    let _ = [Strands::Both, Strands::Forward, Strands::Reverse];
    let _ = [Scoring::Default, Scoring::Auto];
    let _ = Scoring::Identity { matched: 5_i8, mismatched: -4_i8, transition: None::<i8> };
    let _: fn(Box<Matrix>) -> Scoring = Scoring::Matrix;
}

#[test]
fn every_option_keeps_its_type_and_its_default() {
    let options = Options::default();
    assert_eq!(options.method, Method::Fasta);
    assert_eq!(options.scoring, Scoring::Default);
    assert_eq!(options.strands, Strands::Both);
    assert_eq!(options.simd, Simd::Auto);
    assert_eq!(options.genetic_code, 1_u8);
    assert_eq!(options.iterations, 1_usize);
    assert_eq!(options.subject_lengths, None::<RangeInclusive<usize>>);
    assert_eq!(options.library_size, None::<u64>);
    assert_eq!([options.query_alphabet, options.library_alphabet], [None::<Alphabet>; 2]);
    assert_eq!([options.frameshift_cost, options.gap_open, options.gap_extend], [None::<i32>; 3]);
    assert_eq!([options.ktup, options.max_hits, options.threads], [None::<usize>; 3]);
    assert_eq!([options.max_evalue, options.inclusion_evalue], [None::<f64>; 2]);
    assert_eq!([options.bias_correction, options.stage_scores], [true; 2]);
    assert_eq!([options.translate_both, options.frameshifts_within_codons], [false; 2]);
    assert_eq!([options.mask_low_complexity, options.mask_lower_case, options.no_gate], [false; 3]);
}

fn search(options: Options, query: &str, library: &str) -> Result<QueryResult> {
    let mut results = Vec::new();
    let query = Source::memory("query", query);
    Search::new(options).run(&query, &Source::memory("library", library), |result| {
        results.push(result);
        Ok(())
    })?;
    Ok(results.remove(0))
}

#[test]
fn a_protein_search_gives_the_released_alignment() -> Result<()> {
    for method in [Method::Fasta, Method::Sw, Method::Blast] {
        let mut options = Options::default();
        options.method = method;
        options.scoring = Matrix::load("BLOSUM50")?.into();
        options.gap_open = Some(10);
        options.gap_extend = Some(2);
        let result = search(options, QUERY, LIBRARY)?;
        assert_eq!((result.query().id(), result.query().title()), ("q", "q a query"));
        let hit = &result.hits()[0];
        let subject = hit.subject();
        assert_eq!((subject.id(), subject.index(), subject.length()), ("near", 1, 25));
        let best = hit.best();
        assert_eq!(best, &hit.alignments()[0]);
        assert_eq!((best.score(), best.length(), best.identities()), (154, 24, 23));
        assert_eq!((best.query().range(), best.subject().range()), (0..24, 2..25));
        assert_eq!(best.query().row(), "MKVLAAGIVGLLLAQWHPEMCYDD");
        assert!(best.bits().is_some() && best.evalue().is_some() && best.log10_evalue().is_some());
        assert_eq!(best.stage_scores().is_some(), method == Method::Fasta);
    }
    Ok(())
}

#[test]
fn a_translated_search_tells_the_strand_and_the_frame() -> Result<()> {
    // The reverse complement of the codons of MKWHPEMCYD.
    let library = ">gene\nATCATAACACATTTCTGGATGCCATTTCAT\n";
    let result = search(Options::default(), ">q\nMKWHPEMCYD\n", library)?;
    let subject = result.hits()[0].best().subject();
    assert_eq!((subject.row(), subject.range()), ("MKWHPEMCYD", 0..30));
    assert_eq!((subject.is_reverse(), subject.frame()), (true, Some(-1)));
    Ok(())
}

/// Compiles only if the callbacks need no further bounds.
fn with_callbacks<'a>(
    search: Search<'a>,
    on_progress: impl Fn(Option<f64>) + Sync + 'a,
    on_note: impl Fn(&str) + Sync + 'a,
) -> Search<'a> {
    search.on_progress(on_progress).on_note(on_note)
}

#[test]
fn callbacks_may_borrow_and_need_not_be_send() {
    let shares = Mutex::new(Vec::new());
    let notes = Mutex::new(Vec::new());
    let calls = Cell::new(0);
    let search = with_callbacks(
        Search::new(Options::default()),
        |share| shares.lock().unwrap().push(share),
        |note| notes.lock().unwrap().push(note.to_owned()),
    );
    let library = Source::memory("library", format!(">empty\n{LIBRARY}"));
    let query = Source::memory("query", QUERY);
    search.run(&query, &library, |_| Ok(())).unwrap();
    let outcome = search.run(&query, &library, |_: QueryResult| {
        calls.set(calls.get() + 1);
        Err(Error::usage("seen enough"))
    });
    assert_eq!((calls.get(), &*outcome.unwrap_err().to_string()), (1, "seen enough"));
    assert!(!shares.lock().unwrap().is_empty() && !notes.lock().unwrap().is_empty());
}

#[test]
fn errors_keep_their_kinds_and_their_layout() {
    let error = Error::input(Path::new("a.fa").display(), 7).help(format_args!("try b.fa"));
    assert_eq!(error.to_string(), "a.fa: 7\n  help: try b.fa");
    assert_eq!(error.kind(), ErrorKind::Input);
    assert_eq!(Error::usage(7).kind(), ErrorKind::Usage);
    assert_eq!(Error::output("out", &std::io::Error::other("full")).kind(), ErrorKind::Output);
    let closed = std::io::ErrorKind::BrokenPipe.into();
    assert_eq!(Error::output("out", &closed).kind(), ErrorKind::ClosedPipe);
    let missing = Source::file("no such file");
    let outcome = Search::new(Options::default()).run(&missing, &missing, |_| Ok(()));
    assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Input);
}
