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
use crate::simd::Lanes;

const U16: usize = 1 << 16;

/// A word's places are copied this many at a time, whether it has them or not.
const COPIED: usize = 8;

/// Runs are dealt into this many heaps, to find a floor for the ten best.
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

fn zeros<T: Copy + Default + std::fmt::Debug, const N: usize>() -> Box<[T; N]> {
    vec![T::default(); N].try_into().expect("its length")
}

/// The start and the end of a word's list of places.
type List = [u32; 2];

/// A run. The first number is its key: its highest level, above the complement of its first hot
/// spot's number, so that better runs have higher keys. The second is negative, and so under every
/// key. It has the query position of the last hot spot, above the one at which the level will have
/// fallen to zero.
type Open = [i32; 2];

/// The query's words, and the memory for scanning subjects with them.
pub(crate) struct RunScan<'a> {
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
    /// First come the runs in progress, by diagonal. Then, for each hot spot, comes the run that it
    /// closed on its diagonal, or one with a key of zero.
    runs: Box<[Open; 2 * U16]>,
}

impl<'a> RunScan<'a> {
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
            runs: zeros(),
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
    pub fn pair<V: Lanes<Cell = i32>>(&mut self, subject: &[Code]) -> Initial {
        if self.query.len() + subject.len() < U16 {
            let count = self.list_hot_spots(subject);
            let diagonals = self.query.len() + subject.len();
            if count < U16 - HEAPS && self.make_runs(count, diagonals) {
                return self.rescore_and_join::<V>(diagonals + count, subject);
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
                let [from, end] = list.map_or([0; 2], |list| list.map(|at| at as usize));
                if let Some(target) = hot_spots.get_mut(count..count + COPIED) {
                    let source: [u32; COPIED] = *places[from..].first_chunk().expect("padding");
                    target.copy_from_slice(&source.map(|i| i | (j as u32) << 16));
                    if end - from > COPIED {
                        list_many(&places[from..end], j, &mut hot_spots[count..]);
                    }
                }
                count += end - from;
            },
        );
        count
    }

    /// Fills `runs`, and tells whether all levels fit.
    #[inline(always)]
    fn make_runs(&mut self, count: usize, diagonals: usize) -> bool {
        let rows = self.query.len() as u32;
        let ktup = self.words.code.ktup as u32;
        let scores = &*self.scores;
        let (open, closed) = self.runs.split_at_mut(diagonals);
        open.fill([0; 2]);
        closed[count..][..HEAPS].fill([0; 2]);
        let mut all_reaches = 0;
        let mut first_key = 1 << 16;
        for (&hot_spot, closed) in self.hot_spots[..count].iter().zip(closed) {
            first_key -= 1;
            let i = hot_spot & 0xffff;
            let open = &mut open[((hot_spot >> 16) + rows - i) as usize];
            let [key, end] = *open;
            let carried = (end as u32 & 0xffff).saturating_sub(i);
            *closed = [select_unpredictable(carried == 0, key, 0), end];
            let key = select_unpredictable(carried == 0, first_key, key);
            let level = carried + u32::from(scores[i as usize]);
            let reach = i + ktup + level;
            *open =
                [key.max((level << 16) as i32 | key & 0xffff), (1 << 31 | i << 16 | reach) as i32];
            all_reaches |= reach;
        }
        (all_reaches as usize) < U16 / 2
    }

    /// The ten best of the first `count` runs, best first, as keys above their indices. Zeros follow
    /// if there are fewer.
    #[inline(always)]
    fn best_runs<V: Lanes<Cell = i32>>(&self, count: usize) -> [i64; KEPT] {
        let (rounds, _) = self.runs[..count.next_multiple_of(HEAPS)].as_chunks::<HEAPS>();
        let mut both = [0; 2 * HEAPS];
        for (number, tops) in both.chunks_exact_mut(V::LANES).enumerate() {
            let mut top = V::splat(0);
            for round in rounds {
                top = top.max(V::load(&round.as_flattened()[number * V::LANES..]));
            }
            top.store(tops);
        }
        let tops: [i32; HEAPS] = std::array::from_fn(|heap| both[2 * heap]);
        // The tenth best of the heaps' tops is a floor for the ten best runs.
        let mut better = [0; HEAPS];
        for other in tops {
            for heap in 0..HEAPS {
                better[heap] += i32::from(other > tops[heap]);
            }
        }
        let mut floor = i32::MAX;
        for heap in 0..HEAPS {
            floor = floor.min(if better[heap] < KEPT as i32 { tops[heap] } else { i32::MAX });
        }
        let floor = floor.max(1);
        let mut best = [0; KEPT];
        let too_low = V::splat(floor - 1);
        for (number, runs) in rounds.as_flattened().chunks_exact(V::LANES).enumerate() {
            let cells = runs.as_flattened();
            if V::load(cells).max(V::load(&cells[V::LANES..])).any_greater(too_low) {
                let mut reaching = 0u32;
                for (lane, run) in runs.iter().enumerate() {
                    reaching |= u32::from(run[0] >= floor) << lane;
                }
                while reaching != 0 {
                    let lane = reaching.trailing_zeros() as usize % V::LANES;
                    let mut carried =
                        i64::from(runs[lane][0]) << 32 | (number * V::LANES + lane) as i64;
                    for kept in &mut best {
                        (*kept, carried) = (carried.max(*kept), carried.min(*kept));
                    }
                    reaching &= reaching - 1;
                }
            }
        }
        best
    }

    #[inline(always)]
    fn rescore_and_join<V: Lanes<Cell = i32>>(&self, count: usize, subject: &[Code]) -> Initial {
        let best = self.best_runs::<V>(count);
        let mut segments = [Segment::default(); KEPT];
        let segments = &mut segments[..best.iter().filter(|&&run| run > 0).count()];
        for (segment, run) in segments.iter_mut().zip(best) {
            let hot_spot = self.hot_spots[!(run >> 32) as usize % U16] as usize;
            let last = (self.runs[run as usize % (2 * U16)][1] >> 16 & 0x7fff) as usize;
            let len = last + self.words.code.ktup - hot_spot % U16;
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

/// Lists the hot spots of a word that the query has often.
#[inline(never)]
fn list_many(rows: &[u32], column: usize, hot_spots: &mut [u32]) {
    hot_spots.iter_mut().zip(rows).for_each(|(hot_spot, i)| *hot_spot = i | (column as u32) << 16);
}
