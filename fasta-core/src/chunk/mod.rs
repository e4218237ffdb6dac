//! The share of the library that one task searches, prepared once for all queries.

mod layout;

pub(crate) use layout::{Layout, PIECE_OVERLAP, PIECE_STEP};

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use crate::align::lane_set::LaneSet;
use crate::query::Setup;
use crate::sequence::mask::masked_code;
use crate::sequence::translate::Reading;
use crate::sequence::{Block, Code, Label, code};

/// Windows of DNA start this far apart, which is a whole number of codons, and overlap.
pub(crate) const WINDOW_STEP: usize = 4032;
pub(crate) const WINDOW_OVERLAP: usize = 256;

/// A stretch of one of a part's subjects, and how it is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Region {
    block: usize,
    record: usize,
    pub start: usize,
    pub end: usize,
    pub reading: Reading,
    /// Whether lower case is masked.
    has_masks: bool,
}

impl Region {
    pub fn read(&self, reading: Reading) -> Self {
        Self { reading, ..*self }
    }

    pub fn over(&self, range: Range<usize>) -> Self {
        Self { start: range.start, end: range.end, ..*self }
    }

    pub fn len(&self) -> usize {
        self.end - self.start
    }
}

#[derive(Default)]
pub(crate) struct Part {
    blocks: Vec<Arc<Block>>,
    /// What the gates pass or drop, one by one: whole subjects, or windows of them.
    pub targets: Vec<Region>,
    pub residues: usize,
    /// Untranslated and translated.
    layouts: [OnceLock<Layout>; 2],
    all: OnceLock<Subjects>,
}

impl Part {
    pub fn add(&mut self, block: &Arc<Block>, record: usize, range: Range<usize>, has_masks: bool) {
        if !self.blocks.last().is_some_and(|last| Arc::ptr_eq(last, block)) {
            self.blocks.push(block.clone());
        }
        self.residues += range.len();
        self.targets.push(Region {
            block: self.blocks.len() - 1,
            record,
            start: range.start,
            end: range.end,
            reading: Reading::default(),
            has_masks,
        });
    }

    pub fn label(&self, region: &Region) -> Label {
        self.blocks[region.block].label(region.record)
    }

    /// The whole subject that `region` is part of.
    pub fn subject(&self, region: &Region) -> &[u8] {
        self.blocks[region.block].residues(region.record)
    }

    /// A region as it is read, in lower case only where it is masked.
    pub fn text(&self, region: &Region, setup: &Setup) -> Vec<u8> {
        let mut text =
            region.reading.of(&self.subject(region)[region.start..region.end], &setup.genetic_code);
        if !region.has_masks {
            text.make_ascii_uppercase();
        }
        text
    }

    /// Appends the codes of a region, with its masks applied.
    pub fn encode(&self, region: &Region, setup: &Setup, codes: &mut Vec<Code>) {
        let (mut text, read) = (
            &self.subject(region)[region.start..region.end],
            (region.reading != Reading::default()).then(|| self.text(region, setup)),
        );
        text = read.as_deref().unwrap_or(text);
        let unknown = setup.kind.compared().unknown();
        match region.has_masks {
            true => codes.extend(text.iter().map(|&letter| masked_code(letter, unknown))),
            false => codes.extend(text.iter().map(|&letter| code(letter))),
        }
    }

    pub fn codes(&self, region: &Region, setup: &Setup) -> Vec<Code> {
        let mut codes = Vec::new();
        self.encode(region, setup, &mut codes);
        codes
    }

    /// The length that sets the floors for `len` residues of a target. A window of a long subject
    /// is one of many, so it counts as longer than it is.
    pub fn weight(&self, target: &Region, len: usize) -> usize {
        match self.subject(target).len() {
            whole if whole == target.len() => len,
            whole => (len as f64 * libm::sqrt(whole as f64 / target.len() as f64)) as usize,
        }
    }

    /// The targets as the gates read them.
    pub fn layout(&self, setup: &Setup) -> &Layout {
        self.layouts[usize::from(setup.kind.translates()[1])]
            .get_or_init(|| Layout::new(self, setup))
    }

    /// Every target, ready for Smith-Waterman.
    pub fn all(&self, setup: &Setup) -> &Subjects {
        self.all.get_or_init(|| Subjects::new(self, &self.targets, setup))
    }
}

/// Regions that are encoded and laid out in lanes.
pub(crate) struct Subjects {
    pub codes: Vec<Vec<Code>>,
    pub lanes: LaneSet,
}

impl Subjects {
    pub fn new(part: &Part, regions: &[Region], setup: &Setup) -> Self {
        let codes: Vec<_> = regions.iter().map(|region| part.codes(region, setup)).collect();
        let lanes = LaneSet::balanced(setup.backend, &slices(&codes));
        Self { codes, lanes }
    }
}

pub(crate) fn slices(codes: &[Vec<Code>]) -> Vec<&[Code]> {
    codes.iter().map(Vec::as_slice).collect()
}
