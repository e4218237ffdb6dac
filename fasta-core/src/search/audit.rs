//! The gates for one pair, in scalar code: their reference, and the reason that a pair was dropped.

use serde::Serialize;

use super::floors::{self, Floors, Seeding};
use super::layout::{PIECE_OVERLAP, PIECE_STEP};
use super::part::{Part, Region, windows};
use super::query::{Probe, Query, View};
use super::result::Stage;
use crate::align::{Band, band};
use crate::heuristic::{opt, planes, rescore, scan};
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
    /// The furthest that any piece of `targets` gets with any probe of `views`.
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
        if query.ktup == 1 {
            let score =
                opt::score(&probe.profile, piece, Gaps { open: 1 << 20, extend: 0 }, Band::ALL)
                    .min(255);
            audit.ungapped = Some(Gate { score, floor });
            audit.stage = if score >= floor { Stage::Score } else { Stage::Init1 };
            return audit;
        }
        let seeds = match probe.seeding {
            Seeding::Identities(least) => planes::seeds(&probe.codes, piece, least),
            Seeding::Run(floor) => scan::seeds(&probe.words, floor, piece),
        };
        audit.seeds = Some(seeds.len());
        let scored = seeds
            .iter()
            .map(|&(i, diagonal)| (rescore::score(&probe.profile, piece, i, diagonal), diagonal));
        let Some((score, diagonal)) = scored.max() else {
            return audit;
        };
        (audit.stage, audit.ungapped) = (Stage::Init1, Some(Gate { score: score.into(), floor }));
        if i32::from(score) >= floor {
            let (gaps, band) =
                (floors::band_gaps(query.setup.gaps), Band::around(diagonal, band::WIDTH));
            let score = opt::score(&probe.profile, piece, gaps, band).min(255);
            let floor = floors.banded(weight);
            audit.banded = Some(Gate { score, floor });
            audit.stage = if score >= floor { Stage::Score } else { Stage::Opt };
        }
        audit
    }
}
