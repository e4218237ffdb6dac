use proptest::collection::vec;

use super::filter::best_segment;
use super::striped::Striped;
use crate::align::across::{self, SegmentEnds};
use crate::align::lane_set::LaneSet;
use crate::scoring::Profile;
use crate::sequence::PAD;
use crate::simd::Backend;
use crate::testing::{any_protein, any_scoring, any_subject, check};

#[test]
fn both_kernels_find_the_best_segment_that_ends_at_every_second_residue() {
    let cases = (any_scoring(), any_protein(1..=700), vec(any_subject(), 1..=12));
    check(60, cases, |((matrix, _), query, subjects)| {
        let profile = Profile::new(&matrix, &query);
        let subjects: Vec<_> = subjects.iter().map(|subject| subject.of(&query)).collect();
        let subjects: Vec<_> = subjects.iter().map(Vec::as_slice).collect();
        let best = |subject: &&[_]| best_segment(&profile, subject, SegmentEnds::EverySecond) as u8;
        let scores: Vec<_> = subjects.iter().map(best).collect();
        let mut text = Vec::new();
        let mut trials = Vec::new();
        let mut expected = Vec::new();
        for (subject, &score) in subjects.iter().zip(&scores) {
            for floor in [score.max(1), score.saturating_add(1)] {
                trials.push((text.len()..text.len() + subject.len(), floor));
                expected.push(score >= floor);
            }
            text.extend(subject.iter().chain(&[PAD; 7]));
        }
        for backend in Backend::available() {
            let lanes = LaneSet::all(backend, &subjects);
            assert_eq!(across::ungapped(&profile, &lanes, SegmentEnds::EverySecond), scores);
            let striped = Striped { profile: &profile, text: &text, subjects: trials.clone() };
            assert_eq!(backend.run(striped), expected);
        }
    });
}
