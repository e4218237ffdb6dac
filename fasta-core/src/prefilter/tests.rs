use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::{neighbours, planes, seed_scores, word_lists};
use crate::method::ktup::{QueryWords, WordCode};
use crate::scoring::{Matrix, Profile};
use crate::sequence::{Alphabet, Code, PAD, encode};
use crate::simd::Backend;
use crate::testing::{Subject, any_protein, any_scoring, any_subject, check};

#[test]
fn word_lists_find_and_score_the_seeds_of_each_pair_alone() {
    let cases = (
        any_scoring(),
        any_protein(1..=300),
        1..=4usize,
        20..=word_lists::PADDING as u16,
        vec(any_subject(), 1..=50),
    );
    check(60, cases, |((matrix, _), query, ktup, floor, subjects)| {
        let profile = Profile::new(&matrix, &query);
        let words = QueryWords::new(WordCode::new(Alphabet::Protein, ktup), &query);
        let mut text = vec![PAD; word_lists::PADDING];
        let mut expected = Vec::new();
        for subject in subjects {
            let subject = subject.of(&query);
            for (i, diagonal) in word_lists::seeds(&words, floor, &subject) {
                expected.push((
                    text.len() as isize + diagonal,
                    seed_scores::score(&profile, &subject, i, diagonal),
                ));
            }
            text.extend(subject.iter().chain(&[PAD; word_lists::PADDING]));
        }
        expected.retain(|seed| seed.1 >= 20);
        expected.sort_unstable();
        let lists = word_lists::WordLists::new(&words.code, &text, word_lists::PADDING..text.len());
        for backend in Backend::available() {
            let mut seeds = seed_scores::Seeds::default();
            let mut passed = Vec::new();
            seeds.prepare(query.len());
            word_lists::Scanner::default()
                .scan(&words.words, floor, &lists, |row, origin, at| seeds.add(row, origin, at));
            seeds.score(backend, &profile, &text, |_| 20, false, &mut passed);
            seeds.score(backend, &profile, &text, |_| 20, true, &mut passed);
            let mut found: Vec<_> =
                passed.iter().map(|s| (s.place as isize - s.row as isize, s.score)).collect();
            found.sort_unstable();
            assert_eq!(found, expected);
        }
    });
}

#[test]
fn planes_find_and_score_the_seeds_of_each_pair_alone() {
    let query = prop_oneof![9 => any_protein(1..=200), 1 => any_protein(500..=1100)];
    check(
        40,
        (any_scoring(), query, vec(any_subject(), 0..40), 5..=8usize),
        |((matrix, _), query, subjects, identities)| {
            check_planes(&matrix, &query, &subjects, identities);
        },
    );
}

#[test]
fn planes_lose_no_seed_in_a_text_that_takes_several_scans() {
    let query = prop_oneof![any_protein(1..=200), any_protein(1100..=1100)];
    check(
        4,
        (any_scoring(), query, vec(any_subject(), 900), 5..=8usize),
        |((matrix, _), query, subjects, identities)| {
            check_planes(&matrix, &query, &subjects, identities);
        },
    );
}

fn check_planes(matrix: &Matrix, query: &[Code], subjects: &[Subject], identities: usize) {
    let profile = Profile::new(matrix, query);
    let mut text = vec![PAD; word_lists::PADDING];
    let mut expected = Vec::new();
    for subject in subjects {
        let subject = subject.of(query);
        let seeds = planes::seeds(query, &subject, identities).into_iter();
        expected.extend(seeds.map(|(row, diagonal)| {
            (
                row,
                text.len() as isize + diagonal,
                seed_scores::score(&profile, &subject, row, diagonal),
            )
        }));
        text.extend(subject.iter().chain(&[PAD; word_lists::PADDING]));
    }
    expected.retain(|seed| seed.2 > 0);
    expected.sort_unstable();
    for backend in Backend::available() {
        let slices = &planes::Slices::new(backend, &text);
        let planes = &mut planes::Planes::default();
        let mut seeds = seed_scores::Seeds::default();
        let mut passed = Vec::new();
        seeds.prepare(query.len());
        let pattern = planes::Pattern::new(query);
        for rows in &pattern.rows {
            slices.sweeps().for_each(|diagonals| {
                backend.run(planes::Scan {
                    planes,
                    slices,
                    rows,
                    diagonals,
                    identities,
                    seeds: &mut seeds,
                })
            });
        }
        seeds.score(backend, &profile, &text, |_| 1, true, &mut passed);
        let mut found: Vec<_> = passed
            .iter()
            .filter(|s| pattern.has_hot_spot(&text, s.row / 16, s.place - s.row % 16))
            .map(|s| (s.row / 16 * 16, s.place as isize - s.row as isize, s.score))
            .collect();
        found.sort_unstable();
        assert_eq!(found, expected);
    }
}

#[test]
fn the_neighbourhood_of_pqg_is_the_textbook_one() {
    let matrix = Matrix::builtin("BL62").unwrap();
    let query = encode(b"PQG");
    let code = WordCode::new(Alphabet::Protein, 3);
    let words = neighbours::Rule { threshold: Some(13), window: None }
        .words(&QueryWords::new(code, &query), &Profile::new(&matrix, &query));
    let mut hits = Vec::new();
    // PQG scores 18, PEG 15, PRG and PKG 14, PNG, PDG, PHG, PMG and PSG 13, and PQA and PQN 12.
    words.for_each_hot_spot(&encode(b"PQGPEGPRGPKGPNGPDGPHGPMGPSGPQAPQN"), |_, j| hits.push(j / 3));
    assert_eq!((words.words.len(), hits), (9, (0..9).collect()));
}

#[test]
fn the_word_table_finds_the_seeds_of_each_pair_alone() {
    let windows = select(&[None, Some(40), Some(500)][..]);
    let cases =
        (any_scoring(), any_protein(1..=420), 2..=4usize, windows, vec(any_subject(), 1..=20));
    check(60, cases, |((matrix, _), query, ktup, window, subjects)| {
        let rule = neighbours::Rule { threshold: Some(4 * ktup as i32 + 1), window };
        let own_words = QueryWords::new(WordCode::new(Alphabet::Protein, ktup), &query);
        let words = rule.words(&own_words, &Profile::new(&matrix, &query));
        let mut table = neighbours::WordTable::new(&words, rule.window);
        for subject in subjects {
            let subject = subject.of(&query);
            let mut found = Vec::new();
            table.scan(&subject, |i, j| found.push((i, j as isize - i as isize)));
            assert_eq!(found, rule.seeds(&words, &subject));
        }
    });
}
