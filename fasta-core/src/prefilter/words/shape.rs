//! Spaced words over a reduced alphabet, and the rules that say which words of a query are used.

use ahash::AHashMap;

use crate::prefilter::thresholds::WordRules;
use crate::sequence::{Alphabet, CODES, Code, code};

/// Residues that often replace each other share a class (Murphy, Wallqvist and Levy 2000).
const PROTEIN_CLASSES: [&[u8]; 10] =
    [b"A", b"KRO", b"EDNQ", b"CU", b"G", b"H", b"ILVM", b"FYW", b"P", b"ST"];
const DNA_CLASSES: [&[u8]; 4] = [b"A", b"C", b"G", b"TU"];

/// Each code's class, from 1. Residues that can be in no word have 0.
pub(super) type Classes = [u8; CODES];

pub(super) fn classes(alphabet: Alphabet) -> Classes {
    let groups = if alphabet == Alphabet::Dna { &DNA_CLASSES[..] } else { &PROTEIN_CLASSES[..] };
    let mut classes = [0; CODES];
    for (class, letters) in (1..).zip(groups) {
        letters.iter().for_each(|&letter| classes[usize::from(code(letter))] = class);
    }
    classes
}

/// The classes of the last sixteen residues, four bits each, after one more is read.
#[inline(always)]
pub(super) fn shifted(recent: u64, classes: &Classes, code: Code) -> u64 {
    recent << 4 | u64::from(classes[usize::from(code) % CODES])
}

/// Which of up to sixteen consecutive residues make up a word.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(super) struct Shape {
    /// Each bit that is set is a residue of the word, and the lowest is the last.
    pub pattern: u16,
    /// Keeps those residues of what [`shifted`] gives.
    pub mask: u64,
}

impl Shape {
    pub fn new(pattern: u16) -> Self {
        Self {
            pattern,
            mask: (0..16).filter(|bit| pattern >> bit & 1 == 1).map(|bit| 15 << (4 * bit)).sum(),
        }
    }

    /// The word that ends with the last of `codes`.
    pub fn word(self, classes: &Classes, codes: &[Code]) -> u64 {
        let last = &codes[codes.len().saturating_sub(16)..];
        last.iter().fold(0, |recent, &code| shifted(recent, classes, code)) & self.mask
    }
}

/// For each byte of a word, a bit for each of its two classes.
const CLASSES_IN_BYTE: [u16; 256] = {
    let mut bits = [0; 256];
    let mut byte = 0;
    while byte < 256 {
        bits[byte] = 1 << (byte >> 4) | 1 << (byte & 15);
        byte += 1;
    }
    bits
};

/// Picks the words of queries that are all of one alphabet.
pub(super) struct WordPicker {
    classes: Classes,
}

impl WordPicker {
    pub fn new(alphabet: Alphabet) -> Self {
        Self { classes: classes(alphabet) }
    }

    /// Whether a word has no unknown residue and is not of low complexity. This looks at the word alone.
    fn is_usable(word: u64, shape: Shape, rules: &WordRules) -> bool {
        const LOWEST_BITS: u64 = u64::MAX / 15;
        let known = (word | word >> 1 | word >> 2 | word >> 3) & LOWEST_BITS;
        let seen = word
            .to_le_bytes()
            .iter()
            .fold(0, |seen, &byte| seen | CLASSES_IN_BYTE[usize::from(byte)]);
        known == shape.mask & LOWEST_BITS && (seen >> 1).count_ones() >= rules.least_classes
    }

    /// Calls `visit` with each word of a view that is used, and the position of its last residue.
    ///
    /// A word that the view has too often is used only at some of its places, evenly spread. So a
    /// repeat costs no more than a few copies of it would, and each copy keeps some words.
    /// `strides` are the [`word_strides`](crate::prefilter::composition::word_strides) of its query.
    pub fn for_each(
        &self,
        codes: &[Code],
        shape: Shape,
        rules: &WordRules,
        strides: [u8; 17],
        mut visit: impl FnMut(u64, usize),
    ) {
        // Words are counted exactly only if their counter, which they share with others, is high.
        let bits = (2 * codes.len() / rules.stride).next_power_of_two().ilog2().max(4);
        let mut counters = vec![0u8; 1 << bits];
        let mut words = Vec::with_capacity(codes.len() / rules.stride);
        let mut recent = 0;
        for (number, stretch) in codes.chunks_exact(rules.stride).enumerate() {
            recent =
                stretch.iter().fold(recent, |recent, &code| shifted(recent, &self.classes, code));
            let word = recent & shape.mask;
            // Of the classes of DNA, C and G have this bit.
            let stride = strides[(word & 0x2222_2222_2222_2222).count_ones() as usize];
            if (stride == 1 || (number as u32).is_multiple_of(stride.into()))
                && Self::is_usable(word, shape, rules)
            {
                let counter = &mut counters[slot(word, bits)];
                *counter = counter.saturating_add(1);
                words.push((word, (number + 1) * rules.stride - 1));
            }
        }
        let may_be_common = |word| counters[slot(word, bits)] > rules.most_copies;
        // For each such word, how often the view has it, and how often it has been met.
        let mut counts = AHashMap::<u64, [usize; 2]>::new();
        for &(word, _) in words.iter().filter(|(word, _)| may_be_common(*word)) {
            counts.entry(word).or_default()[0] += 1;
        }
        for (word, position) in words {
            if let Some([all, met]) = may_be_common(word).then(|| counts.get_mut(&word)).flatten() {
                *met += 1;
                if !(*met + slot(word, 16)).is_multiple_of(all.div_ceil(rules.most_copies.into())) {
                    continue;
                }
            }
            visit(word, position);
        }
    }
}

/// A word's place in a hash table of `2^bits` slots.
#[inline(always)]
pub(super) fn slot(word: u64, bits: u32) -> usize {
    ((word ^ word >> 30).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - bits)) as usize
}

/// Marks padding and unknown residues among the queries, so that they equal no code of a subject.
pub(super) const NOTHING: Code = CODES as Code;

/// The code that a query's residue is compared as, when identities are counted.
pub(super) fn comparable(alphabet: Alphabet, classes: &Classes, code: Code) -> Code {
    match classes[usize::from(code)] {
        0 => NOTHING | code,
        _ if alphabet == Alphabet::Dna => alphabet.canonical(code),
        _ => code,
    }
}
