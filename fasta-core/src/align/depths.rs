//! How many alignments each residue of a sequence is in.

use std::ops::Range;

use ahash::AHashMap;

/// Counts are kept for this many residues together, and only where there is an alignment.
const PAGE: usize = 512;

/// Counts stop at 255.
#[derive(Default)]
pub(super) struct Depths {
    pages: AHashMap<usize, Box<[u8; PAGE]>>,
}

/// The number of each page that `range` touches, with its part of that page.
fn by_page(Range { start, end }: Range<usize>) -> impl Iterator<Item = (usize, Range<usize>)> {
    (start / PAGE..end.div_ceil(PAGE))
        .map(move |page| (page, start.saturating_sub(page * PAGE)..PAGE.min(end - page * PAGE)))
}

impl Depths {
    /// Counts one more alignment of these residues.
    pub fn add(&mut self, range: Range<usize>) {
        for (page, part) in by_page(range) {
            let depths = self.pages.entry(page).or_insert_with(|| Box::new([0; PAGE]));
            depths[part].iter_mut().for_each(|depth| *depth = depth.saturating_add(1));
        }
    }

    pub fn at(&self, position: usize) -> u8 {
        self.pages.get(&(position / PAGE)).map_or(0, |depths| depths[position % PAGE])
    }

    /// How many residues of `range` are in fewer than `depth` alignments, which is at least 1.
    pub fn count_under(&self, depth: u8, range: Range<usize>) -> usize {
        let in_page = |(page, part): (usize, Range<usize>)| match self.pages.get(&page) {
            Some(depths) => {
                depths[part].iter().map(|&own| u16::from(own < depth)).sum::<u16>().into()
            }
            None => part.len(),
        };
        by_page(range).map(in_page).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn a_depth_is_the_number_of_ranges_that_hold_the_residue() {
        let mut random = Random::new(1);
        for _ in 0..100 {
            let mut draw = || {
                let start = random.below(16) * PAGE / 4 + random.below(3);
                start..start + random.below(8) * PAGE / 4 + random.below(2)
            };
            let (ranges, asked) = ([0; 6].map(|_| draw()), draw());
            let mut depths = Depths::default();
            ranges.iter().for_each(|range| depths.add(range.clone()));
            let plain = |at: usize| ranges.iter().filter(|range| range.contains(&at)).count() as u8;
            assert!(asked.clone().all(|at| depths.at(at) == plain(at)));
            for depth in 1..4 {
                let under = asked.clone().filter(|&at| plain(at) < depth).count();
                assert_eq!(depths.count_under(depth, asked.clone()), under);
            }
        }
    }
}
