//! The gates for one pair, in scalar code: their reference, and the reason that a pair was dropped.

use crate::align::{Band, band};
use crate::chunk::{PIECE_OVERLAP, PIECE_STEP, Part, Region};
use crate::method::{Stages, opt};
use crate::prefilter::{neighbours, planes, seed_scores, word_lists};
use crate::query::{Floors, Probe, Query, Seeding, View, band_gaps};
use crate::results::{Audit, Gate, GateScore};
use crate::scoring::Gaps;
use crate::sequence::{Code, windows};

impl Audit {
    /// The first piece of `targets` to pass with a probe of `views`, or else the one that gets furthest.
    pub(crate) fn of(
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
                    audits.iter().find(|audit: &&Self| audit.stage == Gate::Exact)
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
        let mut audit = Self { stage: Gate::Seed, banded: None, ungapped: None, seeds: None };
        if let Some(classic) = &query.setup.classic {
            let stages = Stages::of(&probe.profile, &probe.words, piece, classic.rules);
            let initn =
                GateScore { score: stages.scores.initn, floor: classic.min_initn.unwrap_or(floor) };
            let opt = GateScore { score: stages.scores.opt, floor: floors.banded(weight) };
            audit.seeds = Some(stages.runs.len());
            if !stages.runs.is_empty() {
                (audit.stage, audit.ungapped) = (Gate::Ungapped, Some(initn));
                if initn.score >= initn.floor {
                    audit.stage = if opt.score >= opt.floor { Gate::Exact } else { Gate::Band };
                    audit.banded = Some(opt);
                }
            }
            return audit;
        }
        if query.is_dense() {
            let score = opt::score(&probe.profile, piece, Gaps::NONE, Band::ALL).min(255);
            audit.ungapped = Some(GateScore { score, floor });
            audit.stage = if score >= floor { Gate::Exact } else { Gate::Ungapped };
            return audit;
        }
        let seeds = match probe.seeding {
            Seeding::Identities(least) => planes::seeds(&probe.codes, piece, least),
            Seeding::Neighbours(rule) => {
                rule.seeds(&rule.words(&probe.words, &probe.profile), piece)
            }
            Seeding::Run(floor) => word_lists::seeds(&probe.words, floor, piece),
        };
        audit.seeds = Some(seeds.len());
        let scored: Vec<_> = seeds
            .iter()
            .map(|&(row, diagonal)| {
                (seed_scores::score(&probe.profile, piece, row, diagonal), diagonal, row)
            })
            .collect();
        let Some(&(best, _, _)) = scored.iter().max() else { return audit };
        let good = scored.iter().filter(|seed| i32::from(seed.0) >= floors.window(weight));
        (audit.stage, audit.ungapped) =
            (Gate::Ungapped, Some(GateScore { score: best.into(), floor }));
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
                    if score >= floor { Gate::Exact } else { Gate::Ungapped },
                    Some(GateScore { score, floor }),
                );
            }
            return audit;
        }
        let band = |diagonal| {
            opt::score(
                &probe.profile,
                piece,
                band_gaps(query.setup.gaps),
                Band::around(diagonal, band::WIDTH),
            )
            .min(255)
        };
        if let Some(score) = opt::tried(good.map(|seed| (seed.0, seed.1))).map(band).max() {
            let floor = floors.banded(weight);
            (audit.stage, audit.banded) = (
                if score >= floor { Gate::Exact } else { Gate::Band },
                Some(GateScore { score, floor }),
            );
        }
        audit
    }
}
