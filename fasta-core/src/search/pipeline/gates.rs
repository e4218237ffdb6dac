//! Takes all of a part's targets through the heuristic stages, in lanes.

use super::sieve::Sieve;
use crate::align::{band, batch};
use crate::chunk::Layout;
use crate::method::opt;
use crate::prefilter::neighbours::WordTable;
use crate::prefilter::planes::{self, Planes};
use crate::prefilter::seed_scores::{GROUP, Seeds};
use crate::prefilter::word_lists::Scanner;
use crate::query::{Floors, Probe, Query, Seeding, band_gaps};
use crate::results::Gate;
use crate::simd::Backend;

/// Seeds are scored when so many are waiting, while their text is still in the cache.
const WAITING_SEEDS: usize = 1 << 14;

/// A worker's memory for the gates.
#[derive(Default)]
pub(crate) struct Gates {
    scanner: Option<Scanner>,
    planes: Planes,
    seeds: Seeds,
}

impl Gates {
    /// The stage that each piece gets to with `probe`.
    pub fn stages(
        &mut self,
        query: &Query,
        probe: &Probe,
        floors: &Floors,
        layout: &Layout,
    ) -> Vec<Gate> {
        let (backend, weight) = (query.setup.backend, |piece: usize| layout.pieces[piece].weight);
        if let Some(classic) = &query.setup.classic {
            let subjects: Vec<_> =
                (0..layout.pieces.len()).map(|piece| layout.codes(piece)).collect();
            let floors = |piece| [floors.ungapped(weight(piece)), floors.banded(weight(piece))];
            return classic.stages(&probe.profile, &probe.words, &subjects, floors);
        }
        if query.is_dense() {
            let scores = batch::ungapped(&probe.profile, layout.lanes(backend));
            let stage = |(piece, score)| {
                if i32::from(score) >= floors.ungapped(weight(piece)) {
                    Gate::Exact
                } else {
                    Gate::Ungapped
                }
            };
            return scores.into_iter().enumerate().map(stage).collect();
        }
        let mut sieve = Sieve::new(query, probe, layout, floors);
        self.scan(probe, layout, backend, &mut sieve);
        let Sieve { mut stages, mut passed, .. } = sieve;
        passed.sort_unstable_by_key(|seed| seed.piece);
        let of_pieces =
            passed.chunk_by(|a, b| a.piece == b.piece).map(|seeds| (seeds[0].piece, seeds));
        let bands = of_pieces.flat_map(|(piece, seeds)| {
            opt::tried(seeds.iter().map(|seed| (seed.score, seed.diagonal)))
                .map(move |diagonal| (piece, (layout.codes(piece), diagonal)))
        });
        let (pieces, pairs): (Vec<_>, Vec<_>) = bands.unzip();
        let scores = band::scores(backend, &probe.profile, band_gaps(query.setup.gaps), &pairs);
        for (piece, score) in pieces.into_iter().zip(scores) {
            let is_good = i32::from(score) >= floors.banded(weight(piece));
            stages[piece] = stages[piece].max(if is_good { Gate::Exact } else { Gate::Band });
        }
        stages
    }

    /// Hands `sieve` every seed of `probe`.
    fn scan(&mut self, probe: &Probe, layout: &Layout, backend: Backend, sieve: &mut Sieve) {
        let Self { scanner, planes, seeds } = self;
        seeds.prepare(probe.profile.len());
        let patience = WAITING_SEEDS + 8 * probe.profile.len();
        match probe.seeding {
            Seeding::Identities(identities) => {
                let slices = layout.slices(backend);
                for rows in &probe.pattern.rows {
                    for chunk in slices.chunks() {
                        backend.run(planes::Scan {
                            planes,
                            slices,
                            rows,
                            chunk,
                            identities,
                            seeds,
                        });
                        if seeds.waiting() > WAITING_SEEDS {
                            sieve.take(seeds, false);
                        }
                    }
                    sieve.take(seeds, true);
                }
            }
            Seeding::Run(floor) => {
                for chunk in layout.word_lists(&probe.words.code) {
                    scanner.get_or_insert_default().scan(
                        &probe.words.words,
                        floor,
                        chunk,
                        |row, origin, offsets| {
                            seeds.add(row, origin, offsets);
                            if seeds.waiting() > patience {
                                sieve.take(seeds, false);
                            }
                        },
                    );
                }
            }
            Seeding::Neighbours(rule) => {
                let mut table =
                    WordTable::new(&rule.words(&probe.words, &probe.profile), rule.window);
                for piece in &layout.pieces {
                    table.scan(&layout.text[piece.span.clone()], |row, column| {
                        seeds.push(row / GROUP, piece.span.start + column - row % GROUP)
                    });
                    if seeds.waiting() > patience {
                        sieve.take(seeds, false);
                    }
                }
            }
        }
        sieve.take(seeds, true);
    }
}
