use super::filter::initial_scores;
use super::scan::Initial;
use crate::method::ktup::{QueryWords, WordCode};
use crate::random::Random;
use crate::scoring::{Matrix, Profile};
use crate::sequence::{Alphabet, Code, encode};
use crate::simd::Backend;
use crate::testing;

fn check(matrix: &Matrix, code: WordCode, query: &[Code], subjects: &[Vec<Code>], penalty: i32) {
    let profile = Profile::new(matrix, query);
    let words = QueryWords::new(code, query);
    let subjects: Vec<_> = subjects.iter().map(Vec::as_slice).collect();
    let scalar = |subject: &&[Code]| Initial::of(&profile, &words, subject, penalty);
    let expected: Vec<_> = subjects.iter().map(scalar).collect();
    for backend in Backend::available() {
        assert_eq!(initial_scores(backend, &profile, &words, &subjects, penalty), expected);
    }
}

#[test]
fn the_scan_equals_the_scalar_stages() {
    for seed in 0..150 {
        let mut random = Random::new(seed);
        let (matrix, _) = testing::scoring(&mut random);
        let query = testing::protein(&mut random, 1 + 3 * seed as usize);
        let subjects = [0; 6].map(|_| testing::subject(&mut random, &query));
        let code = WordCode::new(Alphabet::Protein, 1 + random.below(3));
        check(&matrix, code, &query, &subjects, random.below(40) as i32);
    }
}

#[test]
fn repeats_and_long_words_give_the_scalar_scores_too() {
    let matrix = Matrix::builtin("BL50").unwrap();
    for ktup in 1..=16 {
        let mut random = Random::new(ktup as u64);
        let letters = b"AAAAAAAAAAAAAAAAAAAACGTN";
        let mut draw = |len| encode(&[0; 500].map(|_| letters[random.below(letters.len())])[..len]);
        let query = draw(400);
        let subjects = [0, 5, 100, 500].map(&mut draw);
        check(&matrix, WordCode::new(Alphabet::Dna, ktup), &query, &subjects, 20);
    }
}

#[test]
fn a_level_beyond_sixteen_bits_gives_the_scalar_scores_too() {
    let matrix = Matrix::builtin("BL50").unwrap();
    let query = testing::protein(&mut Random::new(1), 5000);
    check(&matrix, WordCode::new(Alphabet::Protein, 3), &query, std::slice::from_ref(&query), 14);
}
