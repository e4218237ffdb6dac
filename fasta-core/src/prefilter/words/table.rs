//! The places of a batch's words of one shape, by a hash of the word.

use super::shape::slot;
use crate::simd::Large;

/// Places are copied this many at a time, whether a list has them or not.
pub(super) const COPIED: usize = 8;

/// Thirty-two slots: a bit for each that is in use, and the number of those in use before them.
pub(super) type Slots = [u32; 2];

/// The number of the list of a slot that is in use.
#[inline(always)]
pub(super) fn list_of(slots: &[Slots], slot: u32) -> usize {
    let [used, before] = slots[slot as usize / 32];
    (before + (used & !(u32::MAX << (slot % 32))).count_ones()) as usize
}

/// Words that share a slot share a list, so a hit must be checked.
pub(super) struct WordTable {
    pub bits: u32,
    pub slots: Large<Slots>,
    /// List `n` is `places[starts[n]..starts[n + 1]]`, in the order in which they were added.
    pub starts: Large<u32>,
    pub places: Large<u32>,
}

impl WordTable {
    /// Of at most `most` words, which `for_each` visits with their places.
    pub fn new(most: usize, for_each: impl FnOnce(&mut dyn FnMut(u64, u32))) -> Self {
        // A small table is sparser, as it stays in the cache even so.
        let bits =
            (4 * most).max((64 * most).min(1 << 20)).next_power_of_two().ilog2().clamp(10, 32);
        let mut entries = Large::<[u32; 2]>::zeros(most);
        let mut free = entries.iter_mut();
        for_each(&mut |word, place| {
            *free.next().expect("room for it") = [slot(word, bits) as u32, place]
        });
        let count = most - free.len();
        let entries = &mut entries[..count];

        let mut all_slots = Large::<Slots>::zeros(1 << (bits - 5));
        let slots = &mut all_slots[..];
        entries.iter().for_each(|&[slot, _]| slots[slot as usize / 32][0] |= 1 << (slot % 32));
        let mut lists = 0;
        for [used, before] in slots.iter_mut() {
            *before = lists;
            lists += used.count_ones();
        }
        // Each loop has one load that may miss the cache, so that many are under way at once.
        entries.iter_mut().for_each(|[slot, _]| *slot = list_of(slots, *slot) as u32);
        let mut all_starts = Large::zeros(lists as usize + 2);
        let starts = &mut all_starts[..];
        entries.iter().for_each(|&[list, _]| starts[list as usize + 2] += 1);
        (2..starts.len()).for_each(|list| starts[list] += starts[list - 1]);
        for [list, _] in entries.iter_mut() {
            let next = &mut starts[*list as usize + 1];
            *list = *next;
            *next += 1;
        }
        let mut all_places = Large::zeros(count + COPIED);
        let places = &mut all_places[..];
        entries.iter().for_each(|&[index, place]| places[index as usize] = place);
        Self { bits, slots: all_slots, starts: all_starts, places: all_places }
    }
}
