//! A chunk as the scans read it: encoded, cut into windows, padded and indexed.

use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::planes::Slices;
use super::word_lists::{MAX_SPAN, PADDING, WordLists};
use crate::align::lane_set::LaneSet;
use crate::chunk::Chunk;
use crate::method::ktup::WordCode;
use crate::options::Kind;
use crate::plan::{Plan, Tier};
use crate::query::{LENGTH_CLASSES, length_class};
use crate::sequence::translate::Reading;
use crate::sequence::{Code, PAD, code, windows};
use crate::simd::{Backend, Kernel, Vectors};

/// A longer protein is cut into windows that start this far apart, and overlap. A region of DNA is
/// always one window.
const PROTEIN_STEP: usize = 4096;
const PROTEIN_OVERLAP: usize = 192;

/// Places in the text for each entry of [`Layout::window_at`]: fewer than the padding.
const GRAIN: usize = 32;

/// The windows of a region of `len` residues.
pub(super) fn windows_of(len: usize) -> impl Iterator<Item = Range<usize>> {
    windows(len, PROTEIN_STEP, PROTEIN_OVERLAP)
}

/// A chunk with its layouts. The first worker that needs one makes it.
pub(crate) struct IndexedChunk {
    pub chunk: Chunk,
    /// Untranslated and translated, and for each the subjects of each tier.
    layouts: [OnceLock<Vec<(Tier, Layout)>>; 2],
}

impl IndexedChunk {
    pub fn new(chunk: Chunk) -> Self {
        Self { chunk, layouts: Default::default() }
    }

    /// One for each tier that has subjects.
    pub(super) fn layouts(&self, plan: &Plan) -> &[(Tier, Layout)] {
        self.layouts[usize::from(plan.kind.translates()[1])].get_or_init(|| {
            let chunk = &self.chunk;
            let of_tier = |tier| {
                let is_in_tier = |&number: &usize| {
                    plan.length_tier(chunk.compared_len(&chunk.regions[number], plan)) == tier
                };
                let regions: Vec<_> = (0..chunk.regions.len()).filter(is_in_tier).collect();
                (!regions.is_empty()).then(|| (tier, Layout::new(chunk, &regions, plan)))
            };
            Tier::ALL.into_iter().filter_map(of_tier).collect()
        })
    }
}

/// What the gates pass or drop as one.
pub(super) struct Window {
    /// The index of its region in the chunk.
    pub region: usize,
    pub reading: Reading,
    /// Its first position in the region, as that is read.
    pub offset: usize,
    /// The length that sets its thresholds.
    pub effective_len: usize,
    /// Its place in the text.
    pub span: Range<usize>,
}

pub(super) struct Layout {
    pub text: Vec<Code>,
    pub windows: Vec<Window>,
    window_at: Vec<u32>,
    /// The class of each of those windows' effective lengths.
    length_class_at: Vec<u8>,
    /// One effective length of each class that a window has.
    lengths: [Option<usize>; LENGTH_CLASSES],
    /// Stretches of the text, each of whole windows, that have word lists of their own.
    spans: Vec<Range<usize>>,
    /// By ktup.
    indices: [OnceLock<Index>; 17],
    lanes: OnceLock<LaneSet>,
    slices: OnceLock<Slices>,
}

/// The word lists of each span. Workers that arrive together share the work of making them.
struct Index {
    lists: Vec<OnceLock<WordLists>>,
    claimed: AtomicUsize,
}

impl Layout {
    /// Of the `regions` with these indices.
    fn new(chunk: &Chunk, regions: &[usize], plan: &Plan) -> Self {
        let readings = &plan.readings[1];
        let padded: usize =
            regions.iter().map(|&number| chunk.regions[number].len() + PADDING).sum();
        let room = padded * readings.len().div_ceil(3) * 9 / 8;
        let mut layout = Self {
            text: Vec::with_capacity(room),
            windows: Vec::with_capacity(regions.len() * readings.len()),
            window_at: Vec::with_capacity(room / GRAIN),
            length_class_at: Vec::with_capacity(room / GRAIN),
            lengths: [None; LENGTH_CLASSES],
            spans: Vec::new(),
            indices: Default::default(),
            lanes: OnceLock::new(),
            slices: OnceLock::new(),
        };
        layout.text.resize(PADDING, PAD);
        for &number in regions {
            readings.iter().for_each(|&reading| layout.add(chunk, number, reading, plan));
        }
        plan.backend.run(Encoding { text: &mut layout.text, is_dna: plan.kind == Kind::Dna });
        layout
    }

    /// Appends the windows of one region in one reading, as letters.
    fn add(&mut self, chunk: &Chunk, number: usize, reading: Reading, plan: &Plan) {
        let region = chunk.regions[number].read(reading);
        let text = &mut self.text;
        let start = text.len();
        chunk.append_letters(&region, plan, text);
        // Most regions are one window, which is then in its place already.
        let len = text.len() - start;
        let codes =
            if len > PROTEIN_STEP + PROTEIN_OVERLAP { text.split_off(start) } else { Vec::new() };
        for range in windows_of(len) {
            text.extend(codes.get(range.clone()).unwrap_or_default());
            let span = text.len() - range.len()..text.len();
            text.resize(span.end + PADDING, PAD);
            self.window_at.resize(text.len() / GRAIN, self.windows.len() as u32);
            match self.spans.last_mut() {
                Some(last) if span.end - last.start <= MAX_SPAN => last.end = span.end,
                _ => self.spans.push(span.clone()),
            }
            let effective_len = chunk.effective_len(&region, range.len(), plan);
            let class = length_class(effective_len);
            self.length_class_at.resize(self.window_at.len(), class);
            self.lengths[usize::from(class)] = Some(effective_len);
            self.windows.push(Window {
                region: number,
                reading,
                offset: range.start,
                effective_len,
                span,
            });
        }
    }

    /// The window that holds `place`, or ends less than 32 places before it.
    pub fn window_at(&self, place: usize) -> usize {
        self.window_at[place / GRAIN] as usize
    }

    /// The class of that window's effective length.
    #[inline(always)]
    pub fn length_class_at(&self, place: usize) -> u8 {
        self.length_class_at[place / GRAIN]
    }

    /// One effective length of each class that a window has.
    pub fn lengths(&self) -> impl Iterator<Item = usize> {
        self.lengths.iter().flatten().copied()
    }

    pub fn codes(&self, window: usize) -> &[Code] {
        &self.text[self.windows[window].span.clone()]
    }

    pub fn all_codes(&self) -> Vec<&[Code]> {
        (0..self.windows.len()).map(|window| self.codes(window)).collect()
    }

    pub fn word_lists<'a>(&'a self, code: &'a WordCode) -> impl Iterator<Item = &'a WordLists> {
        let Index { lists, claimed } = self.indices[code.ktup].get_or_init(|| Index {
            lists: self.spans.iter().map(|_| OnceLock::new()).collect(),
            claimed: AtomicUsize::new(0),
        });
        let get = move |span: usize| {
            lists[span].get_or_init(|| WordLists::new(code, &self.text, self.spans[span].clone()))
        };
        let claims = std::iter::repeat_with(|| claimed.fetch_add(1, Ordering::Relaxed));
        claims.take_while(|&span| span < lists.len()).for_each(|span| _ = get(span));
        (0..lists.len()).map(get)
    }

    pub fn slices(&self, backend: Backend) -> &Slices {
        self.slices.get_or_init(|| Slices::new(backend, &self.text))
    }

    /// The windows side by side.
    pub fn lanes(&self, backend: Backend) -> &LaneSet {
        self.lanes.get_or_init(|| LaneSet::all(backend, &self.all_codes()))
    }
}

/// Turns letters into codes, and leaves the padding as it is. One pass over the whole text is much
/// faster than one for each window.
struct Encoding<'a> {
    text: &'a mut [u8],
    is_dna: bool,
}

impl Kernel for Encoding<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Vectors>(self) {
        // Identities are counted by comparing codes, so RNA must look like DNA.
        let of_u = code(if self.is_dna { b'T' } else { b'U' });
        for letter in self.text {
            *letter = if code(*letter) == code(b'U') { of_u } else { code(*letter) };
        }
    }
}
