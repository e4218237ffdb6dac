//! Stage 1: words of length ktup. A subject word that the query has too is a hot spot.

use std::sync::OnceLock;

use ahash::AHashMap;

use crate::scoring::Profile;
use crate::sequence::{Alphabet, CODES, Code, Composition};

/// Numbers the words of one length and alphabet.
#[derive(Clone, Debug)]
pub(crate) struct WordCode {
    pub alphabet: Alphabet,
    pub ktup: usize,
    ranks: [Option<u8>; CODES],
    /// The residue that each rank stands for.
    letters: [Code; CODES],
    pub radix: u64,
}

impl WordCode {
    pub fn new(alphabet: Alphabet, ktup: usize) -> Self {
        let (ranks, radix) = alphabet.word_letters();
        let mut letters = [0; CODES];
        for (code, rank) in ranks.iter().enumerate() {
            if let Some(rank) = rank {
                letters[usize::from(*rank)] = alphabet.canonical(code as Code);
            }
        }
        Self { alphabet, ktup, ranks, letters, radix: radix as u64 }
    }

    /// The score of a hot spot of this word, which is at least one.
    pub fn score(&self, query: &Profile, word: QueryWord) -> usize {
        let radix = self.radix as u32;
        let mut digits = word.word;
        let mut score = 0;
        for i in (word.position as usize..word.position as usize + self.ktup).rev() {
            score += query.score(i, self.letters[(digits % radix) as usize]);
            digits /= radix;
        }
        score.max(1) as usize
    }

    /// What the worst pair of a query position and a letter of a word costs, which is at least one.
    pub fn worst_mismatch(&self, query: &Profile) -> i32 {
        let letters = &self.letters[..self.radix as usize];
        let scores = query.rows.iter().flat_map(|row| letters.iter().map(|&c| row[usize::from(c)]));
        scores.fold(1, |worst, score| worst.max(-i32::from(score)))
    }

    /// How many words there are.
    pub fn count(&self) -> u64 {
        self.radix.pow(self.ktup as u32)
    }

    /// Calls `visit` with the position and number of each word that has no unknown residue.
    #[inline(always)]
    pub fn for_each(&self, codes: &[Code], mut visit: impl FnMut(usize, u32)) {
        let rank = |code: Code| self.ranks[usize::from(code) % CODES].map(u64::from);
        if self.ktup == 2 {
            for (position, pair) in codes.windows(2).enumerate() {
                if let (Some(a), Some(b)) = (rank(pair[0]), rank(pair[1])) {
                    visit(position, (a * self.radix + b) as u32);
                }
            }
            return;
        }
        if self.ktup == 3 {
            for (position, three) in codes.windows(3).enumerate() {
                if let (Some(a), Some(b), Some(c)) =
                    (rank(three[0]), rank(three[1]), rank(three[2]))
                {
                    visit(position, ((a * self.radix + b) * self.radix + c) as u32);
                }
            }
            return;
        }
        let first_place = self.count() / self.radix;
        let (mut word, mut held) = (0, 0);
        for (last, &code) in codes.iter().enumerate() {
            let Some(next) = rank(code) else {
                (word, held) = (0, 0);
                continue;
            };
            word = word * self.radix + next;
            held += 1;
            if held >= self.ktup {
                let position = last + 1 - self.ktup;
                visit(position, word as u32);
                word -= rank(codes[position]).unwrap_or(0) * first_place;
            }
        }
    }
}

/// A word of the query.
#[derive(Clone, Copy, Debug)]
pub(crate) struct QueryWord {
    pub position: u32,
    pub word: u32,
    /// What a hot spot of this word adds to a run in the prefilter's word lists. The ten best runs
    /// use the matrix instead.
    pub bonus: u16,
}

/// The query's words in order of position, and the hash table from word to places.
pub(crate) struct QueryWords {
    pub code: WordCode,
    pub words: Vec<QueryWord>,
    table: OnceLock<AHashMap<u32, Vec<QueryWord>>>,
}

/// A word's bonus for each nat of surprise at finding it.
pub(super) const BONUS_PER_NAT: f64 = 4.0;

impl QueryWords {
    pub fn new(code: WordCode, query: &[Code]) -> Self {
        // Rare words count for more. No residue counts as rarer than tryptophan.
        let background = Composition::background(code.alphabet).0;
        let nats: [f64; CODES] = std::array::from_fn(|c| {
            let share = background[usize::from(code.alphabet.canonical(c as Code))];
            -libm::log(f64::from(share).max(0.011))
        });
        let mut words = Vec::with_capacity(query.len());
        code.for_each(query, |position, word| {
            let letters = &query[position..position + code.ktup];
            let surprise: f64 = letters.iter().map(|&c| nats[usize::from(c)]).sum();
            let bonus = (BONUS_PER_NAT * surprise).round() as u16;
            words.push(QueryWord { position: position as u32, word, bonus });
        });
        Self::of(code, words)
    }

    pub fn of(code: WordCode, words: Vec<QueryWord>) -> Self {
        Self { code, words, table: OnceLock::new() }
    }

    /// Calls `visit` with the query word and subject position of each hot spot, in subject order.
    pub fn for_each_hot_spot(&self, subject: &[Code], mut visit: impl FnMut(QueryWord, usize)) {
        let table = self.table.get_or_init(|| {
            let mut table = AHashMap::<_, Vec<_>>::new();
            self.words.iter().for_each(|word| table.entry(word.word).or_default().push(*word));
            table
        });
        self.code.for_each(subject, |j, word| {
            table.get(&word).into_iter().flatten().for_each(|&word| visit(word, j));
        });
    }
}
