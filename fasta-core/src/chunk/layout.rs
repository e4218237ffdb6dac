//! A part's residues as the gates read them: encoded, cut into pieces and padded.

use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::Part;
use crate::align::lane_set::LaneSet;
use crate::method::ktup::WordCode;
use crate::prefilter::planes::Slices;
use crate::prefilter::word_lists::{CHUNK, PADDING, WordLists};
use crate::query::Setup;
use crate::sequence::translate::Reading;
use crate::sequence::{Code, PAD, windows};
use crate::simd::Backend;

/// A longer target is cut into pieces that start this far apart, and overlap.
pub(crate) const PIECE_STEP: usize = 4096;
pub(crate) const PIECE_OVERLAP: usize = 192;

/// Places in the text for each entry of [`Layout::piece_at`]: fewer than the padding.
const GRAIN: usize = 32;

pub(crate) struct Piece {
    pub target: usize,
    pub reading: Reading,
    /// The length that sets its floors.
    pub weight: usize,
    /// Its place in the text.
    pub span: Range<usize>,
}

pub(crate) struct Layout {
    pub text: Vec<Code>,
    pub pieces: Vec<Piece>,
    piece_at: Vec<u32>,
    /// Runs of whole pieces that are scanned together.
    chunks: Vec<Range<usize>>,
    /// By ktup.
    indices: [OnceLock<Index>; 17],
    lanes: OnceLock<LaneSet>,
    slices: OnceLock<Slices>,
}

/// The word lists of each chunk. Workers that arrive together share the work of making them.
struct Index {
    lists: Vec<OnceLock<WordLists>>,
    claimed: AtomicUsize,
}

impl Layout {
    pub fn new(part: &Part, setup: &Setup) -> Self {
        let readings = &setup.readings[1];
        let mut text = Vec::with_capacity(
            (part.residues + PADDING * part.targets.len()) * readings.len().div_ceil(3) * 9 / 8,
        );
        text.resize(PADDING, PAD);
        let (mut pieces, mut piece_at, mut chunks) =
            (Vec::new(), Vec::new(), Vec::<Range<usize>>::new());

        for ((target, region), &reading) in part
            .targets
            .iter()
            .enumerate()
            .flat_map(|target| readings.iter().map(move |reading| (target, reading)))
        {
            let (region, start) = (region.read(reading), text.len());
            part.encode(&region, setup, &mut text);
            // Most targets are one piece, which is then in its place already.
            let len = text.len() - start;
            let codes =
                if len > PIECE_STEP + PIECE_OVERLAP { text.split_off(start) } else { Vec::new() };
            for range in windows(len, PIECE_STEP, PIECE_OVERLAP) {
                text.extend(codes.get(range.clone()).unwrap_or_default());
                let (span, weight) =
                    (text.len() - range.len()..text.len(), part.weight(&region, range.len()));
                text.resize(span.end + PADDING, PAD);
                piece_at.resize(text.len() / GRAIN, pieces.len() as u32);
                match chunks.last_mut() {
                    Some(chunk) if span.end - chunk.start <= CHUNK => chunk.end = span.end,
                    _ => chunks.push(span.clone()),
                }
                pieces.push(Piece { target, reading, weight, span });
            }
        }
        Self {
            text,
            pieces,
            piece_at,
            chunks,
            indices: Default::default(),
            lanes: OnceLock::new(),
            slices: OnceLock::new(),
        }
    }

    /// The piece that holds `place`, or ends less than 32 places before it.
    pub fn piece_at(&self, place: usize) -> usize {
        self.piece_at[place / GRAIN] as usize
    }

    pub fn codes(&self, piece: usize) -> &[Code] {
        &self.text[self.pieces[piece].span.clone()]
    }

    pub fn word_lists<'a>(&'a self, code: &'a WordCode) -> impl Iterator<Item = &'a WordLists> {
        let Index { lists, claimed } = self.indices[code.ktup].get_or_init(|| Index {
            lists: self.chunks.iter().map(|_| OnceLock::new()).collect(),
            claimed: AtomicUsize::new(0),
        });
        let get = move |chunk: usize| {
            lists[chunk]
                .get_or_init(|| WordLists::new(code, &self.text, self.chunks[chunk].clone()))
        };
        let claims = std::iter::repeat_with(|| claimed.fetch_add(1, Ordering::Relaxed));
        claims.take_while(|&chunk| chunk < lists.len()).for_each(|chunk| _ = get(chunk));
        (0..lists.len()).map(get)
    }

    pub fn slices(&self, backend: Backend) -> &Slices {
        self.slices.get_or_init(|| Slices::new(backend, &self.text))
    }

    /// The pieces side by side.
    pub fn lanes(&self, backend: Backend) -> &LaneSet {
        let pieces = || (0..self.pieces.len()).map(|piece| self.codes(piece)).collect::<Vec<_>>();
        self.lanes.get_or_init(|| LaneSet::all(backend, &pieces()))
    }
}
