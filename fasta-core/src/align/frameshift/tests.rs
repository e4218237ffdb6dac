use std::sync::Arc;

use super::*;
use crate::align::batch::{self, Measure};
use crate::align::lane_set::LaneSet;
use crate::align::{ANY_SCORE, End, NEVER};
use crate::random::Random;
use crate::scoring::{Gaps, Matrix, Profile};
use crate::sequence::translate::GeneticCode;
use crate::sequence::{Code, code, encode, letter};
use crate::simd::Backend;
use crate::testing;

/// The recurrence, cell by cell.
fn reference(ShiftAligner { profile, gaps, codons, .. }: &ShiftAligner, dna: &[Codon]) -> End {
    let m = profile.len();
    let (mut h, mut e) =
        (vec![vec![0; m + 1]; dna.len() + 1], vec![vec![NEVER; m + 1]; dna.len() + 1]);
    let mut best = End::default();
    for j in 1..=dna.len() {
        let mut f = NEVER;
        for i in 1..=m {
            if j >= 3 {
                e[j][i] = (e[j - 3][i] - gaps.extend).max(h[j - 3][i] - gaps.first());
            }
            f = (f - gaps.extend).max(h[j][i - 1] - gaps.first());
            let pairs = WIDTHS.into_iter().zip(dna[j - 1]).filter(|&(width, _)| width <= j).map(
                |(width, symbol)| {
                    h[j - width][i - 1] + codons.score(profile.row(i - 1), symbol).0
                        - if width == 3 { 0 } else { codons.shift }
                },
            );
            h[j][i] = pairs.fold(0, i32::max).max(e[j][i]).max(f);
            if h[j][i] > best.score {
                best = End { score: h[j][i], query: i, subject: j };
            }
        }
    }
    best
}

fn stream(codons: &Codons, dna: &[u8]) -> Vec<Codon> {
    let genetic = GeneticCode::standard();
    codons.of(dna, |start| code(genetic.translate(&dna[start..])))
}

/// Codons for `protein`, with one base in `rarity` lost, doubled or unknown.
fn gene(random: &mut Random, protein: &[Code], rarity: usize) -> Vec<u8> {
    let genetic = GeneticCode::standard();
    let codons = protein.iter().map(|&residue| genetic.codons(letter(residue)).last().unwrap_or(0));
    let bases = codons.flat_map(|codon| [4, 2, 0].map(|shift| b"ACGT"[codon >> shift & 3]));
    bases
        .flat_map(|base| {
            [vec![], vec![base; 2], vec![b'N']]
                .get(random.below(rarity))
                .cloned()
                .unwrap_or(vec![base])
        })
        .collect()
}

#[test]
fn kernels_and_paths_have_the_reference_scores() {
    let genetic = GeneticCode::standard();
    let kinds = [
        Codons::between(20),
        Codons::between(0),
        Codons::within(20, 24, 40, &genetic),
        Codons::within(3, 2, 40, &genetic),
    ]
    .map(Arc::new);
    for seed in 0..240 {
        let mut random = Random::new(seed);
        let (matrix, gaps) = testing::scoring(&mut random);
        let protein = testing::protein(&mut random, 1 + seed as usize / 2);
        let (codons, relative) =
            (&kinds[seed as usize % 4], testing::subject(&mut random, &protein));
        let dna = &stream(codons, &gene(&mut random, &relative, 100))[seed as usize % 2..];
        for backend in Backend::available() {
            let aligner =
                ShiftAligner::new(Profile::new(&matrix, &protein), gaps, codons.clone(), backend);
            let end = aligner.local(dna, ANY_SCORE);
            assert_eq!(end, reference(&aligner, dna), "{seed}");
            assert_eq!(aligner.local(dna, end.score..=end.score), end);
            assert_eq!(aligner.local(dna, end.score + 1..=i32::MAX), End::default());
            let columns = trace(&aligner, dna, end);
            assert_eq!(traceback::within(&aligner, dna, end, 300), columns);
            let scores = columns
                .chunk_by(|a, b| a.0 == b.0 && !matches!(a.0, Column::Pair(..)))
                .map(|run| match run[0] {
                    (Column::Pair(3, _), i, j) => {
                        codons.score(aligner.profile.row(i), dna[j + 2][0]).0
                    }
                    (Column::Pair(width, _), i, j) => {
                        codons.score(aligner.profile.row(i), dna[j + width - 1][width / 2]).0
                            - codons.shift
                    }
                    _ => -gaps.cost(run.len()) as i32,
                });
            assert_eq!(scores.sum::<i32>(), end.score, "{seed}");
        }
    }
}

#[test]
fn lanes_bound_the_reference_scores_and_mostly_meet_them() {
    let (mut pairs, mut met) = (0, 0);
    for seed in 0..30 {
        let mut random = Random::new(seed);
        let (matrix, gaps) = testing::scoring(&mut random);
        let codons = Arc::new(Codons::between([20, 0, 300][seed as usize % 3]));
        let protein = testing::protein(&mut random, 1 + 2 * seed as usize);
        let dna = stream(&codons, &gene(&mut random, &protein, 100));
        let by_base = Profile::new(&matrix, &codons.amino_acids(&dna).unwrap());
        let subjects: Vec<_> = (0..70).map(|_| testing::subject(&mut random, &protein)).collect();
        let subjects: Vec<_> = subjects.iter().map(Vec::as_slice).collect();
        let mut bounds = Backend::available().map(|backend| {
            batch::scores(
                &by_base,
                gaps,
                &LaneSet::all(backend, &subjects),
                Measure::ShiftedBound(codons.shift),
            )
        });
        let first = bounds.next().unwrap();
        assert!(bounds.all(|other| other == first));
        for (subject, (bound, _)) in subjects.iter().zip(first) {
            let (profile, backend) =
                (Profile::new(&matrix.transposed(), subject), Backend::available().next().unwrap());
            let score = reference(&ShiftAligner::new(profile, gaps, codons.clone(), backend), &dna)
                .score
                .min(255);
            assert!(score <= i32::from(bound), "{seed}");
            (pairs, met) = (pairs + 1, met + usize::from(score == i32::from(bound)));
        }
    }
    assert!(2 * met > pairs, "{met} of {pairs}");
}

#[test]
fn a_base_lost_inside_a_codon_is_put_back_only_by_fasty() {
    // WWW is 45. The middle TGG has lost a G, so that between codons it reads GTG: V, at -3.
    let profile = Profile::new(&Matrix::builtin("BL50").unwrap(), &encode(b"WWWWWWW"));
    let scores =
        [Codons::between(20), Codons::within(20, 24, 40, &GeneticCode::standard())].map(|codons| {
            let dna = stream(&codons, b"TGGTGGTGGTGTGGTGGTGG");
            ShiftAligner::new(
                profile.clone(),
                Gaps { open: 12, extend: 2 },
                codons.into(),
                Backend::available().next().unwrap(),
            )
            .local(&dna, ANY_SCORE)
            .score
        });
    assert_eq!(scores, [45 - 3 - 20 + 45, 45 + 15 - 20 + 45]);
}

#[test]
fn a_score_past_sixteen_bits_is_redone_wider() {
    let (matrix, codons) = (Matrix::builtin("BL50").unwrap(), Arc::new(Codons::between(20)));
    let dna = stream(&codons, &b"TGG".repeat(2500));
    for backend in Backend::available() {
        let aligner = ShiftAligner::new(
            Profile::new(&matrix, &[code(b'W'); 2500]),
            matrix.gaps,
            codons.clone(),
            backend,
        );
        assert_eq!(
            aligner.local(&dna, ANY_SCORE),
            End { score: 15 * 2500, query: 2500, subject: 7500 }
        );
    }
}
