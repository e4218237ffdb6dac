//! The ktup hash, the ten best runs and the join of one pair, without a branch for each hot spot.
//!
//! The scalar reference is [`runs::ten_best`] with [`join::heaviest_chain`]. A pair whose hot spots
//! or levels do not fit 16 bits goes to that instead.

use std::cmp::Reverse;
use std::hint::select_unpredictable;

use ahash::AHashMap;

use crate::method::join;
use crate::method::ktup::QueryWords;
use crate::method::runs::{self, KEPT, Segment};
use crate::scoring::Profile;
use crate::sequence::Code;

const U16: usize = 1 << 16;

/// A word's places are copied so many at a time, whether it has them or not.
const COPIED: usize = 8;

/// Runs are dealt into so many heaps, to find a floor for the ten best.
const HEAPS: usize = 32;

/// Words are looked up directly if there are at most this many, and else through a hash table.
const MAX_DIRECT: u64 = 1 << 16;

/// What the first three stages make of a pair.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Initial {
    pub init1: i32,
    pub initn: i32,
    /// The diagonal of `init1`, if the pair has a hot spot.
    pub diagonal: Option<isize>,
}

impl Initial {
    /// By the scalar stages.
    pub fn of(query: &Profile, words: &QueryWords, subject: &[Code], penalty: i32) -> Self {
        let runs = runs::ten_best(query, words, subject);
        Self {
            init1: runs.first().map_or(0, |run| run.segment.score),
            initn: join::heaviest_chain(&runs, penalty).score,
            diagonal: runs.first().map(|run| run.segment.diagonal()),
        }
    }
}

fn zeros<T: Copy + Default + std::fmt::Debug>() -> Box<[T; U16]> {
    vec![T::default(); U16].try_into().expect("its length")
}

/// The start and the end of a word's list of places.
type List = [u32; 2];

/// The query's words, and the memory for scanning subjects with them.
pub(crate) struct Scan<'a> {
    query: &'a Profile,
    words: &'a QueryWords,
    penalty: i32,
    fall: i32,
    direct: Vec<List>,
    hashed: AHashMap<u32, List>,
    /// Query positions, by word and then in rising order.
    places: Vec<u32>,
    /// The score of a hot spot at each query position.
    scores: Box<[u16; U16]>,
    /// Each is its subject position above its query position.
    hot_spots: Box<[u32; U16]>,
    /// For each diagonal, the reach and the key of its run in progress.
    diagonals: Box<[[u32; 2]; U16]>,
    /// By a run's first hot spot, its key: its highest level, above the complement of that hot
    /// spot's number. So better runs have higher keys. Other hot spots have zero.
    keys: Box<[u32; U16]>,
    /// By a run's first hot spot, the query position of its last.
    lasts: Box<[u16; U16]>,
}

impl<'a> Scan<'a> {
    pub fn new(query: &'a Profile, words: &'a QueryWords, penalty: i32) -> Self {
        let is_direct = words.code.count() <= MAX_DIRECT;
        let mut scan = Self {
            query,
            words,
            penalty,
            fall: words.code.worst_mismatch(query),
            direct: vec![[0; 2]; if is_direct { words.code.count() as usize } else { 0 }],
            hashed: AHashMap::new(),
            places: Vec::new(),
            scores: zeros(),
            hot_spots: zeros(),
            diagonals: zeros(),
            keys: zeros(),
            lasts: zeros(),
        };
        let mut sorted = words.words.clone();
        sorted.sort_by_key(|word| word.word);
        for same in sorted.chunk_by(|a, b| a.word == b.word) {
            let list = [scan.places.len(), scan.places.len() + same.len()].map(|at| at as u32);
            if is_direct {
                scan.direct[same[0].word as usize] = list;
            } else {
                scan.hashed.insert(same[0].word, list);
            }
            for &word in same {
                scan.places.push(word.position);
                scan.scores[word.position as usize % U16] = words.code.score(query, word) as u16;
            }
        }
        scan.places.extend([0; COPIED]);
        scan
    }

    #[inline(always)]
    pub fn pair(&mut self, subject: &[Code]) -> Initial {
        if self.query.len() + subject.len() < U16 {
            let count = self.list_hot_spots(subject);
            if count < U16 - HEAPS && self.make_runs(count, subject.len()) {
                return self.rescore_and_join(count, subject);
            }
        }
        Initial::of(self.query, self.words, subject, self.penalty)
    }

    /// Gives the number of hot spots. If that is near 65,536 or more, the list is not valid.
    #[inline(always)]
    fn list_hot_spots(&mut self, subject: &[Code]) -> usize {
        let (direct, places) = (&self.direct[..], &self.places[..]);
        let hashed = &self.hashed;
        let hot_spots = &mut *self.hot_spots;
        let mut count = 0;
        self.words.code.for_each(
            subject,
            #[inline(always)]
            |j, word| {
                let list = direct.get(word as usize).or_else(|| hashed.get(&word));
                let [mut from, end] = list.map_or([0; 2], |list| list.map(|at| at as usize));
                let mut to = count;
                count += end - from;
                while let Some(target) = hot_spots.get_mut(to..to + COPIED) {
                    let source: [u32; COPIED] = *places[from..].first_chunk().expect("padding");
                    target.copy_from_slice(&source.map(|i| i | (j as u32) << 16));
                    from += COPIED;
                    to += COPIED;
                    if from >= end {
                        break;
                    }
                }
            },
        );
        count
    }

    /// Fills `keys` and `lasts`, and tells whether all levels fit.
    #[inline(always)]
    fn make_runs(&mut self, count: usize, subject_len: usize) -> bool {
        let rows = self.query.len() as u32;
        let ktup = self.words.code.ktup as u32;
        let (diagonals, scores) = (&mut *self.diagonals, &*self.scores);
        let (keys, lasts) = (&mut *self.keys, &mut *self.lasts);
        diagonals[..rows as usize + subject_len].fill([0; 2]);
        keys[..count.next_multiple_of(HEAPS)].fill(0);
        let mut all_levels = 0;
        for (number, &hot_spot) in self.hot_spots[..count].iter().enumerate() {
            let i = hot_spot & 0xffff;
            let open = &mut diagonals[((hot_spot >> 16) + rows - i) as usize % U16];
            let [reach, key] = *open;
            let key = select_unpredictable(reach <= i, 0xffff ^ number as u32, key);
            let level = reach.saturating_sub(i) + u32::from(scores[i as usize]);
            let key = key.max(level << 16 | key & 0xffff);
            *open = [i + ktup + level, key];
            keys[!key as usize % U16] = key;
            lasts[!key as usize % U16] = i as u16;
            all_levels |= level;
        }
        (all_levels as usize) < U16
    }

    /// The keys of the ten best runs, best first, and zeros if there are fewer.
    #[inline(always)]
    fn best_keys(&self, count: usize) -> [u32; KEPT] {
        let (rounds, _) = self.keys[..count.next_multiple_of(HEAPS)].as_chunks::<HEAPS>();
        let mut tops = [0; HEAPS];
        for round in rounds {
            for heap in 0..HEAPS {
                tops[heap] = tops[heap].max(round[heap]);
            }
        }
        // The ten best runs are all in the ten heaps with the best tops.
        let mut ranked = [(0, 0); HEAPS + 1];
        for (heap, &top) in tops.iter().enumerate() {
            let rank: u32 = tops.iter().map(|&other| u32::from(other > top)).sum();
            ranked[rank as usize] = (top, heap);
        }
        let mut best: [u32; KEPT] = std::array::from_fn(|rank| ranked[rank].0);
        for &(top, heap) in ranked[..KEPT].iter().take_while(|(top, _)| *top > 0) {
            for round in rounds {
                let key = round[heap % HEAPS];
                if select_unpredictable(key == top, 0, key) > best[KEPT - 1] {
                    let mut carried = key;
                    for kept in &mut best {
                        (*kept, carried) = (carried.max(*kept), carried.min(*kept));
                    }
                }
            }
        }
        best
    }

    #[inline(always)]
    fn rescore_and_join(&self, count: usize, subject: &[Code]) -> Initial {
        let keys = self.best_keys(count);
        let mut segments = [Segment::default(); KEPT];
        let segments = &mut segments[..keys.iter().filter(|&&key| key > 0).count()];
        for (segment, key) in segments.iter_mut().zip(keys) {
            let first = !key as usize % U16;
            let hot_spot = self.hot_spots[first] as usize;
            let len = usize::from(self.lasts[first]) + self.words.code.ktup - hot_spot % U16;
            let run = Segment { query: hot_spot % U16, subject: hot_spot / U16, len, score: 0 };
            *segment = runs::trim_and_extend(self.query, subject, run, self.fall);
        }
        let best = segments.iter().min_by_key(|segment| Reverse(segment.score)).copied();
        Initial {
            init1: best.map_or(0, |segment| segment.score),
            initn: join::heaviest_score(segments, self.penalty),
            diagonal: best.map(|segment| segment.diagonal()),
        }
    }
}
