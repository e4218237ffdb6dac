use super::chains::heaviest;
use super::*;
use crate::align::{Aligner, Coverage, ScoredPath};
use crate::random::Random;
use crate::scoring::{Profile, schemes};
use crate::sequence::{Alphabet, Code, code};
use crate::simd::Backend;

#[test]
fn the_heaviest_chain_comes_first_and_each_item_is_in_one() {
    let rises = |a: &i64, b: &i64| (b > a).then_some(*b);
    assert_eq!(heaviest(&[1, 5, 2, 3, 4], 8, |&item| item, rises), [vec![0, 2, 3, 4], vec![1]]);
}

#[test]
fn one_anchor_leads_to_the_optimum_or_to_the_match_before_a_long_gap_on_every_back_end() {
    let matrix = schemes::identity(Alphabet::Dna, 5, -4, None);
    for (seed, backend) in
        (0..6).flat_map(|seed| Backend::available().map(move |backend| (seed, backend)))
    {
        let random = &mut Random::new(seed);
        let mut bases =
            |len| -> Vec<Code> { (0..len).map(|_| code(b"ACGT"[random.below(4)])).collect() };
        let query = bases(1500);
        let subject = [&query[..400], &query[403..900], &bases(200), &query[900..]].concat();
        let aligner = Aligner::new(Profile::new(&matrix, &query), matrix.gaps, backend);
        let best_of = |goal| {
            let pair = LongPair {
                aligner: &aligner,
                subject: &|stretch| subject[stretch].to_vec(),
                subject_len: subject.len(),
                goal,
            };
            let anchor = Anchor::on(&pair, 100..164, 0).unwrap();
            let path = paths(&pair, vec![anchor], Coverage::default(), true, 1).remove(0).path;
            let rescored = ScoredPath::new(
                &path,
                &aligner.profile,
                &subject[path.subject.clone()],
                matrix.gaps,
            );
            assert_eq!(rescored.score, path.score);
            path
        };
        assert_eq!(best_of(Goal::Optimum).score, aligner.local(&subject).score);
        assert!((900..1000).contains(&best_of(Goal::Matches).query.end));
    }
}
