//! Strategies for the property tests. A failing case shrinks to short sequences with few changes.

use std::ops::RangeInclusive;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::random::Random;
use crate::scoring::{Gaps, Matrix};
use crate::sequence::{Code, code, encode};

/// Mostly ordinary residues, with a few of the rare ones.
const LETTERS: &[u8] = b"ARNDCQEGHILKMFPSTWYVALSGEVKARNDCQEGHILKMFPSTWYVALSGEVKBZXJUO*";

/// Runs `test` on `cases` values of `strategy`, which are the same in every run. Where
/// `FEWER_CASES` is set, as under emulation, it runs on the first quarter of them, or 25.
///
/// # Panics
///
/// If `test` does, with the smallest failing value that shrinking finds.
#[track_caller]
pub fn check<S: Strategy>(cases: u32, strategy: S, test: impl Fn(S::Value)) {
    let config = Config {
        cases: if std::env::var_os("FEWER_CASES").is_some() {
            cases.div_ceil(4).max(cases.min(25))
        } else {
            cases
        },
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 20_000,
        max_shrink_time: 30_000,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&strategy, |value| {
        test(value);
        Ok(())
    });
    if let Err(failure) = outcome {
        panic!("{failure}");
    }
}

fn any_residue() -> impl Strategy<Value = Code> {
    (0..LETTERS.len()).prop_map(|letter| code(LETTERS[letter]))
}

pub fn any_protein(lengths: RangeInclusive<usize>) -> impl Strategy<Value = Vec<Code>> {
    vec(any_residue(), lengths)
}

/// A built-in matrix with ordinary, free or prohibitive gaps.
pub fn any_scoring() -> impl Strategy<Value = (Matrix, Gaps)> {
    let name = select(&["BL50", "BL62", "PAM30", "PAM250"][..]);
    let open = select(&[10, 11, 14, 3, 0, 200, 300][..]);
    let extend = select(&[1, 1, 2, 2, 5, 0, 150][..]);
    (name, open, extend)
        .prop_map(|(name, open, extend)| (Matrix::builtin(name).unwrap(), Gaps { open, extend }))
}

/// How to make a subject for any query. As it does not hold the query, the two shrink separately.
#[derive(Clone, Debug)]
pub enum Subject {
    Unrelated(Vec<Code>),
    /// A copy of the query from `start` on, with substitutions and gaps, between unrelated flanks.
    Relative {
        flanks: [Vec<Code>; 2],
        /// A position in the query's first third.
        start: Index,
        /// Repeated along the copy. `None` keeps a residue.
        substitutions: Vec<Option<Code>>,
        indels: Vec<(Index, Indel)>,
    },
}

#[derive(Clone, Debug)]
pub enum Indel {
    Deletion(usize),
    Insertion(Vec<Code>),
}

impl Subject {
    /// The subject's residues, of which there is at least one.
    pub fn of(&self, query: &[Code]) -> Vec<Code> {
        match self {
            Self::Unrelated(residues) => residues.clone(),
            Self::Relative { flanks: [before, after], start, substitutions, indels } => {
                let copied = query[start.index(query.len() / 3 + 1)..].iter();
                let mut copy: Vec<_> = copied
                    .zip(substitutions.iter().cycle())
                    .map(|(&residue, other)| other.unwrap_or(residue))
                    .collect();
                for (position, indel) in indels {
                    let position = position.index(copy.len() + 1);
                    match indel {
                        Indel::Deletion(len) => {
                            _ = copy.drain(position..copy.len().min(position + len))
                        }
                        Indel::Insertion(residues) => {
                            _ = copy.splice(position..position, residues.iter().copied())
                        }
                    }
                }
                [&before[..], &copy, after].concat()
            }
        }
    }
}

/// A relative with up to 70% of its residues substituted, and up to four gaps.
pub fn any_relative() -> impl Strategy<Value = Subject> {
    let substitutions =
        (0..70, vec((0..100, any_residue()), 1..40)).prop_map(|(percent, rolls)| {
            rolls.into_iter().map(|(roll, residue)| (roll < percent).then_some(residue)).collect()
        });
    let indel = prop_oneof![
        Just(Indel::Deletion(1)),
        (1..=40usize).prop_map(Indel::Deletion),
        any_protein(1..=1).prop_map(Indel::Insertion),
        any_protein(1..=40).prop_map(Indel::Insertion),
    ];
    let indels = vec((any::<Index>(), indel), 0..=4);
    (any_protein(0..=30), any_protein(1..=15), any::<Index>(), substitutions, indels).prop_map(
        |(before, after, start, substitutions, indels)| Subject::Relative {
            flanks: [before, after],
            start,
            substitutions,
            indels,
        },
    )
}

/// A relative of the query, or an unrelated protein.
pub fn any_subject() -> impl Strategy<Value = Subject> {
    prop_oneof![any_protein(1..=150).prop_map(Subject::Unrelated), any_relative()]
}

/// A protein drawn from `random`, for the tests that loop over seeds.
pub fn protein(random: &mut Random, len: usize) -> Vec<Code> {
    encode(&(0..len).map(|_| LETTERS[random.below(LETTERS.len())]).collect::<Vec<_>>())
}

/// A copy of most of `original`, with changes and gaps, between unrelated flanks.
fn relative(random: &mut Random, original: &[Code]) -> Vec<Code> {
    let flank = random.below(30);
    let mut copy = protein(random, flank);
    let (mut i, changes) = (random.below(original.len() / 3 + 1), random.below(70));
    while i < original.len() {
        let gap = 1 + random.below(2) * random.below(40);
        match random.below(100) {
            0 => i += gap,
            1 => copy.extend(protein(random, gap)),
            roll => {
                copy.push(if roll < changes { protein(random, 1)[0] } else { original[i] });
                i += 1;
            }
        }
    }
    copy.extend(protein(random, 1 + flank / 2));
    copy
}

/// A relative of `query`, or a stranger.
pub fn subject(random: &mut Random, query: &[Code]) -> Vec<Code> {
    let len = 1 + random.below(150);
    if random.below(2) == 0 { relative(random, query) } else { protein(random, len) }
}

/// A built-in matrix with ordinary, free or prohibitive gaps.
pub fn scoring(random: &mut Random) -> (Matrix, Gaps) {
    let matrix = Matrix::builtin(["BL50", "BL62", "PAM30", "PAM250"][random.below(4)]).unwrap();
    let open = [0, 3, 10, 11, 14, 200, 300][random.below(7)];
    (matrix, Gaps { open, extend: [0, 1, 1, 2, 2, 5, 150][random.below(7)] })
}
