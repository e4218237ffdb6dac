//! Seeded sequences and scoring for the property tests, and a timer for the benchmarks.

use crate::random::Random;
use crate::scoring::{Gaps, Matrix};
use crate::sequence::{Code, encode};

/// Mostly ordinary residues, with a few of the rare ones.
pub fn protein(random: &mut Random, len: usize) -> Vec<Code> {
    let letters = b"ARNDCQEGHILKMFPSTWYVALSGEVKARNDCQEGHILKMFPSTWYVALSGEVKBZXJUO*";
    encode(&(0..len).map(|_| letters[random.below(letters.len())]).collect::<Vec<_>>())
}

/// A copy of part of `original`, with changes and gaps, between unrelated flanks.
pub fn relative(random: &mut Random, original: &[Code]) -> Vec<Code> {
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

/// Prints the time of one unit, of which `work` does `units`: the best of several runs.
pub fn time<T>(stage: &str, unit: &str, units: usize, mut work: impl FnMut() -> T) {
    let once = |_| {
        let start = std::time::Instant::now();
        std::hint::black_box(work());
        start.elapsed().as_secs_f64()
    };
    let seconds = (0..15).map(once).fold(f64::INFINITY, f64::min);
    println!("| {stage} | {:.4} ns a {unit} |", 1e9 * seconds / units as f64);
}

/// A file of the fixtures, so many times over.
pub fn fixture(name: &str, copies: usize) -> crate::Source {
    crate::Source::memory(
        name,
        std::fs::read(format!("{}/../fixtures/{name}", env!("CARGO_MANIFEST_DIR")))
            .unwrap()
            .repeat(copies),
    )
}
