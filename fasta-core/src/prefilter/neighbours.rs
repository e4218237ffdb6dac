//! BLAST's seeding (Altschul and others 1990, 1997): words that need only score well, two of them
//! close together on a diagonal, and an ungapped extension to a high-scoring pair.

use ahash::AHashMap;

use super::seed_scores::GROUP;
use crate::method::ktup::{QueryWord, QueryWords, WordCode};
use crate::method::runs::{self, Segment};
use crate::plan::BlastSettings;
use crate::scoring::Profile;
use crate::sequence::{Code, encode};

/// What makes a seed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rule {
    /// What a word must score against the query, if it is not the query's own.
    pub threshold: Option<i32>,
    /// The most that two hits may be apart. None if one is enough.
    pub window: Option<usize>,
}

impl Rule {
    pub fn new(settings: &BlastSettings) -> Self {
        Self { threshold: settings.word_threshold, window: settings.hit_window }
    }

    /// The neighbourhood of each of the query's `own` words.
    pub fn words(&self, own: &QueryWords, query: &Profile) -> QueryWords {
        let (code, Some(threshold)) = (&own.code, self.threshold) else {
            return QueryWords::of(own.code.clone(), own.words.clone());
        };
        // The standard letters are the first of a word code's, in the same order.
        let letters = encode(code.alphabet.standard());
        let best: Vec<_> = (0..query.len())
            .map(|i| letters.iter().map(|&letter| query.score(i, letter)).fold(i32::MIN, i32::max))
            .collect();
        let mut words = Vec::new();
        let mut prefixes = Vec::new();
        let mut longer = Vec::new();
        for &word in &own.words {
            let (start, end) = (word.position as usize, word.position as usize + code.ktup);
            prefixes.clear();
            prefixes.push((0, 0));
            for i in start..end {
                let needed = threshold - best[i + 1..end].iter().sum::<i32>();
                for (prefix, score) in
                    prefixes.drain(..).filter(|&(_, score)| score + best[i] >= needed)
                {
                    let grown = (0..).zip(&letters).map(|(rank, &letter)| {
                        (prefix * code.radix as u32 + rank, score + query.score(i, letter))
                    });
                    longer.extend(grown.filter(|&(_, score)| score >= needed));
                }
                std::mem::swap(&mut prefixes, &mut longer);
            }
            words.push(word);
            words.extend(
                prefixes
                    .iter()
                    .filter(|other| other.0 != word.word)
                    .map(|other| QueryWord { word: other.0, ..word }),
            );
        }
        QueryWords::of(code.clone(), words)
    }

    /// The seeds of one pair, as rows and diagonals: the scalar reference of [`WordTable::scan`].
    /// A hit that overlaps the last one on its diagonal is passed over.
    pub fn seeds(&self, words: &QueryWords, subject: &[Code]) -> Vec<(usize, isize)> {
        let mut last_hits = AHashMap::new();
        let mut seeds = Vec::new();
        words.for_each_hot_spot(subject, |word, j| {
            let i = word.position as usize;
            let diagonal = j as isize - word.position as isize;
            let distance = last_hits.get(&diagonal).map_or(usize::MAX, |last| j - last);
            if distance >= words.code.ktup {
                last_hits.insert(diagonal, j);
                seeds.extend(
                    self.window.is_none_or(|window| distance <= window).then_some((i, diagonal)),
                );
            }
        });
        seeds
    }
}

/// The best ungapped segment through the group of rows that has `row`, extended at each end until
/// its score has fallen by more than `x_drop`.
pub(crate) fn extend(
    query: &Profile,
    subject: &[Code],
    row: usize,
    diagonal: isize,
    x_drop: i32,
) -> Segment {
    let start = (row / GROUP * GROUP).max((-diagonal).max(0) as usize);
    let end = (row / GROUP * GROUP + GROUP)
        .min(query.len())
        .min(subject.len().wrapping_add_signed(-diagonal));
    runs::extend_x_drop(
        query,
        subject,
        Segment {
            query: start,
            subject: start.wrapping_add_signed(diagonal),
            len: end - start,
            score: 0,
        },
        x_drop,
    )
}

/// Word hits are copied in groups of this size, even if a word has fewer, to save a branch.
const HITS_PER_COPY: usize = 8;

/// The two-hit rule is applied each time that this many word hits have been listed.
const HITS_PER_FLUSH: usize = 2048;

/// The query positions of every word, and the last hit on each diagonal.
pub(crate) struct WordTable {
    code: WordCode,
    window: u32,
    /// Word `w` has `rows[starts[w]..starts[w + 1]]`.
    starts: Vec<u32>,
    rows: Vec<u16>,
    /// Hits as a column and a row, in 16 bits each.
    hits: Vec<u32>,
    /// Columns count on from `base`, which moves far ahead for each subject.
    last_hits: Vec<u32>,
    base: u32,
}

impl WordTable {
    /// For a query and subjects of fewer than 65,536 residues together.
    pub fn new(words: &QueryWords, window: Option<usize>) -> Self {
        let mut starts = vec![0; words.code.count() as usize + 2];
        words.words.iter().for_each(|word| starts[word.word as usize + 2] += 1);
        let most = starts.iter().copied().max().unwrap_or(0) as usize;
        (2..starts.len()).for_each(|word| starts[word] += starts[word - 1]);
        let mut rows = vec![0; words.words.len() + HITS_PER_COPY];
        for word in &words.words {
            let next = &mut starts[word.word as usize + 1];
            rows[*next as usize] = word.position as u16;
            *next += 1;
        }
        let window = window.map_or(u32::MAX, |window| window.min(u16::MAX.into()) as u32);
        Self {
            code: words.code.clone(),
            window,
            starts,
            rows,
            hits: vec![0; HITS_PER_FLUSH + most + HITS_PER_COPY],
            last_hits: vec![0; 1 << 16],
            base: 0,
        }
    }

    /// Calls `seed` with the row and column of each seed.
    pub fn scan(&mut self, subject: &[Code], mut seed: impl FnMut(usize, usize)) {
        if self.base > u32::MAX - (1 << 18) {
            self.last_hits.fill(0);
            self.base = 0;
        }
        self.base += 1 << 17;
        let Self { code, window, starts, rows, hits, last_hits, base } = self;
        let last_hits: &mut [u32; 1 << 16] = last_hits.first_chunk_mut().expect("its length");
        let base = *base;
        let window = *window;
        let ktup = code.ktup as u32;
        let mut select_seeds = |hits: &[u32]| {
            for hits in hits.chunks(64) {
                // Seeds are noted as bits, so that no store's address waits for a load.
                let mut seeds = 0u64;
                for &hit in hits {
                    let column = base + (hit >> 16);
                    let last =
                        &mut last_hits[usize::from(((hit >> 16) as u16).wrapping_sub(hit as u16))];
                    let distance = column - *last;
                    let is_apart = column - *last >= ktup;
                    *last = std::hint::select_unpredictable(is_apart, column, *last);
                    seeds = seeds << 1 | u64::from(is_apart & (distance <= window));
                }
                seeds = seeds.reverse_bits() >> (64 - hits.len());
                while seeds != 0 {
                    let hit = hits[seeds.trailing_zeros() as usize];
                    seed(usize::from(hit as u16), (hit >> 16) as usize);
                    seeds &= seeds - 1;
                }
            }
        };
        let mut listed = 0;
        // A place without a word has one more, which no row has.
        let mut words = vec![code.count() as u32; subject.len()];
        code.for_each(subject, |column, word| words[column] = word);
        let starts = &starts[..];
        let rows = &rows[..];
        let hits = &mut hits[..];
        for (column, word) in words.into_iter().enumerate() {
            let mut from = starts[word as usize] as usize;
            let end = starts[word as usize + 1] as usize;
            let mut to = listed;
            listed += end - from;
            loop {
                let rows: &[u16; HITS_PER_COPY] =
                    rows[from..].first_chunk().expect("room after the last");
                hits[to..to + HITS_PER_COPY]
                    .copy_from_slice(&rows.map(|row| u32::from(row) | (column as u32) << 16));
                (from, to) = (from + HITS_PER_COPY, to + HITS_PER_COPY);
                if from >= end {
                    break;
                }
            }
            if listed >= HITS_PER_FLUSH {
                select_seeds(&hits[..std::mem::take(&mut listed)]);
            }
        }
        select_seeds(&hits[..listed]);
    }
}
