use std::cell::Cell;
use std::sync::Arc;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::codons::WIDTHS;
use super::traceback::Column;
use super::*;
use crate::align::across::{self, Measure};
use crate::align::lane_set::LaneSet;
use crate::align::{ANY_SCORE, End, NEVER};
use crate::scoring::{Gaps, Matrix, Profile};
use crate::sequence::translate::GeneticCode;
use crate::sequence::{Code, code, encode, letter};
use crate::simd::Backend;
use crate::testing::{any_protein, any_scoring, any_subject, check};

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

/// What a sequencer does to one base.
#[derive(Clone, Copy, Debug)]
enum ReadError {
    Lost,
    Doubled,
    Unknown,
}

fn any_read_errors() -> impl Strategy<Value = Vec<(Index, ReadError)>> {
    let error = select(&[ReadError::Lost, ReadError::Doubled, ReadError::Unknown][..]);
    vec((any::<Index>(), error), 0..12)
}

/// Codons for `protein`, with `errors` made in them. At least one base is left.
fn gene(protein: &[Code], errors: &[(Index, ReadError)]) -> Vec<u8> {
    let genetic = GeneticCode::standard();
    let codons = protein.iter().map(|&residue| genetic.codons(letter(residue)).last().unwrap_or(0));
    let mut bases: Vec<_> =
        codons.flat_map(|codon| [4, 2, 0].map(|shift| b"ACGT"[codon >> shift & 3])).collect();
    for (position, error) in errors.iter().take(protein.len()) {
        let position = position.index(bases.len());
        match error {
            ReadError::Lost => _ = bases.remove(position),
            ReadError::Doubled => bases.insert(position, bases[position]),
            ReadError::Unknown => bases[position] = b'N',
        }
    }
    bases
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
    let cases = (
        any_scoring(),
        any_protein(1..=120),
        any_subject(),
        any_read_errors(),
        0..kinds.len(),
        0..2usize,
    );
    check(240, cases, |((matrix, gaps), protein, subject, errors, kind, skipped)| {
        let codons = &kinds[kind];
        let dna = &stream(codons, &gene(&subject.of(&protein), &errors))[skipped..];
        for backend in Backend::available() {
            let aligner =
                ShiftAligner::new(Profile::new(&matrix, &protein), gaps, codons.clone(), backend);
            let end = aligner.local(dna, ANY_SCORE);
            assert_eq!(end, reference(&aligner, dna));
            assert_eq!(aligner.local(dna, end.score..=end.score), end);
            assert_eq!(aligner.local(dna, end.score + 1..=i32::MAX), End::default());
            let columns = traceback::within(&aligner, dna, end, usize::MAX / 2);
            assert_eq!(scored_path(&aligner, dna, end).score, end.score);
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
            assert_eq!(scores.sum::<i32>(), end.score);
        }
    });
}

#[test]
fn lanes_bound_the_reference_scores_and_mostly_meet_them() {
    let pairs = Cell::new(0);
    let met = Cell::new(0);
    let cases = (
        any_scoring(),
        select(&[20, 0, 300][..]),
        any_protein(1..=60),
        any_read_errors(),
        vec(any_subject(), 1..=140),
    );
    check(30, cases, |((matrix, gaps), shift, protein, errors, subjects)| {
        let codons = Arc::new(Codons::between(shift));
        let dna = stream(&codons, &gene(&protein, &errors));
        let by_base = Profile::new(&matrix, &codons.amino_acids(&dna).unwrap());
        let subjects: Vec<_> = subjects.iter().map(|subject| subject.of(&protein)).collect();
        let subjects: Vec<_> = subjects.iter().map(Vec::as_slice).collect();
        let mut bounds = Backend::available().map(|backend| {
            across::scores(
                &by_base,
                gaps,
                &LaneSet::all(backend, &subjects),
                Measure::ShiftedBound(codons.shift),
            )
        });
        let first = bounds.next().unwrap();
        assert!(bounds.all(|other| other == first));
        for (subject, (bound, _)) in subjects.iter().zip(first) {
            let profile = Profile::new(&matrix.transposed(), subject);
            let backend = Backend::available().next().unwrap();
            let score = reference(&ShiftAligner::new(profile, gaps, codons.clone(), backend), &dna)
                .score
                .min(255);
            assert!(score <= i32::from(bound));
            pairs.set(pairs.get() + 1);
            met.set(met.get() + usize::from(score == i32::from(bound)));
        }
    });
    assert!(2 * met.get() > pairs.get(), "{met:?} of {pairs:?}");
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
