use super::ktup::{QueryWords, WordCode};
use super::runs::{Run, Segment};
use super::*;
use crate::align::{Mode, reference};
use crate::random::Random;
use crate::scoring::Matrix;
use crate::sequence::{Alphabet, PAD, encode};
use crate::simd::Backend;
use crate::testing;

#[test]
fn hot_spots_are_the_places_of_equal_words() {
    for (alphabet, letters, ktups) in
        [(Alphabet::Protein, &b"ACX"[..], 1..=3), (Alphabet::Dna, b"AAAAAAAAAAAACTN", 1..=16)]
    {
        for ktup in ktups {
            let mut random = Random::new(ktup as u64);
            let mut draw = |_| encode(&[0; 90].map(|_| letters[random.below(letters.len())]));
            let [query, subject] = [0; 2].map(&mut draw);
            let unknown = crate::sequence::code(alphabet.unknown());
            let mut expected = Vec::new();
            for (j, b) in subject.windows(ktup).enumerate() {
                let same = query
                    .windows(ktup)
                    .enumerate()
                    .filter(|(_, a)| *a == b && !b.contains(&unknown));
                expected.extend(same.map(|(i, _)| (i, j)));
            }
            let mut found = Vec::new();
            QueryWords::new(WordCode::new(alphabet, ktup), &query)
                .for_each_hot_spot(&subject, |word, j| found.push((word.position as usize, j)));
            assert_eq!(found, expected);
        }
    }
}

#[test]
fn two_runs_either_side_of_a_gap_give_the_scores_worked_out_on_paper() {
    // WCHYF scores 15 + 13 + 10 + 8 + 8 = 54 and MKDPN 7 + 6 + 8 + 10 + 7 = 38.
    let query = encode(b"WCHYFMKDPN");
    let profile = Profile::new(&Matrix::builtin("BL50").unwrap(), &query);
    let words = QueryWords::new(WordCode::new(Alphabet::Protein, 2), &query);
    let stages =
        Stages::of(&profile, &words, &encode(b"WCHYFGGGMKDPN"), Gaps { open: 10, extend: 2 });
    assert_eq!(stages.scores, StageScores { init1: 54, initn: 54 + 38 - 20, opt: 54 + 38 - 16 });
}

#[test]
fn stage_scores_keep_their_order() {
    for seed in 0..300 {
        let mut random = Random::new(seed);
        let (matrix, gaps) = testing::scoring(&mut random);
        let query = testing::protein(&mut random, 1 + seed as usize);
        let subject = testing::subject(&mut random, &query);
        let profile = Profile::new(&matrix, &query);
        let words = QueryWords::new(WordCode::new(Alphabet::Protein, 1 + random.below(3)), &query);
        let StageScores { init1, initn, opt } = Stages::of(&profile, &words, &subject, gaps).scores;
        let score = reference::best_end(&profile, &subject, gaps, Mode::Local, Band::ALL).score;
        assert!(init1 <= initn && init1 <= opt && opt <= score, "{init1} {initn} {opt} {score}");
    }
}

#[test]
fn the_chain_is_the_heaviest_of_all_subsets() {
    for seed in 0..100 {
        let mut random = Random::new(seed);
        let mut draw = |bound| random.below(bound);
        let mut segments = [0; 8].map(|_| Segment {
            query: draw(60),
            subject: draw(60),
            len: 1 + draw(15),
            score: draw(60) as i32,
        });
        let chain =
            join::heaviest_chain(&segments.map(|segment| Run { spots: segment, segment }), 20);
        segments.sort_by_key(|segment| segment.query);
        let weights = (1..256).filter_map(|subset| {
            let path: Vec<_> =
                (0..8).filter(|k| subset >> k & 1 == 1).map(|k| segments[k]).collect();
            let weight = path.iter().map(|segment| segment.score - 20).sum::<i32>() + 20;
            path.windows(2).all(|edge| join::precedes(&edge[0], &edge[1])).then_some(weight)
        });
        assert_eq!(Some(chain.score), weights.max());
    }
}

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
                    rescore::score(&profile, &subject, i, diagonal),
                ));
            }
            text.extend(subject.iter().chain(&[PAD; word_lists::PADDING]));
        }
        expected.retain(|seed| seed.1 >= 20);
        expected.sort_unstable();
        let lists = word_lists::WordLists::new(&words.code, &text, word_lists::PADDING..text.len());
        for backend in Backend::available() {
            let (mut seeds, mut passed) = (rescore::Seeds::default(), Vec::new());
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
                    rescore::score(&profile, &subject, row, diagonal),
                )
            }));
            text.extend(subject.iter().chain(&[PAD; word_lists::PADDING]));
        }
        expected.retain(|seed| seed.2 > 0);
        expected.sort_unstable();
        for backend in Backend::available() {
            let (slices, planes) =
                (&planes::Slices::new(backend, &text), &mut planes::Planes::default());
            let (mut seeds, mut passed) = (rescore::Seeds::default(), Vec::new());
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
