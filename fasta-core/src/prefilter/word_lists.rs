//! Hot spots and runs from word lists, for DNA and for proteins at ktup 3: finds the
//! *seeds*, places where a run reaches a floor.
//!
//! The library text is indexed, not the query, so each query word meets a long list of places and the
//! inner loop has no branch. One 16-bit cell a diagonal holds the run's level plus its row, which
//! makes the loss of one a residue free: `cell = max(cell, row) + bonus`. A run that reaches the
//! floor is noted and starts again from nothing. So a level is always under the floor, and the
//! padding between subjects, which is longer, keeps each from its neighbours.

use std::ops::Range;

use ahash::AHashMap;

use crate::method::ktup::{QueryWord, WordCode};
use crate::sequence::Code;
use crate::simd::prefetch;

/// Padding before, between and after the subjects of a text. No floor is higher.
pub(crate) const PADDING: usize = 64;

/// The longest query that one scan takes, so that cells stay within 16 bits.
pub(crate) const MAX_ROWS: usize = 40_000;

/// The most residues in one indexed span, whose cells then fit the first-level cache.
pub(crate) const MAX_SPAN: usize = 16_384;

/// Words are looked up directly if there are at most this many, and else through a hash table.
const MAX_DIRECT: u64 = 1 << 14;

const U16_VALUES: usize = 1 << 16;

/// Where each word occurs in a span of the text.
pub(crate) struct WordLists {
    /// The indexed range in the text.
    span: Range<usize>,
    /// For long words, the number of each one's list.
    lists: Option<AHashMap<u32, u16>>,
    /// List `w` is `places[starts[w]..starts[w + 1]]`.
    starts: Vec<u16>,
    places: Vec<u16>,
}

impl WordLists {
    /// Indexes `text[span]`, which is shorter than 65,536.
    pub fn new(code: &WordCode, text: &[Code], span: Range<usize>) -> Self {
        let codes = &text[span.clone()];
        let mut lists = (code.count() > MAX_DIRECT).then(|| AHashMap::with_capacity(codes.len()));
        let count = if lists.is_some() { codes.len() } else { code.count() as usize };
        // Places without a word go to one more list, which is never read.
        let mut list_of = vec![count as u16; codes.len()];
        match &mut lists {
            None => code.for_each(codes, |place, word| list_of[place] = word as u16),
            Some(lists) => code.for_each(codes, |place, word| {
                let next = lists.len() as u16;
                list_of[place] = *lists.entry(word).or_insert(next);
            }),
        }
        let mut starts = vec![0u16; count + 3];
        for &list in &list_of {
            starts[usize::from(list) + 2] += 1;
        }
        for list in 2..starts.len() {
            starts[list] += starts[list - 1];
        }
        let mut places = vec![0; codes.len()];
        for (place, &list) in list_of.iter().enumerate() {
            let next = &mut starts[usize::from(list) + 1];
            places[usize::from(*next)] = place as u16;
            *next += 1;
        }
        Self { span, lists, starts, places }
    }

    #[inline(always)]
    pub(super) fn places(&self, word: u32) -> &[u16] {
        let list = match &self.lists {
            None => word as usize,
            Some(lists) => match lists.get(&word) {
                Some(&list) => list.into(),
                None => return &[],
            },
        };
        &self.places[self.starts[list].into()..self.starts[list + 1].into()]
    }
}

/// A worker's memory for scans.
pub(crate) struct Scanner {
    cells: Vec<u16>,
    found: Box<[u16; U16_VALUES]>,
}

impl Default for Scanner {
    fn default() -> Self {
        Self {
            cells: vec![0; MAX_ROWS + U16_VALUES],
            found: vec![0; U16_VALUES].try_into().expect("its length"),
        }
    }
}

impl Scanner {
    /// Calls `seeds` with a query position and, as offsets from a place in the text, the seeds
    /// that end in its word.
    #[inline(always)]
    pub fn scan(
        &mut self,
        words: &[QueryWord],
        floor: u16,
        index: &WordLists,
        mut seeds: impl FnMut(usize, usize, &[u16]),
    ) {
        let rows = words.last().map_or(0, |word| word.position as usize);
        self.cells[..rows + index.span.len()].fill(0);
        for (number, word) in words.iter().enumerate() {
            if let (None, Some(ahead)) = (&index.lists, words.get(number + 4)) {
                index.places(ahead.word).iter().step_by(32).take(3).for_each(prefetch);
            }
            let row = word.position as usize;
            let cells = self.cells[rows - row..].first_chunk_mut().expect("room for any place");
            let found = advance(
                cells,
                index.places(word.word),
                row as u32,
                word.bonus,
                floor,
                &mut self.found,
            );
            if found > 0 {
                seeds(row, index.span.start, &self.found[..found]);
            }
        }
    }
}

/// Adds one row's hot spots to their diagonals, and lists in `found` those that reach the floor.
#[inline(always)]
fn advance(
    cells: &mut [u16; U16_VALUES],
    places: &[u16],
    row: u32,
    bonus: u16,
    floor: u16,
    found: &mut [u16; U16_VALUES],
) -> usize {
    let bonus = u32::from(bonus);
    let limit = row + u32::from(floor);
    let mut count = 0;
    for &place in places {
        let cell = &mut cells[usize::from(place)];
        let level = u32::from(*cell).max(row) + bonus;
        *cell = std::hint::select_unpredictable(level < limit, level, row) as u16;
        found[count % U16_VALUES] = place;
        count += usize::from(level >= limit);
    }
    count
}

/// The seeds of one pair, as rows and diagonals: the scalar reference of the scan.
pub(crate) fn seeds(
    words: &crate::method::ktup::QueryWords,
    floor: u16,
    subject: &[Code],
) -> Vec<(usize, isize)> {
    let mut runs = AHashMap::<isize, (usize, usize)>::new();
    let mut seeds = Vec::new();
    words.for_each_hot_spot(subject, |word, j| {
        let i = word.position as usize;
        let (level, last) = runs.entry(j as isize - i as isize).or_default();
        *level = level.saturating_sub(i - *last) + usize::from(word.bonus);
        *last = i;
        if *level >= floor.into() {
            *level = 0;
            seeds.push((i, j as isize - i as isize));
        }
    });
    seeds
}
