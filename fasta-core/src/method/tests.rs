use super::ktup::{QueryWords, WordCode};
use super::runs::{Run, Segment};
use super::{Rules, StageScores, Stages, join};
use crate::align::{Band, Mode, reference};
use crate::random::Random;
use crate::scoring::{Gaps, Matrix, Profile};
use crate::sequence::{Alphabet, encode};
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
    let stages = Stages::of(
        &profile,
        &words,
        &encode(b"WCHYFGGGMKDPN"),
        Rules::new(Gaps { open: 10, extend: 2 }, None, None),
    );
    assert_eq!(stages.scores, StageScores { init1: 54, initn: 54 + 38 - 14, opt: 54 + 38 - 16 });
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
        let StageScores { init1, initn, opt } =
            Stages::of(&profile, &words, &subject, Rules::new(gaps, None, None)).scores;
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
