//! The word tables of a batch, and the seeds that they find in a chunk.

use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use ahash::AHashMap;

use super::scan::{AROUND, BEFORE, Scan};
use super::shape::{Classes, Shape, WordPicker, classes};
use super::table::WordTable;
use crate::prefilter::audit::Audit;
use crate::prefilter::candidate::{Candidate, Seed};
use crate::prefilter::layout::{IndexedChunk, Layout};
use crate::prefilter::seed_scores;
use crate::prefilter::thresholds::{Next, Thresholds, WordRules};
use crate::prefilter::word_lists::PADDING;
use crate::query::{Query, View};
use crate::results::Gate;
use crate::scoring::Matrix;
use crate::sequence::{Alphabet, CODES, Code};
use crate::simd::Large;

/// Marks padding and unknown residues among the queries, so that they equal no code of a subject.
const NOTHING: Code = CODES as Code;

/// What each further word hit of a pair is guessed to add to its score.
const SCORE_PER_HIT: i32 = 12;

/// Two word hits are taken to be of one match within so many diagonals and rows.
const NEAR: [usize; 2] = [16, 128];

/// The queries of a batch that have the same rules for their words.
pub(in crate::prefilter) struct Words<'a> {
    pub rules: WordRules,
    classes: Classes,
    members: Vec<Member<'a>>,
    views: Vec<PlacedView<'a>>,
    /// All views, each starting at a multiple of the padding and with padding around it.
    text: Large<Code>,
    /// For each [`PADDING`] places of the text, the index of their view.
    view_at: Vec<u32>,
    /// One for each shape. Workers that arrive together share the work of making them.
    tables: Vec<OnceLock<WordTable>>,
    claimed: AtomicUsize,
}

struct Member<'a> {
    /// Its place in the batch.
    number: usize,
    query: &'a Query,
    thresholds: Thresholds,
}

struct PlacedView<'a> {
    matrix: &'a Matrix,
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

impl<'a> Words<'a> {
    /// Each query comes with its place in the batch.
    pub fn new(rules: WordRules, queries: impl Iterator<Item = (usize, &'a Query)>) -> Self {
        let member = |(number, query)| Member {
            number,
            query,
            thresholds: Thresholds::new(query, Next::AfterWords),
        };
        let members: Vec<_> = queries.map(member).collect();
        let classes = classes(rules.alphabet);
        let padded = |view: &View| (view.codes.len() + PADDING).next_multiple_of(PADDING);
        let len: usize = members.iter().flat_map(|member| &member.query.views).map(padded).sum();
        let mut text = Large::zeros(PADDING + len);
        text.fill(NOTHING);
        let mut views = Vec::new();
        let mut view_at = vec![0];
        for (member, &Member { query, .. }) in members.iter().enumerate() {
            for (number, view) in query.views.iter().enumerate() {
                let start = view_at.len() * PADDING;
                for (cell, &code) in text[start..].iter_mut().zip(&view.codes) {
                    *cell = comparable(rules.alphabet, &classes, code);
                }
                view_at.resize((start + padded(view)) / PADDING, views.len() as u32);
                views.push(PlacedView {
                    matrix: &query.plan.matrix,
                    len: view.codes.len(),
                    member,
                    view: number,
                    start,
                });
            }
        }
        let tables = rules.shapes.iter().map(|_| OnceLock::new()).collect();
        Self { rules, classes, members, views, text, view_at, tables, claimed: AtomicUsize::new(0) }
    }

    /// The residues of its queries.
    pub fn residues(&self) -> usize {
        self.members.iter().map(|member| member.query.len()).sum()
    }

    fn table(&self, shape: usize) -> &WordTable {
        self.tables[shape].get_or_init(|| {
            let picker = WordPicker::new(self.rules.alphabet);
            let shape = Shape::new(self.rules.shapes[shape]);
            WordTable::new(self.text.len(), |add| {
                for &PlacedView { member, view, start, .. } in &self.views {
                    let codes = &self.members[member].query.views[view].codes;
                    picker.for_each(codes, shape, &self.rules, |word, position| {
                        add(word, (start + position) as u32)
                    });
                }
            })
        })
    }

    /// The place in the batch of each query, and its candidates in a chunk.
    pub fn select(&self, indexed: &IndexedChunk) -> Vec<(usize, Vec<Candidate>)> {
        let claims = std::iter::repeat_with(|| self.claimed.fetch_add(1, Ordering::Relaxed));
        claims
            .take_while(|&shape| shape < self.tables.len())
            .for_each(|shape| _ = self.table(shape));

        let layout = indexed.layout(&self.members[0].query.plan);
        let mut passed = Vec::new();
        (0..self.tables.len()).for_each(|shape| self.scan(shape, layout, &mut passed));
        passed.sort_unstable_by_key(|one| u64::from(one.view) << 32 | u64::from(one.window));

        let mut chosen: Vec<_> =
            self.members.iter().map(|member| (member.number, Vec::new())).collect();
        for of_pair in passed.chunk_by(|a, b| (a.view, a.window) == (b.view, b.window)) {
            let PlacedView { member, view, .. } = self.views[of_pair[0].view as usize];
            let window = &layout.windows[of_pair[0].window as usize];
            let placed = |one: &Passed| Seed {
                diagonal: one.seed.diagonal + window.offset as isize,
                ..one.seed
            };
            chosen[member].1.push(Candidate {
                view,
                region: indexed.chunk.regions[window.region].read(window.reading),
                seeds: of_pair.iter().map(placed).collect(),
                estimate: of_pair.iter().map(|one| i32::from(one.seed.score)).max().unwrap_or(0)
                    + SCORE_PER_HIT * of_pair.iter().map(|one| one.hits).sum::<i32>().min(1 << 20),
            });
        }
        chosen
    }

    /// Adds to `passed` the seeds of one shape. A pair's first must score enough. Later ones are not
    /// scored, and are kept only if they are far from the one before, as those of another match are.
    fn scan(&self, shape: usize, layout: &Layout, passed: &mut Vec<Passed>) {
        let table = self.table(shape);
        let shape = Shape::new(self.rules.shapes[shape]);
        // For each view, its last window that passed, and the index of its last seed in `passed`.
        let mut last_passed = vec![(u32::MAX, 0); self.views.len()];
        let (view_at, text) = (&self.view_at[..], &self.text[..]);
        let mut take = |in_queries: &[u32], in_subjects: &[u32]| {
            for (&in_queries, &in_subjects) in in_queries.iter().zip(in_subjects) {
                let view = view_at[in_queries as usize / PADDING];
                let placed = &self.views[view as usize];
                let window = layout.window_at(in_subjects as usize);
                let row = in_queries as usize - placed.start;
                let diagonal = (in_subjects as usize - layout.windows[window].span.start) as isize
                    - row as isize;
                let last = &mut last_passed[view as usize];
                let mut score = 0;
                if last.0 == window as u32 {
                    let before = &mut passed[last.1 as usize];
                    before.hits += 1;
                    if before.seed.diagonal.abs_diff(diagonal) < NEAR[0]
                        && before.seed.row.abs_diff(row) < NEAR[1]
                    {
                        continue;
                    }
                } else {
                    let codes = &text[placed.start..][..placed.len];
                    score = seed_scores::of_codes(
                        placed.matrix,
                        codes,
                        layout.codes(window),
                        row,
                        diagonal,
                    );
                    let thresholds = &self.members[placed.member].thresholds;
                    if i32::from(score) < thresholds.ungapped(layout.windows[window].effective_len)
                    {
                        continue;
                    }
                }
                *last = (window as u32, passed.len() as u32);
                passed.push(Passed {
                    view,
                    window: window as u32,
                    seed: Seed { diagonal, row, score },
                    hits: 0,
                });
            }
        };
        self.members[0].query.plan.backend.run(Scan {
            table,
            shape,
            classes: &self.classes,
            queries: &self.text,
            subjects: &layout.text,
            least_identities: self.rules.least_identities,
            take: &mut take,
        });
    }
}

/// The code that a query's residue is compared as, when identities are counted.
fn comparable(alphabet: Alphabet, classes: &Classes, code: Code) -> Code {
    match classes[usize::from(code)] {
        0 => NOTHING | code,
        _ if alphabet == Alphabet::Dna => alphabet.canonical(code),
        _ => code,
    }
}

/// Every seed of one view with one window: the scalar reference of the scan.
pub(super) fn seeds(query: &Query, view: usize, rules: &WordRules, window: &[Code]) -> Vec<Seed> {
    let view = &query.views[view];
    let classes = classes(rules.alphabet);
    let picker = WordPicker::new(rules.alphabet);
    let is_identity = |row: usize, diagonal: isize| {
        let pair = view.codes.get(row).zip(window.get(row.wrapping_add_signed(diagonal)));
        pair.is_some_and(|(&own, &other)| comparable(rules.alphabet, &classes, own) == other)
    };
    let mut seeds = Vec::new();
    for shape in rules.shapes.iter().map(|&pattern| Shape::new(pattern)) {
        let mut columns = AHashMap::<_, Vec<_>>::new();
        (0..window.len())
            .for_each(|j| columns.entry(shape.word(&classes, &window[..=j])).or_default().push(j));
        picker.for_each(&view.codes, shape, rules, |word, row| {
            for &column in columns.get(&word).into_iter().flatten() {
                let diagonal = column as isize - row as isize;
                let around = row.saturating_sub(BEFORE)..row + AROUND - BEFORE;
                if around.filter(|&i| is_identity(i, diagonal)).count()
                    >= rules.least_identities as usize
                {
                    let score = seed_scores::score(view.profile(), window, row, diagonal);
                    seeds.push(Seed { diagonal, row, score });
                }
            }
        });
    }
    seeds
}

/// What the gates make of some views of a query with one window.
pub(in crate::prefilter) fn audit(
    query: &Query,
    views: Range<usize>,
    rules: &WordRules,
    window: &[Code],
    effective_len: usize,
) -> Audit {
    let seeds: Vec<_> = views.flat_map(|view| seeds(query, view, rules, window)).collect();
    let audit = Audit::of_seeds(Some(seeds.len()));
    let floor = Thresholds::new(query, Next::AfterWords).ungapped(effective_len);
    let best = seeds.iter().map(|seed| seed.score).max();
    best.map_or(audit, |best| audit.with_ungapped(best.into(), floor, Gate::Exact))
}
