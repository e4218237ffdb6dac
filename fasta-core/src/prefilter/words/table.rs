//! The places of a batch's words of one shape, by a hash of the word.

use super::shape::slot;

/// Places are copied so many at a time, whether a list has them or not.
pub(super) const COPIED: usize = 8;

/// Thirty-two slots: a bit for each that is in use, and the number of those in use before them.
#[derive(Clone, Copy, Default)]
pub(super) struct Slots {
    pub used: u32,
    pub before: u32,
}

impl Slots {
    /// The number of the list of `slot`, if it is one of these and in use.
    #[inline(always)]
    pub fn list(self, slot: usize) -> usize {
        (self.before + (self.used & !(u32::MAX << (slot % 32))).count_ones()) as usize
    }
}

/// Words that share a slot share a list, so a hit must be checked.
pub(super) struct WordTable {
    pub bits: u32,
    pub slots: Vec<Slots>,
    /// List `n` is `places[starts[n]..starts[n + 1]]`.
    pub starts: Vec<u32>,
    pub places: Vec<u32>,
}

impl WordTable {
    /// Of at most `most` words, which `for_each` visits with their places.
    pub fn new(most: usize, for_each: impl FnOnce(&mut dyn FnMut(u64, u32))) -> Self {
        // A small table is sparser, as it stays in the cache even so.
        let bits =
            (8 * most).max((64 * most).min(1 << 20)).next_power_of_two().ilog2().clamp(10, 32);
        let mut entries = Vec::with_capacity(most);
        for_each(&mut |word, place| entries.push([slot(word, bits) as u32, place]));

        let mut slots = vec![Slots::default(); 1 << (bits - 5)];
        entries.iter().for_each(|&[slot, _]| slots[slot as usize / 32].used |= 1 << (slot % 32));
        let mut lists = 0;
        for slots in &mut slots {
            slots.before = lists;
            lists += slots.used.count_ones();
        }
        // Each loop has one load that may miss the cache, so that many are under way at once.
        for [slot, _] in &mut entries {
            *slot = slots[*slot as usize / 32].list(*slot as usize) as u32;
        }
        let mut starts = vec![0; lists as usize + 2];
        entries.iter().for_each(|&[list, _]| starts[list as usize + 2] += 1);
        (2..starts.len()).for_each(|list| starts[list] += starts[list - 1]);
        for [list, _] in &mut entries {
            let next = &mut starts[*list as usize + 1];
            *list = *next;
            *next += 1;
        }
        let mut places = vec![0; entries.len() + COPIED];
        entries.iter().for_each(|&[index, place]| places[index as usize] = place);
        Self { bits, slots, starts, places }
    }
}
