//! The word tables of a batch, and the seeds that they find in a chunk.

use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use ahash::{AHashMap, AHashSet};

use super::gates::{Gates, middle_row};
use super::reference;
use super::scan::WordScan;
use super::shape::{Classes, NOTHING, Shape, WordPicker, classes, comparable};
use super::table::WordTable;
use crate::chunk::Chunk;
use crate::prefilter::audit::Audit;
use crate::prefilter::candidate::{Candidate, Chosen, Seed};
use crate::prefilter::filter::Filter;
use crate::prefilter::layout::{Layout, Window};
use crate::prefilter::seed_filter::Scratch;
use crate::prefilter::seed_scores;
use crate::prefilter::thresholds::WordRules;
use crate::prefilter::word_lists::PADDING;
use crate::query::{Query, View};
use crate::results::{Counts, Gate};
use crate::sequence::{Alphabet, CODES, Code};
use crate::simd::Large;

/// What each further word hit of a pair is guessed to add to its score.
const SCORE_PER_HIT: i32 = 12;

/// In a pair that is aligned whole, two word hits are taken to be of one match if they are fewer
/// diagonals and rows apart than this.
const NEAR_IN_SHORT_PAIRS: [u64; 2] = [16, 128];

/// The same where the alignment follows the seeds, and so needs more of them.
const NEAR_IN_LONG_PAIRS: [u64; 2] = [1, 32];

/// For each shape, a view gets at most this many seeds in this many columns. This bounds a repeat.
const MOST_SEEDS: u32 = 64;
const COLUMNS_OF_MOST_SEEDS: usize = 256;

/// The queries of a batch that have the same rules for their words.
pub(in crate::prefilter) struct Words<'a> {
    rules: WordRules,
    classes: Classes,
    members: Vec<Gates<'a>>,
    views: Vec<PlacedView>,
    /// All views, each starting at a multiple of the padding and with padding around it.
    text: Large<Code>,
    /// For each [`PADDING`] places of the text, the index of their view.
    view_at: Vec<u32>,
    /// For the same places, the extra identities that their query's seeds need.
    extra_at: Vec<u8>,
    /// One for each shape. Workers that arrive together share the work of making them.
    tables: Vec<OnceLock<WordTable>>,
    claimed: AtomicUsize,
}

struct PlacedView {
    len: usize,
    member: usize,
    view: usize,
    start: usize,
}

/// A seed that passed, by the index of its view and of its window.
struct Passed {
    view: u32,
    window: u32,
    seed: Seed,
    /// The word hits of the pair from here to its next seed.
    hits: i32,
}

/// What the scans of all shapes remember together.
#[derive(Default)]
struct Notes {
    /// The view, window, middle row and diagonal of the seeds whose gapped alignments scored too little.
    failed: AHashSet<(u32, usize, usize, isize)>,
    /// By query and region, the gate that each pair with a seed got to, if a report shows the counts.
    furthest: AHashMap<(usize, usize), Gate>,
}

/// What a scan remembers of a view's last seed.
#[derive(Clone, Copy, Default)]
struct Last {
    /// Its places among the queries and among the subjects, and the end of its window there.
    places: [u32; 2],
    window_end: u32,
    /// Its index among those that passed.
    index: u32,
    /// The stretch of [`COLUMNS_OF_MOST_SEEDS`] that it is in, and the seeds in that so far.
    stretch: u32,
    seeds: u32,
    /// Whether the pair is aligned whole, so that only its first seed needs a score.
    is_short: bool,
}

impl Last {
    /// Whether a word hit at these places of the same window is taken to be of the same match.
    #[inline(always)]
    fn is_near(&self, places: [u32; 2]) -> bool {
        let [down, across] =
            [0, 1].map(|side| i64::from(places[side]) - i64::from(self.places[side]));
        let [diagonals, rows] =
            if self.is_short { NEAR_IN_SHORT_PAIRS } else { NEAR_IN_LONG_PAIRS };
        (across.abs_diff(down) < diagonals) & (down.unsigned_abs() < rows)
    }
}

impl Filter for Words<'_> {
    fn select(&self, chunk: &Chunk, layout: &Layout, _: &mut Scratch) -> Vec<Chosen> {
        let compared = layout.windows.chunk_by(|a, b| a.region == b.region).count() as u64;
        let mut notes = Notes::default();
        let candidates = self.candidates(chunk, layout, &mut notes).into_iter();
        let mut chosen: Vec<_> = candidates
            .map(|candidates| Chosen { candidates, counts: Counts([compared, 0, 0, 0]) })
            .collect();
        for (&(member, _), &gate) in &notes.furthest {
            chosen[member].counts.0[1..=gate as usize].iter_mut().for_each(|count| *count += 1);
        }
        chosen
    }

    fn audit(&self, views: Range<usize>, window: &[Code], effective_len: usize) -> Option<Audit> {
        Some(reference::audit(&self.members[0], views, &self.rules, window, effective_len))
    }
}

impl<'a> Words<'a> {
    pub fn new(rules: WordRules, queries: impl Iterator<Item = &'a Query>) -> Self {
        let members: Vec<_> = queries.map(|query| Gates::new(query, &rules)).collect();
        let classes = classes(rules.alphabet);
        let padded = |view: &View| (view.codes.len() + PADDING).next_multiple_of(PADDING);
        let len: usize = members.iter().flat_map(|member| &member.query.views).map(padded).sum();
        let mut text = Large::zeros(PADDING + len);
        text.fill(NOTHING);
        let compared: [Code; CODES] =
            std::array::from_fn(|code| comparable(rules.alphabet, &classes, code as Code));
        let mut views = Vec::new();
        let mut view_at = vec![0];
        for (member, &Gates { query, .. }) in members.iter().enumerate() {
            for (number, view) in query.views.iter().enumerate() {
                let start = view_at.len() * PADDING;
                for (cell, &code) in text[start..].iter_mut().zip(&view.codes) {
                    *cell = compared[usize::from(code) % CODES];
                }
                view_at.resize((start + padded(view)) / PADDING, views.len() as u32);
                views.push(PlacedView { len: view.codes.len(), member, view: number, start });
            }
        }
        let extra = |&view: &u32| members[views[view as usize].member].extra_identities;
        let extra_at = view_at.iter().map(extra).collect();
        let tables = rules.shapes.iter().map(|_| OnceLock::new()).collect();
        Self {
            rules,
            classes,
            members,
            views,
            text,
            view_at,
            extra_at,
            tables,
            claimed: AtomicUsize::new(0),
        }
    }

    fn table(&self, shape: usize) -> &WordTable {
        self.tables[shape].get_or_init(|| {
            let picker = WordPicker::new(self.rules.alphabet);
            let shape = Shape::new(self.rules.shapes[shape]);
            WordTable::new(self.text.len() / self.rules.stride, |add| {
                for &PlacedView { member, view, start, .. } in &self.views {
                    let Gates { query, word_strides, .. } = self.members[member];
                    picker.for_each(
                        &query.views[view].codes,
                        shape,
                        &self.rules,
                        word_strides,
                        |word, position| add(word, (start + position) as u32),
                    );
                }
            })
        })
    }

    /// Each query's candidates.
    fn candidates(&self, chunk: &Chunk, layout: &Layout, notes: &mut Notes) -> Vec<Vec<Candidate>> {
        let claims = std::iter::repeat_with(|| self.claimed.fetch_add(1, Ordering::Relaxed));
        claims
            .take_while(|&shape| shape < self.tables.len())
            .for_each(|shape| _ = self.table(shape));

        let mut passed = Vec::new();
        (0..self.tables.len())
            .for_each(|shape| self.scan(shape, chunk, layout, &mut passed, notes));
        passed.sort_unstable_by_key(|one| u64::from(one.view) << 32 | u64::from(one.window));

        let mut chosen: Vec<_> = self.members.iter().map(|_| Vec::new()).collect();
        for of_pair in passed.chunk_by(|a, b| (a.view, a.window) == (b.view, b.window)) {
            let PlacedView { member, view, .. } = self.views[of_pair[0].view as usize];
            let window = &layout.windows[of_pair[0].window as usize];
            let placed = |one: &Passed| Seed {
                diagonal: one.seed.diagonal + window.offset as isize,
                ..one.seed
            };
            chosen[member].push(Candidate {
                view,
                region: chunk.regions[window.region].read(window.reading),
                seeds: of_pair.iter().map(placed).collect(),
                estimate: of_pair.iter().map(|one| i32::from(one.seed.score)).max().unwrap_or(0)
                    + SCORE_PER_HIT * of_pair.iter().map(|one| one.hits).sum::<i32>().min(1 << 20),
            });
        }
        chosen
    }

    /// Adds to `passed` the seeds of one shape. A word hit that is near the last seed of its pair
    /// only counts towards that.
    fn scan(
        &self,
        shape: usize,
        chunk: &Chunk,
        layout: &Layout,
        passed: &mut Vec<Passed>,
        notes: &mut Notes,
    ) {
        let table = self.table(shape);
        let shape = Shape::new(self.rules.shapes[shape]);
        let mut lasts = vec![Last::default(); self.views.len()];
        let (view_at, text) = (&self.view_at[..], &self.text[..]);
        let mut take = |in_queries: &[u32], in_subjects: &[u32]| {
            for (&in_queries, &in_subjects) in in_queries.iter().zip(in_subjects) {
                let view = view_at[in_queries as usize / PADDING];
                let (last, places) = (&mut lasts[view as usize], [in_queries, in_subjects]);
                let has_passed = in_subjects < last.window_end;
                if has_passed {
                    passed[last.index as usize].hits += 1;
                    if last.is_near(places) {
                        continue;
                    }
                }
                let placed = &self.views[view as usize];
                let window = layout.window_at(in_subjects as usize);
                let Window { span, region, effective_len, .. } = &layout.windows[window];
                let row = in_queries as usize - placed.start;
                let column = in_subjects as usize - span.start;
                let mut seed = Seed { diagonal: column as isize - row as isize, row, score: 0 };
                let stretch = (column / COLUMNS_OF_MOST_SEEDS) as u32;
                let seeds = if has_passed && last.stretch == stretch { last.seeds } else { 0 };
                if seeds == MOST_SEEDS {
                    continue;
                }
                let gates @ Gates { query, thresholds, matrix, .. } = &self.members[placed.member];
                let mut reach = |gate: Gate| {
                    if query.plan.outputs.seed_counts && !has_passed {
                        let furthest =
                            notes.furthest.entry((placed.member, *region)).or_insert(gate);
                        *furthest = gate.max(*furthest);
                    }
                };
                if !(has_passed && last.is_short) {
                    let codes = layout.codes(window);
                    let own = &text[placed.start..][..placed.len];
                    seed.score = seed_scores::of_codes(matrix, own, codes, row, seed.diagonal);
                    if i32::from(seed.score) < thresholds.ungapped(*effective_len) {
                        reach(Gate::Ungapped);
                        continue;
                    }
                    if self.rules.alphabet == Alphabet::Dna {
                        let floor = thresholds.banded(*effective_len);
                        let place = (view, window, middle_row(seed), seed.diagonal);
                        if notes.failed.contains(&place)
                            || gates.around(placed.view, codes, seed, floor) < floor
                        {
                            notes.failed.insert(place);
                            reach(Gate::Band);
                            continue;
                        }
                    }
                }
                reach(Gate::Passed);
                let is_short = match has_passed {
                    true => last.is_short,
                    false => {
                        chunk.subject_len(&chunk.regions[*region])
                            <= query.route.longest_aligned_whole
                    }
                };
                *last = Last {
                    places,
                    window_end: span.end as u32,
                    index: passed.len() as u32,
                    stretch,
                    seeds: seeds + 1,
                    is_short,
                };
                passed.push(Passed { view, window: window as u32, seed, hits: 0 });
            }
        };
        self.members[0].query.plan.backend.run(WordScan {
            table,
            shape,
            classes: &self.classes,
            queries: &self.text,
            subjects: &layout.text,
            least_identities: self.rules.least_identities,
            extra_at: &self.extra_at,
            take: &mut take,
        });
    }
}
