//! One query against one part of the library: the whole search in one short function.

use super::Options;
use super::best::BestHits;
use super::compare::Found;
use super::floors::{Floors, Ladder};
use super::gates::Gates;
use super::pair::Pair;
use super::part::{Part, Region, Subjects, WINDOW_STEP, slices};
use super::query::Query;
use super::result::{Counts, Stage};
use crate::align::Mode;
use crate::align::Peak;
use crate::error::{Error, Result};

pub(super) struct Task<'a> {
    pub options: &'a Options,
    pub query: &'a Query,
    pub part: &'a Part,
    pub best: &'a BestHits<'a>,
    /// Alignments that are not among these get an audit.
    pub found_before: Option<&'a Found>,
}

/// A view of the query, by its number, and a region to align it with.
type Candidate = (usize, Region);

impl Task<'_> {
    pub fn run(&self, gates: &mut Gates) -> Result<()> {
        let mut candidates = match Floors::new(self.query).filter(|_| self.query.is_gated) {
            Some(floors) => self.gated(gates, &floors),
            None => self.all(),
        };
        candidates.sort_unstable();
        candidates.dedup();
        for of_view in candidates.chunk_by(|a, b| a.0 == b.0) {
            let (view, regions): (_, Vec<_>) =
                (of_view[0].0, of_view.iter().map(|candidate| candidate.1).collect());
            let scores = self.scores(view, &regions)?;
            self.report(view, &regions, &scores)?;
        }
        Ok(())
    }

    /// The candidates that pass the heuristic stages. A target counts as getting as far as any of
    /// its pieces does with any probe.
    fn gated(&self, gates: &mut Gates, floors: &Floors) -> Vec<Candidate> {
        let layout = self.part.layout(&self.query.setup);
        let (mut furthest, mut candidates) =
            (vec![Stage::Runs; self.part.targets.len()], Vec::new());
        for (number, view) in self.query.views.iter().enumerate() {
            for probe in &view.probes {
                for (piece, stage) in
                    layout.pieces.iter().zip(gates.stages(self.query, probe, floors, layout))
                {
                    furthest[piece.target] = furthest[piece.target].max(stage);
                    if stage == Stage::Score {
                        candidates.push(self.candidate(
                            number,
                            self.part.targets[piece.target].read(piece.reading),
                        ));
                    }
                }
            }
        }
        self.best.count(Counts::of(furthest));
        candidates
    }

    /// Every candidate. A tile belongs to the part that has its first window.
    fn all(&self) -> Vec<Candidate> {
        self.best.count(Counts::of(self.part.targets.iter().map(|_| Stage::Score)));
        let (readings, tile) = (&self.query.setup.readings[1], self.tile().0);
        let targets = self.part.targets.iter().filter(|target| target.start % tile == 0);
        let regions =
            targets.flat_map(|target| readings.iter().map(|&reading| target.read(reading)));
        regions
            .flat_map(|region| {
                (0..self.query.views.len()).map(move |view| self.candidate(view, region))
            })
            .collect()
    }

    /// Windows are aligned in tiles, so that a long query does not go over the same bases again and
    /// again. Gives a tile's length, and the margin that lets an alignment from it run on.
    fn tile(&self) -> (usize, usize) {
        let unit = if self.query.setup.kind.translates()[1] { 3 } else { 1 };
        let margin = (2 * unit * self.query.len() + 64).next_multiple_of(3);
        ((2 * margin).next_multiple_of(WINDOW_STEP), margin)
    }

    /// What is aligned when a view and a target pass the gates.
    fn candidate(&self, mut view: usize, mut region: Region) -> Candidate {
        let setup = &self.query.setup;
        if setup.is_windowed {
            let (tile, margin) = self.tile();
            let start = region.start / tile * tile;
            // The start stays in step with the window's codons. Reverse frames count from the end.
            let (whole, in_step) = (self.part.subject(&region).len(), region.end);
            let end = whole.min(start + tile + margin + super::part::WINDOW_OVERLAP);
            if let (true, Some(frame)) = (region.reading.is_reverse, &mut region.reading.frame) {
                *frame = ((usize::from(*frame) + end + 3 - in_step % 3) % 3) as u8;
            }
            region = region.over(start.saturating_sub(margin)..end);
        }
        if setup.kind.has_frameshifts() {
            (view, region) = (view / 3 * 3, region.read(region.reading.strand()));
        }
        (view, region)
    }

    /// The exact score of a view with each region, and its peak if it is a local one.
    fn scores(&self, view: usize, regions: &[Region]) -> Result<Vec<(i32, Option<Peak>)>> {
        let (setup, aligner) = (&self.query.setup, &self.query.views[view].forms[0].aligner);
        if setup.kind.has_frameshifts() {
            return Ok(regions
                .iter()
                .map(|region| Pair::new(self, view, region).best_end())
                .map(|end| (end.score, Some(end.into())))
                .collect());
        }
        if setup.mode != Mode::Local {
            let score = |region: &Region| match setup.gaps.cost(region.len()) {
                ..0x1000_0000 => {
                    Ok((aligner.score(&self.part.codes(region, setup), setup.mode), None))
                }
                _ => Err(Error::usage(format_args!(
                    "{} is too long for a global search",
                    self.part.label(region).id()
                ))
                .help("-M limits the lengths")),
            };
            return regions.iter().map(score).collect();
        }
        let own = (regions != self.part.targets).then(|| Subjects::new(self.part, regions, setup));
        let subjects = own.as_ref().unwrap_or_else(|| self.part.all(setup));
        Ok(aligner
            .local_scores(&slices(&subjects.codes), &subjects.lanes)
            .into_iter()
            .map(|peak| (peak.score, Some(peak)))
            .collect())
    }

    /// Traces the alignments that may be reported, best first.
    fn report(
        &self,
        view: usize,
        regions: &[Region],
        scores: &[(i32, Option<Peak>)],
    ) -> Result<()> {
        let (query, scored) = (self.query, regions.iter().zip(scores));
        if self.options.extras.histogram {
            self.best.tally(scored.clone().map(|(region, score)| (score.0, region.len())));
        }
        if self.options.extras.all_scores {
            self.best.keep_scores(
                scored.clone().map(|(region, score)| (self.part.label(region), score.0)),
            );
        }
        let limit = self.best.limit();
        let least = Ladder::default();
        let mut hopeful = Vec::new();
        for (region, &(score, end)) in scored {
            let len = self.part.subject(region).len();
            let is_enough = score >= least.at(len, |len| query.least_score(limit, len));
            if (is_enough || self.options.extras.focus.is_some())
                && query.takes_length(len, self.options)
            {
                hopeful.push((query.rank(score, len), region, end));
            }
        }
        hopeful.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut hopeful = hopeful.into_iter().take_while(|&(rank, _, _)| rank <= self.best.limit());
        hopeful.try_for_each(|(_, region, end)| Pair::new(self, view, region).report(end))
    }
}
