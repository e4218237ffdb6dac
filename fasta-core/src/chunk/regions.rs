//! A chunk and its regions.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use crate::align::lane_set::LaneSet;
use crate::options::Kind;
use crate::plan::Plan;
use crate::sequence::mask::hidden;
use crate::sequence::translate::Reading;
use crate::sequence::{Block, Code, Label, code};

/// A stretch of one of a chunk's subjects, and how it is read.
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
pub(crate) struct Chunk {
    blocks: Vec<Arc<Block>>,
    /// Whole subjects, or the windows of DNA subjects.
    pub regions: Vec<Region>,
    pub residues: usize,
    all: OnceLock<Subjects>,
}

impl Chunk {
    pub fn add(&mut self, block: &Arc<Block>, record: usize, range: Range<usize>, has_masks: bool) {
        if !self.blocks.last().is_some_and(|last| Arc::ptr_eq(last, block)) {
            self.blocks.push(block.clone());
        }
        self.residues += range.len();
        self.regions.push(Region {
            block: self.blocks.len() - 1,
            record,
            start: range.start,
            end: range.end,
            reading: Reading::default(),
            has_masks,
        });
    }

    pub fn blocks(&self) -> impl Iterator<Item = &Block> {
        self.blocks.iter().map(Arc::as_ref)
    }

    pub fn label(&self, region: &Region) -> Label {
        self.blocks[region.block].label(region.record)
    }

    /// The whole subject that `region` lies in.
    pub fn subject(&self, region: &Region) -> &[u8] {
        self.blocks[region.block].residues(region.record)
    }

    #[inline]
    pub fn subject_len(&self, region: &Region) -> usize {
        self.blocks[region.block].len_of(region.record)
    }

    /// That subject as a region.
    pub fn whole(&self, region: &Region) -> Region {
        region.over(0..self.subject_len(region)).read(Reading::default())
    }

    /// Its place in the library.
    pub fn number(&self, region: &Region) -> u64 {
        self.blocks[region.block].first + region.record as u64
    }

    /// How many of its windows this chunk has.
    pub fn windows_of(&self, region: &Region) -> usize {
        let subject = |region: &Region| (region.block, region.record);
        let before = self.regions.partition_point(|other| subject(other) < subject(region));
        self.regions[before..].partition_point(|other| subject(other) == subject(region))
    }

    /// Whether this chunk has all of its windows.
    pub fn has_all_windows(&self, region: &Region) -> bool {
        let subject = |region: &Region| (region.block, region.record);
        let (first, last) = (&self.regions[0], &self.regions[self.regions.len() - 1]);
        (subject(first) != subject(region) || first.start == 0)
            && (subject(last) != subject(region) || last.end == self.subject_len(last))
    }

    /// A region as it is read, in lower case only where it is masked.
    pub fn text(&self, region: &Region, plan: &Plan) -> Vec<u8> {
        let mut text =
            region.reading.of(&self.subject(region)[region.start..region.end], &plan.genetic_code);
        if !region.has_masks {
            text.make_ascii_uppercase();
        }
        text
    }

    /// Appends the letters of a region as it is read, with the unknown residue where it is masked.
    pub fn append_letters(&self, region: &Region, plan: &Plan, letters: &mut Vec<u8>) {
        let start = letters.len();
        if region.reading == Reading::default() {
            letters.extend_from_slice(&self.subject(region)[region.start..region.end]);
        } else {
            letters.extend(self.text(region, plan));
        }
        if region.has_masks {
            letters[start..]
                .iter_mut()
                .for_each(|letter| *letter = hidden(*letter, plan.kind.compared()));
        }
    }

    /// The codes of a region, with its masks applied.
    pub fn codes(&self, region: &Region, plan: &Plan) -> Vec<Code> {
        let mut codes = Vec::new();
        self.append_codes(region, plan, &mut codes);
        codes
    }

    pub fn append_codes(&self, region: &Region, plan: &Plan, codes: &mut Vec<Code>) {
        let start = codes.len();
        self.append_letters(region, plan, codes);
        codes[start..].iter_mut().for_each(|letter| *letter = code(*letter));
    }

    /// The length that sets the thresholds for `len` residues of a region. A window of a long subject
    /// is one of many, so it counts as longer than it is. DNA's thresholds take that into account.
    pub fn effective_len(&self, region: &Region, len: usize, plan: &Plan) -> usize {
        match self.subject_len(region) {
            whole if plan.kind == Kind::Dna => whole,
            whole if whole == region.len() => len,
            whole => (len as f64 * libm::sqrt(whole as f64 / region.len() as f64)) as usize,
        }
    }

    /// The residues that are compared of the whole subject that `region` lies in.
    pub fn compared_len(&self, region: &Region, plan: &Plan) -> usize {
        self.subject_len(region) / if plan.kind.translates()[1] { 3 } else { 1 }
    }

    /// Every region, ready for Smith-Waterman.
    pub fn all(&self, plan: &Plan) -> &Subjects {
        self.all.get_or_init(|| Subjects::new(self, &self.regions, plan))
    }
}

/// Regions that are encoded and laid out in lanes.
pub(crate) struct Subjects {
    pub codes: Vec<Vec<Code>>,
    pub lanes: LaneSet,
}

impl Subjects {
    pub fn new(chunk: &Chunk, regions: &[Region], plan: &Plan) -> Self {
        let codes: Vec<_> = regions.iter().map(|region| chunk.codes(region, plan)).collect();
        let lanes = LaneSet::balanced(plan.backend, &slices(&codes));
        Self { codes, lanes }
    }
}

pub(crate) fn slices(codes: &[Vec<Code>]) -> Vec<&[Code]> {
    codes.iter().map(Vec::as_slice).collect()
}
