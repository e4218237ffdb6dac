//! Streams a text past a word table, and finds the word hits that have enough identities around them.
//!
//! The text goes by in short stretches, one step at a time: slots, lists, places, identities. No
//! step branches on what it loads, so its cache misses overlap.

use super::shape::{Classes, Shape, shifted, slot};
use super::table::{COPIED, WordTable, list_of};
use crate::prefilter::word_lists::PADDING;
use crate::sequence::Code;
use crate::simd::{Bytes, Kernel, Vectors, prefetch};

/// Identities are counted in this many pairs, of which this many come before a word's last residue.
pub(super) const AROUND: usize = 64;
pub(super) const BEFORE: usize = 38;

/// They are also counted in these 32, for matches and sequences that are short.
pub(super) const MIDDLE: std::ops::Range<usize> = 16..48;

/// Places of the text that go through each step together.
const STRETCH: usize = 1024;

/// Word hits wait for the count of identities until there are this many.
const WAITING: usize = 1024;

/// Slots that take no more memory than this are near enough without being asked for.
const CACHED_BYTES: usize = 1 << 18;

/// How many items ahead a step asks for the memory that it will need.
const AHEAD: usize = 24;

pub(super) struct WordScan<'a> {
    pub table: &'a WordTable,
    pub shape: Shape,
    pub classes: &'a Classes,
    /// Both texts are padded, with codes that the other does not have.
    pub queries: &'a [Code],
    pub subjects: &'a [Code],
    pub least_identities: [u32; 2],
    /// For each [`PADDING`] places of the queries, how many more they need in all, and twice as many
    /// as they need in the middle.
    pub extra_at: &'a [u8],
    /// Is given hits as their places among the queries and among the subjects, in the order of the
    /// second.
    pub take: &'a mut dyn FnMut(&[u32], &[u32]),
}

/// Word hits that wait.
struct Hits {
    in_queries: [u32; WAITING + COPIED + AHEAD],
    in_subjects: [u32; WAITING + COPIED + AHEAD],
}

impl Kernel for WordScan<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Vectors>(mut self) {
        let WordTable { bits, slots, starts, places } = self.table;
        let (bits, slots, starts, places) = (*bits, &slots[..], &starts[..], &places[..]);
        let first = PADDING as u32;
        let mut hits = Hits { in_queries: [first; _], in_subjects: [first; _] };
        let mut waiting = 0;
        let mut slot_of = [0u32; STRETCH];
        // The places whose slots are in use, and first their slots, then their lists.
        let mut found = [0u32; STRETCH];
        let mut lists = [[0u32; 2]; STRETCH];
        let is_large = size_of_val(slots) > CACHED_BYTES;
        let mut recent = 0;
        let text = &self.subjects[PADDING..self.subjects.len() - PADDING];
        for (start, codes) in (PADDING..).step_by(STRETCH).zip(text.chunks(STRETCH)) {
            for (slot_here, &code) in slot_of.iter_mut().zip(codes) {
                recent = shifted(recent, self.classes, code);
                *slot_here = slot(recent & self.shape.mask, bits) as u32;
                if is_large {
                    prefetch(&slots[*slot_here as usize / 32]);
                }
            }
            let mut count = 0;
            for (number, slots_here) in slot_of[..codes.len()].chunks(64).enumerate() {
                let mut used = 0u64;
                for &slot in slots_here.iter().rev() {
                    used = used << 1 | u64::from(slots[slot as usize / 32][0] >> (slot % 32) & 1);
                }
                while used != 0 {
                    found[count % STRETCH] = 64 * number as u32 + used.trailing_zeros();
                    count += 1;
                    used &= used - 1;
                }
            }
            for (list, &offset) in lists.iter_mut().zip(&found[..count]) {
                let number = list_of(slots, slot_of[offset as usize % STRETCH]);
                prefetch(&starts[number]);
                list[0] = number as u32;
            }
            for list in &mut lists[..count] {
                *list = *starts[list[0] as usize..].first_chunk().expect("an end for each list");
            }
            for (number, (&[from, end], &offset)) in lists.iter().zip(&found[..count]).enumerate() {
                if is_large {
                    let ahead = lists[(number + AHEAD).min(count - 1) % STRETCH][0] as usize;
                    prefetch(&places[ahead]);
                    prefetch(&places[ahead + COPIED - 1]);
                }
                let (mut from, end) = (from as usize, end as usize);
                loop {
                    hits.in_queries[waiting..][..COPIED].copy_from_slice(&places[from..][..COPIED]);
                    hits.in_subjects[waiting..][..COPIED].fill(start as u32 + offset);
                    waiting += COPIED.min(end - from);
                    if waiting >= WAITING {
                        self.count_identities::<S::I8>(&mut hits, std::mem::take(&mut waiting));
                    }
                    from += COPIED;
                    if from >= end {
                        break;
                    }
                }
            }
        }
        self.count_identities::<S::I8>(&mut hits, waiting);
    }
}

impl WordScan<'_> {
    /// Whether the words that end at [`BEFORE`] are the same, and do not just share a slot.
    #[inline(always)]
    fn is_same_word<V: Bytes>(&self, query: &[i8], subject: &[i8]) -> bool {
        const FIRST: usize = BEFORE - 15;
        let start = FIRST.min(AROUND - V::LANES);
        let classes = bytemuck::cast_ref(self.classes);
        // The padding of the queries is not a code, but it is in no word either.
        let query = V::load(&query[start..]).and(V::splat(31)).lookup(classes);
        let different = query.sub(V::load(&subject[start..]).lookup(classes)).nonzero_mask();
        (different >> (FIRST - start)) as u16 & self.shape.pattern.reverse_bits() == 0
    }

    /// Hands on those of the first `count` hits that have enough identities.
    #[inline(always)]
    fn count_identities<V: Bytes>(&mut self, hits: &mut Hits, count: usize) {
        let queries: &[i8] = bytemuck::cast_slice(self.queries);
        let subjects: &[i8] = bytemuck::cast_slice(self.subjects);
        let [in_all, in_middle] = self.least_identities;
        let mut kept = 0;
        for hit in 0..count.min(WAITING + COPIED) {
            let ahead = (hits.in_queries[hit + AHEAD] as usize).wrapping_sub(BEFORE);
            if let Some(around) = queries.get(ahead..ahead.wrapping_add(AROUND)) {
                prefetch(&around[0]);
                prefetch(&around[AROUND - 1]);
            }
            let (in_queries, in_subjects) = (hits.in_queries[hit], hits.in_subjects[hit]);
            let query = &queries[in_queries as usize - BEFORE..][..AROUND];
            let subject = &subjects[in_subjects as usize - BEFORE..][..AROUND];
            let mut different = 0;
            for lane in (0..AROUND).step_by(V::LANES) {
                different |=
                    V::load(&query[lane..]).sub(V::load(&subject[lane..])).nonzero_mask() << lane;
            }
            let same = !different;
            let [all, middle] = [same.count_ones(), ((same >> MIDDLE.start) as u32).count_ones()];
            let has_enough =
                |extra: u32| (all >= in_all + extra) | (middle >= in_middle + extra / 2);
            if has_enough(0)
                && has_enough(self.extra_at[in_queries as usize / PADDING].into())
                && self.is_same_word::<V>(query, subject)
            {
                hits.in_queries[kept] = in_queries;
                hits.in_subjects[kept] = in_subjects;
                kept += 1;
            }
        }
        (self.take)(&hits.in_queries[..kept], &hits.in_subjects[..kept]);
    }
}
