//! The gates for one pair, in scalar code: their reference, and the reason that a pair was dropped.

use serde::Serialize;

use super::floors::{self, Floors, Seeding};
use super::layout::{PIECE_OVERLAP, PIECE_STEP};
use super::part::{Part, Region, windows};
use super::query::{Probe, Query, View};
use super::result::Stage;
use crate::align::{Band, band};
use crate::heuristic::{neighbours, opt, planes, rescore, scan};
use crate::scoring::Gaps;
use crate::sequence::Code;

/// A score that is held against a floor. Neither is above 255.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub(crate) struct Gate {
    pub score: i32,
    pub floor: i32,
}

/// What the gates made of a pair. Those that it did not reach are None.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub(crate) struct Audit {
    pub stage: Stage,
    pub banded: Option<Gate>,
    pub ungapped: Option<Gate>,
    pub seeds: Option<usize>,
}

impl Audit {
    /// The first piece of `targets` to pass with a probe of `views`, or else the one that gets furthest.
    pub(super) fn of(
        query: &Query,
        views: &[View],
        floors: &Floors,
        part: &Part,
        targets: impl Iterator<Item = Region>,
    ) -> Self {
        let mut audits = Vec::new();
        for target in targets {
            let codes = part.codes(&target, &query.setup);
            for piece in windows(codes.len(), PIECE_STEP, PIECE_OVERLAP).map(|piece| &codes[piece])
            {
                let probes = views.iter().flat_map(|view| &view.probes);
                audits.extend(probes.map(|probe| {
                    Self::of_piece(query, probe, floors, piece, part.weight(&target, piece.len()))
                }));
                if let Some(&passed) =
                    audits.iter().find(|audit: &&Self| audit.stage == Stage::Score)
                {
                    return passed;
                }
            }
        }
        audits.into_iter().max().expect("a probe and a piece")
    }

    fn of_piece(
        query: &Query,
        probe: &Probe,
        floors: &Floors,
        piece: &[Code],
        weight: usize,
    ) -> Self {
        let floor = floors.ungapped(weight);
        let mut audit = Self { stage: Stage::Runs, banded: None, ungapped: None, seeds: None };
        if query.is_dense() {
            let score = opt::score(&probe.profile, piece, Gaps::NONE, Band::ALL).min(255);
            audit.ungapped = Some(Gate { score, floor });
            audit.stage = if score >= floor { Stage::Score } else { Stage::Init1 };
            return audit;
        }
        let seeds = match probe.seeding {
            Seeding::Identities(least) => planes::seeds(&probe.codes, piece, least),
            Seeding::Neighbours(rule) => {
                rule.seeds(&rule.words(&probe.words, &probe.profile), piece)
            }
            Seeding::Run(floor) => scan::seeds(&probe.words, floor, piece),
        };
        audit.seeds = Some(seeds.len());
        let scored: Vec<_> = seeds
            .iter()
            .map(|&(row, diagonal)| {
                (rescore::score(&probe.profile, piece, row, diagonal), diagonal, row)
            })
            .collect();
        let Some(&(best, _, _)) = scored.iter().max() else { return audit };
        let good = scored.iter().filter(|seed| i32::from(seed.0) >= floors.window(weight));
        (audit.stage, audit.ungapped) = (Stage::Init1, Some(Gate { score: best.into(), floor }));
        if let Some(blast) = &query.setup.blast {
            if let Some(score) = good
                .map(|&(_, diagonal, row)| {
                    neighbours::extend(&probe.profile, piece, row, diagonal, blast.x_drop)
                        .score
                        .min(255)
                })
                .max()
            {
                (audit.stage, audit.ungapped) = (
                    if score >= floor { Stage::Score } else { Stage::Init1 },
                    Some(Gate { score, floor }),
                );
            }
            return audit;
        }
        let band = |diagonal| {
            opt::score(
                &probe.profile,
                piece,
                floors::band_gaps(query.setup.gaps),
                Band::around(diagonal, band::WIDTH),
            )
            .min(255)
        };
        if let Some(score) = opt::tried(good.map(|seed| (seed.0, seed.1))).map(band).max() {
            let floor = floors.banded(weight);
            (audit.stage, audit.banded) = (
                if score >= floor { Stage::Score } else { Stage::Opt },
                Some(Gate { score, floor }),
            );
        }
        audit
    }
}
