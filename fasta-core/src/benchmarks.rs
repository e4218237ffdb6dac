//! Times each stage alone, on one thread and on each back end. `just stages` runs it.
//!
//! The name of a benchmark ends with the item that its throughput counts.

use std::sync::LazyLock;

use divan::{Bencher, black_box};

use crate::align::lane_set::LaneSet;
use crate::align::{Aligner, across, band};
use crate::input::{Reader, Source};
use crate::method::ktup::{QueryWords, WordCode};
use crate::method::{join, runs};
use crate::prefilter::planes::{Pattern, Planes, Scan, Slices};
use crate::prefilter::seed_scores::Seeds;
use crate::prefilter::word_lists::PADDING;
use crate::scoring::{Matrix, Profile};
use crate::sequence::{Alphabet, Code, PAD, encode};
use crate::simd::{Backend, Simd};
use crate::stats::{Statistics, Translated};

/// The library is this many copies of the fixture.
const LIBRARY_COPIES: usize = 10;

/// The number of subjects for the stages that run only on hits.
const HITS: usize = 300;

/// Runs the benchmarks that the command line selects.
pub fn main() {
    divan::main();
}

/// One protein query and a library, as the kernels take them.
struct Workload {
    query: Vec<Code>,
    matrix: Matrix,
    profile: Profile,
    subjects: Vec<Vec<Code>>,
    /// The subjects with padding before, between and after them.
    text: Vec<Code>,
}

static WORKLOAD: LazyLock<Workload> = LazyLock::new(|| {
    let query = sequences(&fixture("query.fa", 1)).remove(0);
    let matrix = Matrix::builtin("BLOSUM50").expect("it is built in");
    let subjects = sequences(&fixture("library.fa", LIBRARY_COPIES));
    let mut text = vec![PAD; PADDING];
    for subject in &subjects {
        text.extend(subject.iter().chain(&[PAD; PADDING]));
    }
    Workload { profile: Profile::new(&matrix, &query), query, matrix, subjects, text }
});

impl Workload {
    fn subjects(&self) -> Vec<&[Code]> {
        self.subjects.iter().map(Vec::as_slice).collect()
    }

    /// The subjects of ordinary length whose scores fit a byte, as most in a search do.
    fn weak_subjects(&self, aligner: &Aligner) -> Vec<&[Code]> {
        let mut subjects = self.subjects();
        subjects.retain(|subject| subject.len() < 1500 && aligner.local(subject).score < 255);
        subjects
    }

    fn cells(&self, subjects: &[&[Code]]) -> usize {
        self.query.len() * subjects.iter().map(|subject| subject.len()).sum::<usize>()
    }

    fn aligner(&self, simd: Simd) -> Aligner {
        Aligner::new(self.profile.clone(), self.matrix.gaps, backend(simd))
    }

    fn words(&self) -> QueryWords {
        QueryWords::new(WordCode::new(Alphabet::Protein, 2), &self.query)
    }

    /// The ten best runs of each hit.
    fn runs(&self, words: &QueryWords) -> Vec<Vec<runs::Run>> {
        let hits = self.subjects[..HITS].iter();
        hits.map(|subject| runs::ten_best(&self.profile, words, subject)).collect()
    }

    /// A function that scans the whole text for seeds.
    fn scanner(&self, backend: Backend) -> impl FnMut() -> Seeds {
        let slices = Slices::new(backend, &self.text);
        let pattern = Pattern::new(&self.query);
        let mut planes = Planes::default();
        move || {
            let mut seeds = Seeds::default();
            seeds.prepare(self.query.len());
            for rows in &pattern.rows {
                for diagonals in slices.sweeps() {
                    backend.run(Scan {
                        planes: &mut planes,
                        slices: &slices,
                        rows,
                        diagonals,
                        identities: 8,
                        seeds: &mut seeds,
                    });
                }
            }
            seeds
        }
    }
}

fn fixture(name: &str, copies: usize) -> Source {
    let path = format!("{}/../fixtures/{name}", env!("CARGO_MANIFEST_DIR"));
    Source::memory(name, std::fs::read(path).expect("a fixture").repeat(copies))
}

fn sequences(source: &Source) -> Vec<Vec<Code>> {
    let mut reader = Reader::new(source);
    let records = std::iter::from_fn(|| reader.record().expect("a valid fixture"));
    records.map(|record| encode(&record.text)).collect()
}

fn instruction_sets() -> impl Iterator<Item = Simd> {
    [Simd::Avx512, Simd::Avx2, Simd::Portable]
        .into_iter()
        .filter(|&simd| Backend::new(simd).is_ok())
}

fn backend(simd: Simd) -> Backend {
    Backend::new(simd).expect("this CPU has it")
}

#[divan::bench]
fn reading_per_residue(bencher: Bencher) {
    let library = fixture("library.fa", LIBRARY_COPIES);
    let residues: usize = WORKLOAD.subjects.iter().map(Vec::len).sum();
    bencher.counter(residues).bench_local(|| {
        let mut reader = Reader::new(&library);
        while let Some(block) = reader.block(1 << 18).expect("a valid fixture") {
            black_box(encode(block.all_residues()));
        }
    });
}

#[divan::bench(args = instruction_sets())]
fn scan_per_cell(bencher: Bencher, simd: Simd) {
    let cells = WORKLOAD.cells(&WORKLOAD.subjects());
    bencher.counter(cells).bench_local(WORKLOAD.scanner(backend(simd)));
}

#[divan::bench(args = instruction_sets())]
fn surroundings_per_seed(bencher: Bencher, simd: Simd) {
    let Workload { profile, text, .. } = &*WORKLOAD;
    let backend = backend(simd);
    let mut scan = WORKLOAD.scanner(backend);
    bencher.counter(scan().waiting()).with_inputs(scan).bench_local_refs(|seeds| {
        let mut passed = Vec::new();
        seeds.score(backend, profile, text, |_| 60, true, &mut passed);
        passed
    });
}

#[divan::bench(args = instruction_sets())]
fn band_per_cell(bencher: Bencher, simd: Simd) {
    let Workload { profile, matrix, .. } = &*WORKLOAD;
    let backend = backend(simd);
    let pairs: Vec<_> = WORKLOAD.subjects().into_iter().map(|subject| (subject, 0)).collect();
    let cells = pairs.len() * profile.len() * band::WIDTH;
    bencher.counter(cells).bench_local(|| band::scores(backend, profile, matrix.gaps, &pairs));
}

#[divan::bench(args = instruction_sets())]
fn every_diagonal_per_cell(bencher: Bencher, simd: Simd) {
    let subjects = WORKLOAD.subjects();
    let lanes = LaneSet::all(backend(simd), &subjects);
    bencher.counter(WORKLOAD.cells(&subjects)).bench_local(|| {
        across::ungapped(&WORKLOAD.profile, &lanes, across::SegmentEnds::EverySecond)
    });
}

#[divan::bench(args = instruction_sets())]
fn smith_waterman_in_lanes_per_cell(bencher: Bencher, simd: Simd) {
    let aligner = WORKLOAD.aligner(simd);
    let subjects = WORKLOAD.weak_subjects(&aligner);
    let lanes = LaneSet::all(aligner.backend, &subjects);
    bencher
        .counter(WORKLOAD.cells(&subjects))
        .bench_local(|| aligner.peaks(&subjects, &lanes, Some(&|_| 1)));
}

#[divan::bench(args = instruction_sets())]
fn smith_waterman_in_stripes_per_cell(bencher: Bencher, simd: Simd) {
    let aligner = WORKLOAD.aligner(simd);
    let subjects = WORKLOAD.weak_subjects(&aligner);
    bencher
        .counter(WORKLOAD.cells(&subjects))
        .bench_local(|| subjects.iter().map(|subject| aligner.local(subject).score).sum::<i32>());
}

#[divan::bench(args = instruction_sets())]
fn traceback_per_hit(bencher: Bencher, simd: Simd) {
    let aligner = WORKLOAD.aligner(simd);
    let hits = &WORKLOAD.weak_subjects(&aligner)[..HITS];
    let peaks = aligner.peaks(hits, &LaneSet::all(aligner.backend, hits), None);
    bencher.counter(HITS).bench_local(|| {
        for (subject, &peak) in hits.iter().zip(&peaks) {
            black_box(aligner.local_path(subject, peak));
        }
    });
}

#[divan::bench]
fn ten_best_runs_per_hit(bencher: Bencher) {
    let words = WORKLOAD.words();
    bencher.counter(HITS).bench_local(|| WORKLOAD.runs(&words));
}

#[divan::bench]
fn join_per_hit(bencher: Bencher) {
    let hits = WORKLOAD.runs(&WORKLOAD.words());
    bencher
        .counter(HITS)
        .bench_local(|| hits.iter().map(|runs| join::heaviest_chain(runs, 20).score).sum::<i32>());
}

#[divan::bench]
fn statistics_per_score(bencher: Bencher) {
    let Workload { matrix, query, .. } = &*WORKLOAD;
    let statistics = Statistics::new(matrix, matrix.gaps, Translated(0), backend(Simd::Auto))
        .expect("BLOSUM50 has statistics");
    let scores = 0..300;
    bencher.counter(scores.len()).bench_local(|| {
        for score in scores.clone() {
            black_box(statistics.ln_expected(black_box(score).into(), query.len() as f64, 400.0));
        }
    });
}
