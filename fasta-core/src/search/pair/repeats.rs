//! The paths of a pair that its optima hide: repeats and moved blocks, whose residues are aligned
//! otherwise already. They are found from the words that the two sequences share.

use libm::log;

use super::trace::Tracer;
use crate::align::chained::{self, Anchor, LongPair};
use crate::align::{Coverage, ScoredPath};
use crate::plan::Plan;
use crate::prefilter::{GROUP, surroundings};
use crate::sequence::{Alphabet, Code};

/// A word of the subject is tried against no more than this many of its places in the query.
const MOST_COPIES: usize = 32;

/// A run of shared words gives a seed at its start, and then one in this many rows.
const ROWS_BETWEEN_SEEDS: usize = 32;

/// The paths in the tracer's table that keep off those `known`.
pub(super) fn paths(tracer: &Tracer, plan: &Plan, known: &[ScoredPath]) -> Vec<ScoredPath> {
    let rows = tracer.whole().query;
    let (query, subject) = (&tracer.view.codes[rows.clone()], &tracer.codes);
    let mut coverage = Coverage::default();
    for path in known.iter().map(ScoredPath::path) {
        let query = path.query.start - rows.start..path.query.end - rows.start;
        coverage.insert(&crate::align::Path { query, ..path }.blocks());
    }
    let pair = LongPair {
        aligner: &tracer.aligner().of_rows(rows.clone()),
        subject: &|stretch| subject[stretch].to_vec(),
        subject_len: subject.len(),
        goal: plan.goal(),
    };
    let mut places = Vec::new();
    for_each_shared_word(query, subject, plan.kind.compared(), |i, j| {
        let goes_on = i > 0 && j > 0 && query[i - 1] == subject[j - 1];
        if (!goes_on || i % ROWS_BETWEEN_SEEDS == 0) && !coverage.is_near([i, j]) {
            places.push((i / GROUP, j as isize - i as isize));
        }
    });
    places.sort_unstable();
    places.dedup();
    // Chance gives a pair less than one ungapped segment of this score.
    let least = (log(query.len() as f64 * subject.len() as f64) / plan.trim.lambda) as u8;
    let anchors = places
        .into_iter()
        .filter_map(|(group, diagonal)| {
            Anchor::on(&pair, surroundings(group, query.len()), diagonal)
        })
        .filter(|anchor| anchor.score >= least);
    let found = chained::paths(&pair, anchors.collect(), coverage, true, 1);
    found.into_iter().map(|found| tracer.scored(&found.path.moved(rows.start, 0))).collect()
}

/// Calls `visit` with the first position in each sequence of every word that they share.
fn for_each_shared_word(
    query: &[Code],
    subject: &[Code],
    alphabet: Alphabet,
    mut visit: impl FnMut(usize, usize),
) {
    const NONE: u32 = u32::MAX;
    let bits = (2 * query.len()).next_power_of_two().ilog2().max(4);
    let slot = |word: u64| (word.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - bits)) as usize;
    // The last position in each slot, and for each position its word and the one before in its slot.
    let mut last = vec![NONE; 1 << bits];
    let mut entries = vec![(0, NONE); query.len()];
    for (i, word) in words(query, alphabet) {
        entries[i] = (word, std::mem::replace(&mut last[slot(word)], i as u32));
    }
    for (j, word) in words(subject, alphabet) {
        let mut i = last[slot(word)];
        for _ in 0..MOST_COPIES {
            let Some(&(own, before)) = entries.get(i as usize) else { break };
            if own == word {
                visit(i as usize, j);
            }
            i = before;
        }
    }
}

/// Each word without an unknown residue, and its first position. They are as long as BLAST's.
fn words(codes: &[Code], alphabet: Alphabet) -> impl Iterator<Item = (usize, u64)> {
    let len = if alphabet == Alphabet::Dna { 11 } else { 3 };
    let (ranks, _) = alphabet.word_letters();
    let (mut word, mut known) = (0u64, 0);
    codes.iter().enumerate().filter_map(move |(last, &code)| {
        let rank = ranks[usize::from(code)];
        word = (word << 5 | u64::from(rank.unwrap_or(0))) & ((1 << (5 * len)) - 1);
        known = if rank.is_some() { known + 1 } else { 0 };
        (known >= len).then(|| (last + 1 - len, word))
    })
}
