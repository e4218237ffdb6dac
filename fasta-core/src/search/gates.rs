//! Takes all of a part's targets through the heuristic stages, in lanes.

use super::floors::{self, Floors, Seeding};
use super::layout::Layout;
use super::query::{Probe, Query};
use super::result::Stage;
use crate::align::{band, batch};
use crate::heuristic::planes::{self, Planes};
use crate::heuristic::rescore::{Scored, Seeds};
use crate::heuristic::scan::Scanner;

/// Seeds are scored when so many are waiting, while their text is still in the cache.
const WAITING_SEEDS: usize = 1 << 15;

/// A worker's memory for the gates.
#[derive(Default)]
pub(super) struct Gates {
    scanner: Option<Scanner>,
    planes: Planes,
    seeds: Seeds,
    scored: Vec<Scored>,
}

/// A piece's best seed: its score and its diagonal.
type Best = Option<(u8, isize)>;

impl Gates {
    /// The stage that each piece gets to with `probe`.
    pub fn stages(
        &mut self,
        query: &Query,
        probe: &Probe,
        floors: &Floors,
        layout: &Layout,
    ) -> Vec<Stage> {
        let backend = query.setup.backend;
        let len = |piece: usize| layout.pieces[piece].weight;

        if query.ktup == 1 {
            let scores = batch::ungapped(&probe.profile, layout.lanes(backend));
            let stage = |(piece, score)| {
                if i32::from(score) >= floors.ungapped(len(piece)) {
                    Stage::Score
                } else {
                    Stage::Init1
                }
            };
            return scores.into_iter().enumerate().map(stage).collect();
        }

        let (mut stages, best) = self.best_seeds(query, probe, layout, floors);
        let passed =
            best.iter().enumerate().filter_map(|(piece, best)| Some((piece, best.as_ref()?.1)));
        let (pieces, pairs): (Vec<_>, Vec<_>) =
            passed.map(|(piece, diagonal)| (piece, (layout.codes(piece), diagonal))).unzip();

        let scores =
            band::scores(backend, &probe.profile, floors::band_gaps(query.setup.gaps), &pairs);
        for (piece, score) in pieces.into_iter().zip(scores) {
            stages[piece] = if i32::from(score) >= floors.banded(len(piece)) {
                Stage::Score
            } else {
                Stage::Opt
            };
        }
        stages
    }

    /// Which pieces have a seed, and the best of each one's seeds that reach the ungapped floor.
    fn best_seeds(
        &mut self,
        query: &Query,
        probe: &Probe,
        layout: &Layout,
        floors: &Floors,
    ) -> (Vec<Stage>, Vec<Best>) {
        let Self { scanner, planes, seeds, scored } = self;
        let floors: Vec<_> =
            layout.pieces.iter().map(|piece| floors.ungapped(piece.weight) as u8).collect();
        let least = floors.iter().copied().min().unwrap_or(0);
        let (mut stages, mut best) = (vec![Stage::Runs; floors.len()], vec![None; floors.len()]);
        let mut score = |seeds: &mut Seeds, all| {
            let note = |place| stages[layout.piece_at(place)] = Stage::Init1;
            seeds.score(
                query.setup.backend,
                &probe.profile,
                &layout.text,
                least,
                all,
                scored,
                note,
            );
            for Scored { row, place, score } in scored.drain(..) {
                let piece = layout.piece_at(place);
                if score >= floors[piece] {
                    let diagonal =
                        place as isize - layout.pieces[piece].span.start as isize - row as isize;
                    best[piece] = best[piece].max(Some((score, diagonal)));
                }
            }
        };
        seeds.prepare(probe.profile.len());
        let (patience, backend) = (WAITING_SEEDS + 8 * probe.profile.len(), query.setup.backend);
        match probe.seeding {
            Seeding::Identities(identities) => {
                let slices = layout.slices(backend);
                for rows in &probe.rows {
                    for chunk in slices.chunks() {
                        backend.run(planes::Scan {
                            planes,
                            slices,
                            rows,
                            chunk,
                            identities,
                            seeds,
                        });
                        if seeds.waiting() > WAITING_SEEDS / 2 {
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
        }
        score(seeds, true);
        (stages, best)
    }
}
