//! Times each stage alone, on one thread and on each back end. `just stages` runs it.

use crate::align::lane_set::LaneSet;
use crate::align::{band, batch};
use crate::heuristic::rescore::Seeds;
use crate::heuristic::{join, planes, runs};
use crate::input::{Limits, Reader};
use crate::library::Library;
use crate::search::part::{Part, slices};
use crate::search::query::{Query, Setups};
use crate::search::request::Options;
use crate::simd::{Backend, Simd};
use crate::testing::{fixture, time};

#[test]
#[ignore = "a benchmark; run by `just stages`"]
fn time_each_stage() {
    let (queries, library) = (fixture("query.fa", 1), fixture("library.fa", 10));
    let read = || {
        let (mut library, mut part) = (Library::open(&library, None).unwrap(), Part::default());
        while let Some((block, _)) = library.next().unwrap() {
            (0..block.len()).for_each(|record| {
                part.add(&block, record, 0..block.residues(record).len(), false)
            });
        }
        part
    };
    time("reading", "residue", read().residues, read);

    for simd in [Simd::Avx512, Simd::Avx2, Simd::Portable]
        .into_iter()
        .filter(|&simd| Backend::new(simd).is_ok())
    {
        let (options, part) = (Options { simd, ..Options::default() }, read());
        let record = Reader::new(&queries, Limits::Query).record().unwrap().unwrap();
        let setup = Setups::default()
            .get(&options, Default::default(), record.text.len(), &|_| ())
            .unwrap();
        let query = Query::new(record, None, setup.clone(), &options, false, &|_| ()).unwrap();
        let (view, layout, backend) = (&query.views[0], part.layout(&setup), setup.backend);
        let (probe, aligner, subjects) =
            (&view.probes[0], &view.forms[0].aligner, slices(&part.all(&setup).codes));
        let (cells, name) =
            (query.len() * part.residues, |stage: &str| format!("{stage}, {simd:?}"));

        let (bits, planes) = (layout.slices(backend), &mut planes::Planes::default());
        let mut scan = || {
            let mut seeds = Seeds::default();
            seeds.prepare(query.len());
            bits.chunks().for_each(|chunk| {
                backend.run(planes::Scan {
                    planes,
                    slices: bits,
                    rows: &probe.pattern.rows[0],
                    chunk,
                    identities: 8,
                    seeds: &mut seeds,
                })
            });
            seeds
        };
        time(&name("scan"), "cell", cells, &mut scan);
        let mut waiting: Vec<_> = (0..15).map(|_| scan()).collect();
        time(&name("windows"), "seed", waiting[0].waiting(), || {
            waiting.pop().unwrap().score(
                backend,
                &probe.profile,
                &layout.text,
                60,
                true,
                &mut Vec::new(),
            )
        });
        let pairs: Vec<_> = subjects.iter().map(|&subject| (subject, 0)).collect();
        time(&name("band"), "cell", pairs.len() * query.len() * band::WIDTH, || {
            band::scores(backend, &probe.profile, setup.gaps, &pairs)
        });
        time(&name("every diagonal"), "cell", cells, || {
            batch::ungapped(&probe.profile, layout.lanes(backend))
        });
        let weak: Vec<_> = subjects
            .iter()
            .copied()
            .filter(|subject| aligner.local(subject).score < 255 && subject.len() < 1500)
            .collect();
        let (set, cells) = (
            LaneSet::all(backend, &weak),
            query.len() * weak.iter().map(|subject| subject.len()).sum::<usize>(),
        );
        time(&name("Smith-Waterman in lanes"), "cell", cells, || {
            aligner.peaks(&weak, &set, Some(&|_| 1))
        });
        time(&name("Smith-Waterman in stripes"), "cell", cells, || {
            weak.iter().map(|subject| aligner.local(subject).score).sum::<i32>()
        });
        let peaks = aligner.peaks(&weak[..300], &LaneSet::all(backend, &weak[..300]), None);
        time(&name("traceback"), "hit", 300, || {
            weak.iter()
                .zip(&peaks)
                .map(|(subject, &peak)| aligner.local_path(subject, peak).steps.len())
                .sum::<usize>()
        });
        if simd == Simd::Portable {
            let all = || {
                subjects[..300]
                    .iter()
                    .map(|subject| runs::ten_best(&probe.profile, &view.words, subject))
                    .collect::<Vec<_>>()
            };
            time("ten best runs", "hit", 300, all);
            let found = all();
            time("join", "hit", 300, || {
                found.iter().map(|runs| join::heaviest_chain(runs, 20).score).sum::<i32>()
            });
            time("statistics", "score", 300, || {
                (0..300).map(|score| query.rank(score, 400)).sum::<f64>()
            });
        }
    }
}
