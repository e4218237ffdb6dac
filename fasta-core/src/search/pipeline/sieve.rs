//! The second gate: keeps the seeds whose windows reach their piece's floor.

use std::cmp::Reverse;

use crate::align::band;
use crate::chunk::Layout;
use crate::prefilter::neighbours;
use crate::prefilter::seed_scores::{GROUP, Scored, Seeds};
use crate::query::{Floors, Probe, Query, Seeding};
use crate::results::Gate;

/// Seeds that have passed are thinned out when there are so many, as in a simple repeat.
const MANY_PASSED: usize = 1 << 17;

/// A seed whose window scored well.
#[derive(Clone, Copy)]
pub(super) struct Passed {
    pub piece: usize,
    pub score: u8,
    pub diagonal: isize,
}

pub(super) struct Sieve<'a> {
    query: &'a Query,
    probe: &'a Probe,
    layout: &'a Layout,
    floors: &'a Floors<'a>,
    /// Each piece's floor for a window, and the lowest of them.
    of_windows: Vec<u8>,
    lowest: u8,
    scored: Vec<Scored>,
    /// How many may pass before they are thinned out.
    room: usize,
    /// How far each piece has got.
    pub stages: Vec<Gate>,
    /// BLAST's method extends its seeds at once, and so keeps none.
    pub passed: Vec<Passed>,
}

impl<'a> Sieve<'a> {
    pub fn new(query: &'a Query, probe: &'a Probe, layout: &'a Layout, floors: &'a Floors) -> Self {
        let of_windows: Vec<_> =
            layout.pieces.iter().map(|piece| floors.window(piece.weight) as u8).collect();
        Self {
            query,
            probe,
            layout,
            floors,
            lowest: of_windows.iter().copied().min().unwrap_or(0),
            scored: Vec::new(),
            room: MANY_PASSED,
            stages: vec![Gate::Seed; of_windows.len()],
            passed: Vec::new(),
            of_windows,
        }
    }

    /// Takes the waiting `seeds`: `all`, or as many as fill the lanes.
    #[inline(never)]
    pub fn take(&mut self, seeds: &mut Seeds, all: bool) {
        let (layout, backend) = (self.layout, self.query.setup.backend);
        if self.query.counts_seeds {
            seeds.for_each(|group, place| {
                let piece = layout.piece_at(place + GROUP - 1);
                if self.stages[piece] == Gate::Seed && self.is_seed(group, place) {
                    self.stages[piece] = Gate::Ungapped;
                }
            });
        }
        let mut scored = std::mem::take(&mut self.scored);
        seeds.score(backend, &self.probe.profile, &layout.text, self.lowest, all, &mut scored);
        // With no branch on what they load, the look-ups overlap.
        let mut kept = 0;
        for next in 0..scored.len() {
            let seed = scored[next];
            scored[kept] = seed;
            kept += usize::from(seed.score >= self.of_windows[layout.piece_at(seed.place)]);
        }
        scored.drain(..).take(kept).for_each(|seed| self.pass(seed));
        self.scored = scored;
        if self.passed.len() > self.room {
            thin_out(&mut self.passed);
            self.room = MANY_PASSED + 2 * self.passed.len();
        }
    }

    /// The scan of planes leaves it to us to look for the hot spot.
    fn is_seed(&self, group: usize, place: usize) -> bool {
        !matches!(self.probe.seeding, Seeding::Identities(_))
            || self.probe.pattern.has_hot_spot(&self.layout.text, group, place)
    }

    fn pass(&mut self, Scored { row, place, score }: Scored) {
        let (layout, piece) = (self.layout, self.layout.piece_at(place));
        if self.stages[piece] == Gate::Exact || !self.is_seed(row / GROUP, place - row % GROUP) {
            return;
        }
        let diagonal = place as isize - layout.pieces[piece].span.start as isize - row as isize;
        let Some(blast) = &self.query.setup.blast else {
            return self.passed.push(Passed { piece, score, diagonal });
        };
        let segment = neighbours::extend(
            &self.probe.profile,
            layout.codes(piece),
            row,
            diagonal,
            blast.x_drop,
        );
        if segment.score >= self.floors.ungapped(layout.pieces[piece].weight) {
            self.stages[piece] = Gate::Exact;
        }
    }
}

/// Keeps each piece's best seeds on one more diagonal than a band has: all that [`opt::tried`] can pick.
fn thin_out(passed: &mut Vec<Passed>) {
    passed.sort_unstable_by_key(|seed| (seed.piece, seed.diagonal, Reverse(seed.score)));
    passed.dedup_by_key(|seed| (seed.piece, seed.diagonal));
    passed.sort_unstable_by_key(|seed| (seed.piece, Reverse((seed.score, seed.diagonal))));
    *passed = passed
        .chunk_by(|a, b| a.piece == b.piece)
        .flat_map(|seeds| seeds.iter().take(band::WIDTH + 1).copied())
        .collect();
}
