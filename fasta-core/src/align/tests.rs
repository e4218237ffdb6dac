use std::cell::Cell;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;

use super::lane_set::LaneSet;
use super::linear::Grid;
use super::reference::best_end;
use super::*;
use crate::scoring::{Gaps, Matrix, Profile};
use crate::sequence::{Code, encode, residue_codes};
use crate::simd::Backend;
use crate::testing::{any_protein, any_scoring, any_subject, check};

const NO_GAPS: Gaps = Gaps { open: 10_000, extend: 0 };

/// Runs `test` on queries that have up to `most_subjects` subjects each. It is also given a value
/// of `extra` for each subject.
fn for_cases<S: Strategy>(
    cases: u32,
    most_subjects: usize,
    extra: S,
    test: impl Fn(&Profile, Gaps, &[&[Code]], &[S::Value]),
) {
    let query = prop_oneof![1 => any_protein(1..=10), 3 => any_protein(1..=260)];
    // Offsets to the scores make a third of the profiles position-specific.
    let offsets = proptest::option::weighted(0.33, vec(-2..2i8, 1..200));
    let subjects = vec((any_subject(), extra), 1..=most_subjects);
    check(
        cases,
        (any_scoring(), query, offsets, subjects),
        |((matrix, gaps), query, offsets, subjects)| {
            let (subjects, extras): (Vec<_>, Vec<_>) =
                subjects.into_iter().map(|(subject, extra)| (subject.of(&query), extra)).unzip();
            let subjects: Vec<_> = subjects.iter().map(Vec::as_slice).collect();
            let mut profile = Profile::new(&matrix, &query);
            if let Some(offsets) = offsets {
                let mut rows: Vec<_> = (0..query.len()).map(|i| *profile.row(i)).collect();
                let scores = rows.iter_mut().flatten().filter(|score| **score != i8::MIN);
                scores.zip(offsets.iter().cycle()).for_each(|(score, offset)| *score += offset);
                profile = Profile::of_rows(rows);
            }
            test(&profile, gaps, &subjects, &extras);
        },
    );
}

/// Scores a path column by column, and checks that it fits its ranges and the band.
fn rescore(path: &Path, query: &Profile, subject: &[Code], gaps: Gaps, band: Band) -> i32 {
    let count = |other| path.steps.iter().filter(|&&step| step != other).count();
    assert_eq!((count(Step::Subject), count(Step::Query)), (path.query.len(), path.subject.len()));
    assert!(path.cells().all(|(_, i, j)| band.contains(i, j)));
    let pairs: i32 = path.pairs().map(|(i, j)| query.score(i, subject[j])).sum();
    let runs = path.steps.chunk_by(|a, b| a == b).filter(|run| run[0] != Step::Pair);
    pairs - runs.map(|run| gaps.cost(run.len()) as i32).sum::<i32>()
}

#[test]
fn the_reference_gives_the_textbook_scores() {
    let query = Profile::new(&Matrix::builtin("BL50").unwrap(), &encode(b"HEAGAWGHEE"));
    let best =
        |mode| best_end(&query, &encode(b"PAWHEAE"), Gaps { open: 0, extend: 8 }, mode, Band::ALL);
    assert_eq!(best(Mode::Local), End { score: 28, query: 9, subject: 5 });
    assert_eq!((best(Mode::Global).score, best(Mode::EndsFree).score), (1, 25));
}

#[test]
fn lanes_give_the_reference_scores() {
    for_cases(50, 220, Just(()), |query, gaps, subjects, _| {
        let best = |gaps| {
            subjects.iter().map(move |s| best_end(query, s, gaps, Mode::Local, Band::ALL).score)
        };
        let gapped: Vec<_> = best(gaps).collect();
        let ungapped: Vec<_> = best(NO_GAPS).map(|score| score.min(255) as u8).collect();
        for backend in Backend::available() {
            let aligner = Aligner::new(query.clone(), gaps, backend);
            let set = LaneSet::balanced(backend, subjects);
            let [exact, bounds] =
                [None, Some(&(|_| 1) as _)].map(|least| aligner.peaks(subjects, &set, least));
            assert_eq!(exact.iter().filter_map(|peak| peak.score()).collect::<Vec<_>>(), gapped);
            // A gap that turns a corner gains nothing if no pair costs more than two extensions.
            let lowest = query
                .rows
                .iter()
                .flat_map(|row| residue_codes().map(|code| row[usize::from(code)]))
                .min();
            let is_tight = gaps.open < 128
                && gaps.extend < 128
                && 2 * gaps.extend + i32::from(lowest.unwrap()) >= 0;
            for ((subject, exact), bound) in subjects.iter().zip(exact).zip(bounds) {
                assert!(
                    bound.score() == exact.score() || (bound.score() > exact.score() && !is_tight)
                );
                let path = aligner.local_path(subject, aligner.local(subject).into());
                assert_eq!(
                    [exact, bound].map(|peak| aligner.local_path(subject, peak)),
                    [path.clone(), path]
                );
            }
            let at_its_score = |subject: usize| gapped[subject].max(1);
            let screened = aligner.screened_peaks(subjects, &set, &at_its_score);
            assert!(
                screened
                    .iter()
                    .zip(&gapped)
                    .all(|(peak, &score)| peak.score().unwrap_or(0) >= score)
            );
            if is_tight {
                // Nor does the screen pass a subject whose score is far too low.
                let far_above =
                    |subject: usize| gapped[subject] + 2 * gaps.first() + 5 * gaps.extend + 1;
                let passed =
                    across::screen(query, gaps, &LaneSet::all(backend, subjects), &far_above);
                for (subject, is_passed) in passed.into_iter().flatten().enumerate() {
                    assert!(!is_passed || far_above(subject) > 255);
                }
            }
            assert_eq!(
                across::ungapped(
                    query,
                    &LaneSet::all(backend, subjects),
                    across::SegmentEnds::Anywhere
                ),
                ungapped
            );
        }
    });
}

#[test]
fn stripes_give_the_reference_scores_and_ends() {
    for_cases(400, 5, Just(()), |query, gaps, subjects, _| {
        for backend in Backend::available() {
            let aligner = Aligner::new(query.clone(), gaps, backend);
            for subject in subjects {
                let best = |mode| best_end(query, subject, gaps, mode, Band::ALL);
                assert_eq!(aligner.local(subject), best(Mode::Local));
                let score = best(Mode::Local).score;
                assert_eq!(aligner.local_among(subject, score..=score), best(Mode::Local));
                assert_eq!(aligner.local_among(subject, score + 1..=i32::MAX), End::default());
                for mode in [Mode::Global, Mode::Glocal] {
                    let end = aligner.best_end(subject, mode);
                    assert_eq!(end.score, best(mode).score, "{mode:?} {gaps:?}");
                    let half = subject.len() / 2;
                    let prefixes = aligner.prefix_scores(&[subject], mode).remove(0);
                    assert_eq!(prefixes[half], aligner.best_end(&subject[..half], mode).score);
                    if mode != Mode::Local {
                        assert_eq!(end, best(mode), "{mode:?} {gaps:?}");
                        let path = aligner.whole_query_path(subject, mode, end);
                        assert_eq!(rescore(&path, query, subject, gaps, Band::ALL), end.score);
                    }
                }
            }
        }
    });
}

#[test]
fn a_gap_crosses_lanes_at_a_cost_that_no_byte_holds() {
    let matrix = Matrix::builtin("BL50").unwrap();
    let bridged = Cell::new(false);
    let cases = (any_protein(400..=4400), any::<Index>(), 0..200usize, 0..3);
    check(150, cases, |(query, start, gap, extend)| {
        // The first stretch pays for a long gap, and the second just makes it worth while.
        let start = start.index(query.len() - 300);
        let subject = [&query[start..][..28], &query[start + 28 + gap..][..30]].concat();
        let profile = Profile::new(&matrix, &query);
        let gaps = Gaps { open: 10, extend };
        let expected = best_end(&profile, &subject, gaps, Mode::Local, Band::ALL);
        for backend in Backend::available() {
            let aligner = Aligner::new(profile.clone(), gaps, backend);
            assert_eq!(aligner.local(&subject), expected);
            let path = aligner.local_path(&subject, expected.into());
            assert_eq!(rescore(&path, &profile, &subject, gaps, Band::ALL), expected.score);
            if expected.score < 255 && gaps.cost(path.query.len().saturating_sub(58)) > 127 {
                bridged.set(true);
            }
        }
    });
    assert!(bridged.get());
}

#[test]
fn a_score_past_sixteen_bits_is_redone_wider() {
    check(1, any_protein(7000..=7000).no_shrink(), |query| {
        let subject = [&query[..3000], &query[3100..]].concat();
        let profile = Profile::new(&Matrix::builtin("BL50").unwrap(), &query);
        let gaps = Gaps { open: 10, extend: 2 };
        let expected = best_end(&profile, &subject, gaps, Mode::Local, Band::ALL);
        assert!(expected.score > 40_000);
        for backend in Backend::available() {
            assert_eq!(Aligner::new(profile.clone(), gaps, backend).local(&subject), expected);
        }
    });
}

#[test]
fn bands_in_lanes_give_the_reference_scores() {
    for_cases(60, 140, any::<Index>(), |query, gaps, subjects, diagonals| {
        let gaps = Gaps { open: gaps.open.min(100), extend: gaps.extend.min(27) };
        let pairs: Vec<_> = subjects
            .iter()
            .zip(diagonals)
            .map(|(&subject, diagonal)| {
                (
                    subject,
                    diagonal.index(query.len() + subject.len()) as isize - query.len() as isize,
                )
            })
            .collect();
        let best = |&(s, d)| best_end(query, s, gaps, Mode::Local, Band::around(d, band::WIDTH));
        let expected: Vec<_> = pairs.iter().map(|pair| best(pair).score.min(255) as u8).collect();
        for backend in Backend::available() {
            assert_eq!(band::scores(backend, query, gaps, &pairs), expected);
        }
    });
}

#[test]
fn a_traced_path_has_the_best_score_with_any_room() {
    for_cases(400, 8, Just(()), |query, gaps, subjects, _| {
        for subject in subjects {
            let end = best_end(query, subject, gaps, Mode::Local, Band::ALL);
            let aligners =
                Backend::available().map(|backend| Aligner::new(query.clone(), gaps, backend));
            let paths: Vec<_> =
                aligners.map(|aligner| aligner.local_path(subject, end.into())).collect();
            assert!(paths.iter().all(|path| *path == paths[0] && path.score == end.score));
            assert_eq!(rescore(&paths[0], query, subject, gaps, Band::ALL), end.score);
            for max_cells in [0, 1 << 20] {
                let path = traceback::within(query, subject, gaps, end, max_cells);
                assert_eq!(
                    (path.score, rescore(&path, query, subject, gaps, Band::ALL)),
                    (end.score, end.score)
                );
            }
        }
    });
}

#[test]
fn linear_space_finds_a_best_path_in_every_mode_and_band() {
    for_cases(300, 3, 0..6isize, |query, gaps, subjects, slacks| {
        for (subject, slack) in subjects.iter().zip(slacks) {
            let corner = subject.len() as isize - query.len() as isize;
            let narrow = Band { low: corner.min(0) - slack, high: corner.max(0) + slack };
            for band in [Band::ALL, narrow] {
                for mode in [Mode::Local, Mode::Global, Mode::EndsFree, Mode::Glocal] {
                    let path = Grid { query, subject, gaps, band }.best_path(mode);
                    let best = best_end(query, subject, gaps, mode, band).score;
                    assert_eq!(
                        (path.score, rescore(&path, query, subject, gaps, band)),
                        (best, best)
                    );
                    assert!(mode.may_skip(path.query.start, path.subject.start));
                    assert!(
                        mode.may_skip(
                            query.len() - path.query.end,
                            subject.len() - path.subject.end
                        )
                    );
                }
            }
        }
    });
}

#[test]
fn differences_in_lanes_give_the_global_ends_of_the_reference() {
    for_cases(60, 90, Just(()), |query, gaps, subjects, _| {
        for mode in [Mode::Global, Mode::Glocal] {
            let expected: Vec<_> = subjects
                .iter()
                .map(|subject| best_end(query, subject, gaps, mode, Band::ALL))
                .collect();
            for backend in Backend::available() {
                let aligner = Aligner::new(query.clone(), gaps, backend);
                assert_eq!(
                    aligner.best_ends(subjects, &LaneSet::all(backend, subjects), mode),
                    expected
                );
            }
        }
    });
}

/// Each subject is two relatives, so that scores pass a byte and a jump between them would gain.
#[test]
fn floating_bytes_bound_the_score_and_give_one_path_by_every_route() {
    let cases = (any_scoring(), any_protein(100..=700), any_subject(), any_subject());
    check(150, cases, |((matrix, gaps), query, first, second)| {
        let subject = [first.of(&query), second.of(&query)].concat();
        let profile = Profile::new(&matrix, &query);
        let end = best_end(&profile, &subject, gaps, Mode::Local, Band::ALL);
        let mut paths = Vec::new();
        for backend in Backend::available() {
            let aligner = Aligner::new(profile.clone(), gaps, backend);
            let bound = aligner.bound(&subject, end.score);
            let found = bound.score().unwrap_or(0);
            assert!(found >= end.score && (end.score >= 200 || found == end.score));
            paths.extend(
                [Peak::Unscored, bound, end.into()].map(|peak| aligner.local_path(&subject, peak)),
            );
        }
        assert_eq!(rescore(&paths[0], &profile, &subject, gaps, Band::ALL), end.score);
        assert!(paths.iter().all(|path| *path == paths[0]));
    });
}

#[test]
fn an_extension_is_the_best_global_alignment_of_any_two_prefixes() {
    check(
        60,
        (any_scoring(), any_protein(1..=24), any_subject()),
        |((matrix, gaps), query, subject)| {
            let mut subject = subject.of(&query);
            subject.truncate(30);
            let profile = Profile::new(&matrix, &query);
            let of_prefixes = |(i, j)| {
                best_end(&profile.slice(0..i), &subject[..j], gaps, Mode::Global, Band::ALL).score
            };
            let ends = (0..=query.len()).flat_map(|i| (0..=subject.len()).map(move |j| (i, j)));
            let expected = ends.map(of_prefixes).max().unwrap();
            for backend in Backend::available() {
                let aligner = Aligner::new(profile.clone(), gaps, backend);
                let path = aligner
                    .traced(&subject, Mode::Global, super::global::Finish::Anywhere)
                    .unwrap();
                assert_eq!(rescore(&path, &profile, &subject, gaps, Band::ALL), expected);
            }
        },
    );
}

#[test]
fn a_close_copy_is_never_ruled_out_at_its_own_score() {
    check(
        150,
        (any_scoring(), any_protein(400..=900), any_subject()),
        |((matrix, gaps), query, other)| {
            let other = other.of(&query);
            let changed = other.len().min(query.len() / 8);
            let subject = [&other[..changed], &query[changed..]].concat();
            let aligner = Aligner::new(
                Profile::new(&matrix, &query),
                gaps,
                Backend::available().next().unwrap(),
            );
            let score = aligner.local(&subject).score;
            assert!(aligner.bound(&subject, score).score() >= Some(score));
        },
    );
}

#[test]
fn the_words_of_dna_never_rule_out_a_pair_at_its_own_score() {
    let scores = proptest::sample::select(
        &[(5, -4, 12, 4), (1, -3, 5, 2), (2, -3, 0, 1), (3, -1, 2, 0)][..],
    );
    check(
        200,
        (scores, any_protein(200..=600), any_subject()),
        |((matched, mismatched, open, extend), query, subject)| {
            let as_dna = |codes: &[Code]| {
                encode(
                    &codes
                        .iter()
                        .map(|&code| b"NACGTACGTACGTACGTACGTACGTARN"[usize::from(code)])
                        .collect::<Vec<_>>(),
                )
            };
            let matrix =
                crate::scoring::schemes::identity(crate::Alphabet::Dna, matched, mismatched, None);
            let profile = Profile::new(&matrix, &as_dna(&query));
            let subject = as_dna(&subject.of(&query));
            let aligner =
                Aligner::new(profile, Gaps { open, extend }, Backend::available().next().unwrap());
            let score = aligner.local(&subject).score;
            assert!(aligner.bound(&subject, score).score() >= Some(score));
        },
    );
}
