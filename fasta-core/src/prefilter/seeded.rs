//! The default prefilter. It estimates the stages of the FASTA method in vector lanes: a pair needs
//! a seed, a good ungapped segment around it, and a good alignment in the band around that.

use std::borrow::Cow;
use std::ops::Range;

use super::audit::Audit;
use super::candidate::{Chosen, Outcome, Seed};
use super::composition::gate_matrix;
use super::filter::Filter;
use super::layout::Layout;
use super::planes::Pattern;
use super::probe::{Probe, Probes};
use super::seed_filter::{Scratch, SeedFilter, Seeding};
use super::thresholds::{self, Next, band_gaps};
use crate::align::{Band, band};
use crate::chunk::Chunk;
use crate::method::opt;
use crate::query::Query;
use crate::results::Gate;
use crate::scoring::Profile;
use crate::sequence::{Alphabet, Code};

pub(super) struct Seeded<'a> {
    probes: Probes<'a>,
    /// For each probe.
    seedings: Vec<Seeding>,
}

impl Filter for Seeded<'_> {
    fn select(&self, chunk: &Chunk, layout: &Layout, scratch: &mut Scratch) -> Vec<Chosen> {
        self.probes.select(chunk, layout, |index, probe| {
            self.scan(probe, &self.seedings[index], layout, scratch)
        })
    }

    fn audit(&self, views: Range<usize>, window: &[Code], effective_len: usize) -> Option<Audit> {
        self.probes.audit(views, |index, probe| {
            self.audit_probe(probe, &self.seedings[index], window, effective_len)
        })
    }
}

impl<'a> Seeded<'a> {
    pub fn new(query: &'a Query) -> Self {
        let mut probes = Probes::new(query, Next::Band);
        if let Cow::Owned(matrix) = gate_matrix(query) {
            probes
                .all
                .iter_mut()
                .for_each(|probe| probe.profile = Profile::new(&matrix, &probe.codes));
        }
        let seeding = |probe: &Probe| match (probe.words.code.alphabet, probe.words.code.ktup) {
            (Alphabet::Protein, 2) => Seeding::Identities(
                Pattern::new(&probe.codes),
                thresholds::identities(probe.codes.len()),
            ),
            (Alphabet::Protein, _) => Seeding::Run(1),
            (Alphabet::Dna, _) => Seeding::Run(thresholds::DNA_RUN_LEVEL),
        };
        Self { seedings: probes.all.iter().map(seeding).collect(), probes }
    }

    fn scan(
        &self,
        probe: &Probe,
        seeding: &Seeding,
        layout: &Layout,
        scratch: &mut Scratch,
    ) -> Outcome {
        let Probes { plan, thresholds, .. } = &self.probes;
        let threshold = |len| thresholds.ungapped(len);
        let Outcome { mut gates, mut seeds } =
            SeedFilter::new(plan, probe, seeding, layout, threshold, &|_, _| true).run(scratch);
        // The index of each seed whose band is tried, and that band.
        let mut tried = Vec::new();
        let mut bands = Vec::new();
        let mut first = 0;
        for of_window in seeds.chunk_by(|a, b| a.0 == b.0) {
            for diagonal in
                diagonals_to_try(of_window.iter().map(|(_, seed)| (seed.score, seed.diagonal)))
            {
                let index = of_window.iter().position(|(_, seed)| seed.diagonal == diagonal);
                tried.push(first + index.expect("the diagonal is a seed's"));
                bands.push((layout.codes(of_window[0].0), diagonal));
            }
            first += of_window.len();
        }
        let scores = band::scores(plan.backend, &probe.profile, band_gaps(plan.gaps), &bands);
        for (index, score) in tried.into_iter().zip(scores) {
            let (window, seed) = &mut seeds[index];
            let is_good =
                i32::from(score) >= thresholds.banded(layout.windows[*window].effective_len);
            gates[*window] = gates[*window].max(if is_good { Gate::Passed } else { Gate::Band });
            seed.score = score;
        }
        Outcome { gates, seeds }
    }

    fn audit_probe(
        &self,
        probe: &Probe,
        seeding: &Seeding,
        window: &[Code],
        effective_len: usize,
    ) -> Audit {
        let Probes { plan, thresholds, .. } = &self.probes;
        let seeds = seeding.of_pair(probe, window);
        let audit = Audit::of_seeds(Some(seeds.len()));
        let Some(best) = seeds.iter().map(|seed| seed.score).max() else { return audit };
        let floor = thresholds.ungapped(effective_len);
        let audit = audit.with_ungapped(best.into(), floor, Gate::Band);
        let good = seeds.iter().filter(|seed| i32::from(seed.score) >= floor);
        let band = |diagonal| {
            let band = Band::around(diagonal, band::WIDTH);
            opt::score(&probe.profile, window, band_gaps(plan.gaps), band).min(255)
        };
        let score = diagonals_to_try(good.map(|&Seed { score, diagonal, .. }| (score, diagonal)))
            .map(band)
            .max();
        score.map_or(audit, |score| audit.with_band(score, thresholds.banded(effective_len)))
    }
}

/// The diagonals whose bands the gate tries, of seeds that are each a score and a diagonal: the
/// best, and the best outside its band. One short segment can outscore all of a true alignment's.
fn diagonals_to_try(
    seeds: impl Iterator<Item = (u8, isize)> + Clone,
) -> impl Iterator<Item = isize> {
    let best = seeds.clone().max();
    let other =
        best.and_then(|best| seeds.filter(|seed| seed.1.abs_diff(best.1) >= band::WIDTH / 2).max());
    best.into_iter().chain(other).map(|seed| seed.1)
}
