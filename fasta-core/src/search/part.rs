//! The share of the library that one task searches, prepared once for all queries.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::layout::Layout;
use crate::align::lane_set::LaneSet;
use crate::sequence::mask::masked_code;
use crate::sequence::{Block, Code, Label, code};
use crate::simd::Backend;

/// Ranges of `step + overlap` that start every `step` and together cover `0..len`.
pub(super) fn windows(
    len: usize,
    step: usize,
    overlap: usize,
) -> impl Iterator<Item = Range<usize>> {
    let starts = (0..len.saturating_sub(overlap).max(1)).step_by(step);
    starts.map(move |start| start..len.min(start + step + overlap))
}

/// A stretch of one of a part's subjects.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Region {
    pub block: usize,
    pub record: usize,
    pub range: Range<usize>,
}

#[derive(Default)]
pub(super) struct Part {
    blocks: Vec<Arc<Block>>,
    /// What the gates pass or drop, one by one.
    pub targets: Vec<Region>,
    pub residues: usize,
    /// The letter that lower case stands for, if it is masked.
    mask: Option<u8>,
    layout: OnceLock<Layout>,
    all: OnceLock<Subjects>,
}

impl Part {
    pub fn new(mask: Option<u8>) -> Self {
        Self { mask, ..Self::default() }
    }

    /// Appends the codes of a region, with its masks applied.
    fn encode(&self, region: &Region, codes: &mut Vec<Code>) {
        let text = self.text(region).iter();
        match self.mask {
            Some(unknown) => codes.extend(text.map(|&letter| masked_code(letter, unknown))),
            None => codes.extend(text.map(|&letter| code(letter))),
        }
    }

    pub fn codes(&self, region: &Region) -> Vec<Code> {
        let mut codes = Vec::new();
        self.encode(region, &mut codes);
        codes
    }

    /// A region as reports show it: in lower case only where it is masked.
    pub fn shown(&self, region: &Region) -> Vec<u8> {
        if self.mask.is_some() {
            self.text(region).to_vec()
        } else {
            self.text(region).to_ascii_uppercase()
        }
    }

    /// Adds the subjects of `block` whose length `is_wanted`.
    pub fn add(&mut self, block: Arc<Block>, is_wanted: impl Fn(usize) -> bool) {
        for record in (0..block.len()).filter(|&record| is_wanted(block.residues(record).len())) {
            self.targets.push(Region {
                block: self.blocks.len(),
                record,
                range: 0..block.residues(record).len(),
            });
        }
        self.residues += block.text.len();
        self.blocks.push(block);
    }

    pub fn label(&self, region: &Region) -> Label {
        self.blocks[region.block].label(region.record)
    }

    pub fn text(&self, region: &Region) -> &[u8] {
        &self.blocks[region.block].residues(region.record)[region.range.clone()]
    }

    /// The targets as the gates read them.
    pub fn layout(&self) -> &Layout {
        self.layout.get_or_init(|| {
            Layout::new(self.targets.iter().map(|target| self.codes(target)), self.residues)
        })
    }

    /// Every target, ready for Smith-Waterman.
    pub fn all(&self, backend: Backend) -> &Subjects {
        self.all.get_or_init(|| Subjects::new(self, self.targets.clone(), backend))
    }
}

/// Regions that are encoded and laid out in lanes.
pub(super) struct Subjects {
    pub regions: Vec<Region>,
    pub codes: Vec<Vec<Code>>,
    pub lanes: LaneSet,
}

impl Subjects {
    pub fn new(part: &Part, regions: Vec<Region>, backend: Backend) -> Self {
        let codes: Vec<_> = regions.iter().map(|region| part.codes(region)).collect();
        let lanes = LaneSet::balanced(backend, &slices(&codes));
        Self { regions, codes, lanes }
    }
}

pub(super) fn slices(codes: &[Vec<Code>]) -> Vec<&[Code]> {
    codes.iter().map(Vec::as_slice).collect()
}
