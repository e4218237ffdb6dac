//! Takes all of a part's targets through the heuristic stages, in lanes.

use std::cmp::Reverse;

use super::floors::{self, Floors, Seeding};
use super::layout::Layout;
use super::query::{Probe, Query};
use super::result::Stage;
use crate::align::{band, batch};
use crate::heuristic::neighbours::{self, WordTable};
use crate::heuristic::opt;
use crate::heuristic::planes::{self, Planes};
use crate::heuristic::rescore::{GROUP, Scored, Seeds};
use crate::heuristic::scan::Scanner;

/// Seeds are scored when so many are waiting, while their text is still in the cache.
const WAITING_SEEDS: usize = 1 << 14;

/// Seeds that have passed are thinned out when there are so many, as in a simple repeat.
const MANY_PASSED: usize = 1 << 17;

/// A worker's memory for the gates.
#[derive(Default)]
pub(super) struct Gates {
    scanner: Option<Scanner>,
    planes: Planes,
    seeds: Seeds,
    scored: Vec<Scored>,
}

/// A seed whose window scored well.
#[derive(Clone, Copy)]
struct Passed {
    piece: usize,
    score: u8,
    diagonal: isize,
}

impl Gates {
    /// The stage that each piece gets to with `probe`.
    pub fn stages(
        &mut self,
        query: &Query,
        probe: &Probe,
        floors: &Floors,
        layout: &Layout,
    ) -> Vec<Stage> {
        let (backend, weight) = (query.setup.backend, |piece: usize| layout.pieces[piece].weight);
        if query.is_dense() {
            let scores = batch::ungapped(&probe.profile, layout.lanes(backend));
            let stage = |(piece, score)| {
                if i32::from(score) >= floors.ungapped(weight(piece)) {
                    Stage::Score
                } else {
                    Stage::Init1
                }
            };
            return scores.into_iter().enumerate().map(stage).collect();
        }
        let (mut stages, mut passed) = self.good_seeds(query, probe, layout, floors);
        passed.sort_unstable_by_key(|seed| seed.piece);
        let of_pieces =
            passed.chunk_by(|a, b| a.piece == b.piece).map(|seeds| (seeds[0].piece, seeds));
        let bands = of_pieces.flat_map(|(piece, seeds)| {
            opt::tried(seeds.iter().map(|seed| (seed.score, seed.diagonal)))
                .map(move |diagonal| (piece, (layout.codes(piece), diagonal)))
        });
        let (pieces, pairs): (Vec<_>, Vec<_>) = bands.unzip();
        for (piece, score) in pieces.into_iter().zip(band::scores(
            backend,
            &probe.profile,
            floors::band_gaps(query.setup.gaps),
            &pairs,
        )) {
            stages[piece] =
                stages[piece].max(if i32::from(score) >= floors.banded(weight(piece)) {
                    Stage::Score
                } else {
                    Stage::Opt
                });
        }
        stages
    }

    /// Which pieces have a seed, and the seeds whose windows reach their floor. BLAST's method
    /// extends those at once, and so gives none but knows which pieces pass.
    fn good_seeds(
        &mut self,
        query: &Query,
        probe: &Probe,
        layout: &Layout,
        floors: &Floors,
    ) -> (Vec<Stage>, Vec<Passed>) {
        let (Self { scanner, planes, seeds, scored }, backend) = (self, query.setup.backend);
        let of_windows: Vec<_> =
            layout.pieces.iter().map(|piece| floors.window(piece.weight) as u8).collect();
        let least = of_windows.iter().copied().min().unwrap_or(0);
        let (mut stages, mut passed) = (vec![Stage::Runs; of_windows.len()], Vec::new());
        let mut room = MANY_PASSED;
        let is_seed = |group, place| {
            !matches!(probe.seeding, Seeding::Identities(_))
                || probe.pattern.has_hot_spot(&layout.text, group, place)
        };
        let mut score = |seeds: &mut Seeds, all| {
            if query.counts_seeds {
                seeds.for_each(|group, place| {
                    let stage = &mut stages[layout.piece_at(place + GROUP - 1)];
                    if *stage == Stage::Runs && is_seed(group, place) {
                        *stage = Stage::Init1;
                    }
                });
            }
            seeds.score(backend, &probe.profile, &layout.text, least, all, scored);
            for Scored { row, place, score } in scored.drain(..) {
                let piece = layout.piece_at(place);
                if score >= of_windows[piece] && is_seed(row / GROUP, place - row % GROUP) {
                    let diagonal =
                        place as isize - layout.pieces[piece].span.start as isize - row as isize;
                    match &query.setup.blast {
                        None => passed.push(Passed { piece, score, diagonal }),
                        Some(blast) => {
                            if stages[piece] != Stage::Score
                                && neighbours::extend(
                                    &probe.profile,
                                    layout.codes(piece),
                                    row,
                                    diagonal,
                                    blast.x_drop,
                                )
                                .score
                                    >= floors.ungapped(layout.pieces[piece].weight)
                            {
                                stages[piece] = Stage::Score;
                            }
                        }
                    }
                }
            }
            if passed.len() > room {
                thin_out(&mut passed);
                room = MANY_PASSED + 2 * passed.len();
            }
        };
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
                            score(seeds, false);
                        }
                    }
                    score(seeds, true);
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
                                score(seeds, false);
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
                        score(seeds, false);
                    }
                }
            }
        }
        score(seeds, true);
        (stages, passed)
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
