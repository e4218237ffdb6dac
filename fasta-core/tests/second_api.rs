//! What the second release, commit 238575b, added to the public API.
//!
//! It is frozen: a change that needs an edit here would break someone's program.

#![allow(clippy::type_complexity, reason = "the types are what is checked")]

use std::io;
use std::path::{Path, PathBuf};

use fasta_core::*;

type Out = Vec<u8>;

#[test]
fn every_option_keeps_its_name_type_and_default() {
    let options = Options::default();
    let _: &Method = &options.method;
    let _: &bool = &options.fast;
    let _: &Scoring = &options.scoring;
    let _: &Option<Alphabet> = &options.query_alphabet;
    let _: &Option<Alphabet> = &options.library_alphabet;
    let _: &Strands = &options.strands;
    let _: &u8 = &options.genetic_code;
    let _: &bool = &options.translate_both;
    let _: &Option<i32> = &options.frameshift_cost;
    let _: &bool = &options.frameshifts_within_codons;
    let _: &Option<std::ops::RangeInclusive<usize>> = &options.subject_lengths;
    let _: &Option<i32> = &options.gap_open;
    let _: &Option<i32> = &options.gap_extend;
    let _: &Option<usize> = &options.ktup;
    let _: &Option<f64> = &options.max_evalue;
    let _: &Option<usize> = &options.max_hits;
    let _: &f64 = &options.min_identity;
    let _: &f64 = &options.min_query_cover;
    let _: &f64 = &options.min_subject_cover;
    let _: &bool = &options.no_self_hits;
    let _: &Option<f64> = &options.top_percent;
    let _: &Option<usize> = &options.best_per_region;
    let _: &Option<usize> = &options.flank;
    let _: &bool = &options.predict;
    let _: &Option<ContextModel> = &options.predict_model;
    let _: &Option<u64> = &options.library_size;
    let _: &bool = &options.bias_correction;
    let _: &bool = &options.mask_low_complexity;
    let _: &bool = &options.mask_lower_case;
    let _: &usize = &options.iterations;
    let _: &Option<f64> = &options.inclusion_evalue;
    let _: &bool = &options.no_gate;
    let _: &bool = &options.stage_scores;
    let _: &Option<usize> = &options.threads;
    let _: &Simd = &options.simd;
    let _: &Option<f64> = &options.min_evalue;
    let _: &usize = &options.min_hits;
    let _: &FurtherAlignments = &options.further_alignments;
    let _: &bool = &options.statistics;
    let _: &bool = &options.ungapped;
    let _: &bool = &options.wobble;
    let _: &Option<i32> = &options.base_change_cost;
    let _: &Option<i32> = &options.word_threshold;
    let _: &Option<usize> = &options.hit_window;
    let _: &Option<i32> = &options.x_drop;
    let _: &Option<u16> = &options.band_width;
    let _: &Option<u16> = &options.join_penalty;
    let _: &Option<u16> = &options.min_initn;
    let _: &RankBy = &options.rank_by;
    let _: &Option<StartProfile> = &options.start_profile;
    let _: &bool = &options.keep_profile;
    let _: &bool = &options.histogram;
    let _: &bool = &options.all_scores;
    let _: &usize = &options.context;
    let _: &bool = &options.require_dna;
    let _: &Option<Shard> = &options.shard;
    let _: &Option<usize> = &options.hit_memory;
    assert!(options.bias_correction && options.statistics && !options.fast && !options.predict);
    assert_eq!((options.iterations, options.rank_by), (1, RankBy::Score));
    assert_eq!(options.further_alignments, FurtherAlignments::Same);
}

#[test]
fn every_function_keeps_its_signature() {
    let _: fn(&[&str]) -> Result<Format> = Format::from_codes;
    let _: fn(&str) -> Result<Format> = Format::from_columns;
    let _: fn(Format) -> Format = Format::with_comments;
    let _: fn(Format) -> Option<Format> = Format::with_header;
    let _: [fn() -> Format; 3] = [Format::queries_without_hits, Format::scores, Format::profile];
    let _: [fn(&Format) -> bool; 6] = [
        Format::has_matched_stretches,
        Format::has_stage_scores,
        Format::has_significance,
        Format::is_for_dna,
        Format::has_histogram,
        Format::has_annotations,
    ];
    let _: fn(&Format, &QueryResult) -> Result<()> = Format::check;
    let _: fn(Out, Format, Style) -> Report<Out> = Report::new;
    let _: fn(&Report<Out>) -> &Format = Report::format;
    let _: fn(&mut Report<Out>, &QueryResult) -> io::Result<()> = Report::write;
    let _: fn(Report<Out>, &Aligned) -> io::Result<Out> = Report::write_aligned;
    let _: fn(Report<Out>) -> io::Result<Out> = Report::finish;
    let _: fn(Search, &Source, &Source) -> Result<Comparison> = compare;
    let _: fn(&Comparison) -> f64 = Comparison::recall;
    let _: fn(&Comparison, &mut Out, ComparisonFormat) -> io::Result<()> = Comparison::write;
    let _: fn(Search, &Source, &Source, Focus) -> Result<Explanation> = explain;
    let _: fn(&Explanation, &mut Out, ExplanationFormat, &Style) -> io::Result<()> =
        Explanation::write;
    let _: fn(&Explanation, &mut Out, Figure) -> io::Result<()> = Explanation::draw;
    let _: fn(Pairwise, &Options, &Source, &Source, &dyn Fn(&str)) -> Result<Aligned> =
        Pairwise::run;
    let _: fn(&Aligned) -> &QueryResult = Aligned::result;
    let _: fn(IndexAction, &Source, &mut Out, &str, &dyn Fn(Option<f64>)) -> Result<Vec<String>> =
        IndexAction::run;
    let _: fn(Out, &Options) -> io::Result<PartWriter<Out>> = PartWriter::new;
    let _: fn(&mut PartWriter<Out>, &QueryResult) -> io::Result<()> = PartWriter::write;
    let _: fn(PartWriter<Out>) -> io::Result<Out> = PartWriter::finish;
    let _: fn(&[PathBuf], fn(&str), fn(QueryResult) -> Result<()>) -> Result<()> = merge;
    let _: fn(&Source) -> Result<Library> = Library::load;
    let _: (fn(&Library) -> &str, fn(&Library) -> &[String]) = (Library::name, Library::notes);
    let _: [fn(&Library) -> u64; 2] = [Library::sequences, Library::residues];
    let _: fn(&Library) -> Alphabet = Library::alphabet;
    let _: (fn() -> Cancel, fn(&Cancel)) = (Cancel::new, Cancel::cancel);
    let _: fn(&Path) -> bool = StartProfile::is_in;
    let _: [fn(&Path, &mut Options) -> Result<Source>; 2] =
        [StartProfile::with_profiles, StartProfile::with_alignment];
    let _: fn(PathBuf) -> Result<ContextModel> = ContextModel::load;
    let _: fn(&Path) -> Result<GapShape> = GapShape::from_file;
    let _: [fn(&mut Annotations, &Source) -> Result<()>; 2] =
        [Annotations::read_for_subjects, Annotations::read_for_queries];
    let _: [fn(&mut Annotations, &str); 2] =
        [Annotations::run_for_subjects, Annotations::run_for_queries];
    let _: fn(&mut Annotations, &mut QueryResult) -> Result<()> = Annotations::annotate;
    assert!(Format::column_names().any(|name| name == "staxids"));
    assert_eq!(printable("a\tb"), "a b");
}

#[test]
fn every_choice_and_field_stays() {
    let _ = [Mode::Local, Mode::Global, Mode::EndsFree, Mode::Glocal];
    let _ = [Method::Blast, Method::Classic, Method::Fasts, Method::Fastm, Method::Fastf];
    let _ = [RankBy::Init1, RankBy::Initn, RankBy::Opt];
    let _ = [FurtherAlignments::Divided(2.0), FurtherAlignments::UpTo(0.0)];
    let _ = [IndexAction::Pack, IndexAction::Describe, IndexAction::Verify, IndexAction::Unpack];
    let _ = [ComparisonFormat::Text, ComparisonFormat::Json, ComparisonFormat::Html];
    let _ = ([ExplanationFormat::Text, ExplanationFormat::Json], [Figure::Stages, Figure::DotPlot]);
    let _ = [GapShape::Affine, GapShape::Logarithmic, GapShape::Table(vec![1])];
    let _ = ([Wanted::Best, Wanted::Optima(1), Wanted::Separate(1)], Shard { number: 1, of: 2 });
    let Focus { query, subject, dots, .. } = Focus::default();
    let _: (Option<String>, Option<String>, Option<DotRule>) = (query, subject, dots);
    let Pairwise { mode, gap_shape, band, wanted, significance, table, edit_distance, .. } =
        Pairwise::default();
    let _: (Mode, GapShape, Option<usize>, Wanted, [bool; 3]) =
        (mode, gap_shape, band, wanted, [significance, table, edit_distance]);
    let Style { command, max_alignments, width, name_width, whole_titles, colour, .. } =
        Style::default();
    assert_eq!((&*command, max_alignments, width, name_width), ("fasta", usize::MAX, 60, 6));
    assert!(!whole_titles && !colour);
}
