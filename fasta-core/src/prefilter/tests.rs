use super::{neighbours, planes, seed_scores, word_lists};
use crate::method::ktup::{QueryWords, WordCode};
use crate::random::Random;
use crate::scoring::{Matrix, Profile};
use crate::sequence::{Alphabet, PAD, encode};
use crate::simd::Backend;
use crate::testing;

#[test]
fn a_block_scan_finds_and_scores_the_seeds_of_each_pair_alone() {
    for seed in 0..60 {
        let mut random = Random::new(seed);
        let query = testing::protein(&mut random, 1 + 5 * seed as usize);
        let profile = Profile::new(&testing::scoring(&mut random).0, &query);
        let words = QueryWords::new(WordCode::new(Alphabet::Protein, 1 + random.below(4)), &query);
        let floor = 20 + random.below(word_lists::PADDING - 19) as u16;
        let (mut text, mut expected) = (vec![PAD; word_lists::PADDING], Vec::new());
        for _ in 0..30 {
            let subject = testing::subject(&mut random, &query);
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
            let (mut seeds, mut passed) = (seed_scores::Seeds::default(), Vec::new());
            seeds.prepare(query.len());
            word_lists::Scanner::default()
                .scan(&words.words, floor, &lists, |row, origin, at| seeds.add(row, origin, at));
            seeds.score(backend, &profile, &text, 20, false, &mut passed);
            seeds.score(backend, &profile, &text, 20, true, &mut passed);
            let mut found: Vec<_> =
                passed.iter().map(|s| (s.place as isize - s.row as isize, s.score)).collect();
            found.sort_unstable();
            assert_eq!(found, expected);
        }
    }
}

#[test]
fn planes_find_and_score_the_seeds_of_each_pair_alone() {
    for seed in 0..40 {
        let mut random = Random::new(seed);
        let query = testing::protein(
            &mut random,
            if seed % 10 == 9 { 1100 } else { 1 + 5 * seed as usize },
        );
        let (profile, identities) =
            (Profile::new(&testing::scoring(&mut random).0, &query), 5 + seed as usize % 4);
        let (mut text, mut expected) = (vec![PAD; word_lists::PADDING], Vec::new());
        for _ in 0..if seed % 10 == 0 || seed == 9 { 900 } else { seed } {
            let subject = testing::subject(&mut random, &query);
            let seeds = planes::seeds(&query, &subject, identities).into_iter();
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
            let (slices, planes) =
                (&planes::Slices::new(backend, &text), &mut planes::Planes::default());
            let (mut seeds, mut passed) = (seed_scores::Seeds::default(), Vec::new());
            seeds.prepare(query.len());
            let pattern = planes::Pattern::new(&query);
            for rows in &pattern.rows {
                slices.chunks().for_each(|chunk| {
                    backend.run(planes::Scan {
                        planes,
                        slices,
                        rows,
                        chunk,
                        identities,
                        seeds: &mut seeds,
                    })
                });
            }
            seeds.score(backend, &profile, &text, 1, true, &mut passed);
            let mut found: Vec<_> = passed
                .iter()
                .filter(|s| pattern.has_hot_spot(&text, s.row / 16, s.place - s.row % 16))
                .map(|s| (s.row / 16 * 16, s.place as isize - s.row as isize, s.score))
                .collect();
            found.sort_unstable();
            assert_eq!(found, expected, "{seed}");
        }
    }
}

#[test]
fn the_neighbourhood_of_pqg_is_the_textbook_one() {
    let (matrix, query, code) =
        (Matrix::builtin("BL62").unwrap(), encode(b"PQG"), WordCode::new(Alphabet::Protein, 3));
    let words = neighbours::Rule { threshold: Some(13), window: None }
        .words(&QueryWords::new(code, &query), &Profile::new(&matrix, &query));
    let mut hits = Vec::new();
    // PQG scores 18, PEG 15, PRG and PKG 14, PNG, PDG, PHG, PMG and PSG 13, and PQA and PQN 12.
    words.for_each_hot_spot(&encode(b"PQGPEGPRGPKGPNGPDGPHGPMGPSGPQAPQN"), |_, j| hits.push(j / 3));
    assert_eq!((words.words.len(), hits), (9, (0..9).collect()));
}

#[test]
fn the_word_table_finds_the_seeds_of_each_pair_alone() {
    for seed in 0..60 {
        let mut random = Random::new(seed);
        let query = testing::protein(&mut random, 1 + 7 * seed as usize);
        let (profile, ktup) =
            (Profile::new(&testing::scoring(&mut random).0, &query), 2 + random.below(3));
        let rule = neighbours::Rule {
            threshold: Some(4 * ktup as i32 + 1),
            window: [None, Some(40), Some(500)][random.below(3)],
        };
        let words =
            rule.words(&QueryWords::new(WordCode::new(Alphabet::Protein, ktup), &query), &profile);
        let mut table = neighbours::WordTable::new(&words, rule.window);
        for _ in 0..10 {
            let (subject, mut found) = (testing::subject(&mut random, &query), Vec::new());
            table.scan(&subject, |i, j| found.push((i, j as isize - i as isize)));
            assert_eq!(found, rule.seeds(&words, &subject));
        }
    }
}
