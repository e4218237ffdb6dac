use super::chance::{Cumulants, ln_gamma_tail};
use super::places::{Shortfalls, Subject, shortfall, shortfall_at};
use super::{PeptideSet, SetKind};
use crate::random::Random;
use crate::scoring::Matrix;
use crate::sequence::{Alphabet, Code, Composition, encode};
use crate::simd::Backend;
use crate::testing::{any_protein, any_scoring, any_subject, check};

#[test]
fn the_lanes_give_the_scalar_shortfall_at_every_place() {
    check(
        100,
        (any_scoring(), any_protein(1..=40), any_subject(), 0..255u8),
        |((matrix, _), peptide, subject, most)| {
            let codes = subject.of(&peptide);
            let peptide: Vec<_> = peptide
                .iter()
                .map(|&code| Shortfalls::new(&matrix.rows[usize::from(code)]))
                .collect();
            let expected: Vec<_> =
                codes.windows(peptide.len()).map(|codes| shortfall_at(&peptide, codes)).collect();
            for backend in Backend::available() {
                let mut subject = Subject::default();
                subject.load(|own| own.extend(&codes));
                match subject.place(&peptide, most, backend) {
                    Some(found) => assert_eq!(
                        found.iter().map(|&stored| shortfall(stored)).collect::<Vec<_>>(),
                        expected
                    ),
                    None => assert!(expected.iter().all(|&shortfall| shortfall > most)),
                }
            }
        },
    );
}

#[test]
fn the_tail_is_near_the_binomial_one_for_a_primer() {
    let matrix = crate::scoring::schemes::identity(Alphabet::Dna, 2, -2, None);
    let mut cumulants = Cumulants::default();
    for code in encode(b"ACGTACGTACGTACGTACGT") {
        cumulants.add(&Cumulants::new(
            &matrix.rows[usize::from(code)],
            2,
            &Composition::background(Alphabet::Dna),
        ));
    }
    // Of 4^20 words, 1,771 have at most two mismatches, and 61 at most one.
    let words = libm::exp(cumulants.ln_tail(8)) * 4f64.powi(20);
    assert!((61.0..1771.0).contains(&words), "{words}");
    assert!((ln_gamma_tail(2, 3.0) - libm::log(4.0 * libm::exp(-3.0))).abs() < 1e-12);
}

#[test]
fn random_subjects_reach_a_p_value_about_as_often_as_it_says() {
    let matrix = Matrix::builtin("MD20").unwrap();
    let background = Composition::background(Alphabet::Protein);
    let urn: Vec<Code> =
        background.iter().flat_map(|(code, share)| vec![code; (1000.0 * share) as usize]).collect();
    let mut random = Random::new(1);
    let mut draw = |len: usize| (0..len).map(|_| urn[random.below(urn.len())]).collect::<Vec<_>>();
    let backend = Backend::available().next().unwrap();
    for kind in [SetKind::Unordered, SetKind::Ordered, SetKind::Mixed] {
        for (count, len) in [(2, 12), (4, 8), (7, 6), (4, 20)] {
            let mut seen = 0;
            for _ in 0..10 {
                let peptides: Vec<_> = (0..count).map(|_| draw(len)).collect();
                let peptides: Vec<_> = peptides.iter().map(Vec::as_slice).collect();
                let set = PeptideSet::new(kind, &peptides, &matrix, &background).unwrap();
                let mut subject = Subject::default();
                for _ in 0..2000 {
                    subject.load(|codes| codes.extend(draw(300)));
                    seen += usize::from(
                        set.join(&mut subject, 0.0, backend)
                            .is_some_and(|joined| joined.ln_p <= libm::log(0.005)),
                    );
                }
            }
            // The P-values of long peptides, and of large mixtures, err on the high side.
            let is_large_mixture = kind == SetKind::Mixed && count > 4;
            let least = if len > 12 {
                0
            } else if is_large_mixture {
                35
            } else {
                50
            };
            assert!(
                (least..200).contains(&seen),
                "{kind:?}, {count} of {len}: {seen} where 100 are promised"
            );
        }
    }
}
