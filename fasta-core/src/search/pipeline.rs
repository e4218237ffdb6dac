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
use crate::align::batch::{self, Measure};
use crate::align::{Mode, Peak};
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
            let (limit, ladder) = (self.best.limit(), Ladder::default());
            let least = |region: &Region| match self.options.extras.focus {
                Some(_) => i32::MIN,
                None => ladder
                    .at(self.part.subject(region).len(), |len| self.query.least_score(limit, len)),
            };
            let peaks = self.peaks(view, &regions, &least)?;
            self.report(view, &regions, &peaks, &least)?;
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

    /// The peak of a view with each region. Unless every score is asked for, one that is under
    /// `least` may be given as zero, and any as a bound.
    fn peaks(
        &self,
        view: usize,
        regions: &[Region],
        least: &dyn Fn(&Region) -> i32,
    ) -> Result<Vec<Peak>> {
        let (setup, form) = (&self.query.setup, &self.query.views[view].forms[0]);
        if setup.mode != Mode::Local {
            return regions
                .iter()
                .map(|region| self.global_score(view, region).map(Peak::of))
                .collect();
        }
        let is_exact = self.options.extras.histogram || self.options.extras.all_scores;
        let least = |number: usize| if is_exact { 1 } else { least(&regions[number]) };
        let shifted =
            |number| Pair::new(self, view, &regions[number]).best_end(least(number)).into();
        let by_base = form.by_base.as_ref().filter(|_| !is_exact);
        if setup.kind.has_frameshifts() && by_base.is_none() {
            return Ok((0..regions.len()).map(shifted).collect());
        }
        let own = (regions != self.part.targets).then(|| Subjects::new(self.part, regions, setup));
        let Subjects { codes, lanes } = own.as_ref().unwrap_or_else(|| self.part.all(setup));
        let Some(by_base) = by_base else {
            return Ok(form.aligner.peaks(&slices(codes), lanes, (!is_exact).then_some(&least)));
        };
        let bounds =
            batch::scores(by_base, setup.gaps, lanes, Measure::ShiftedBound(setup.codons.shift));
        let peak = |(number, (bound, _))| match bound == batch::CLIPPED
            || i32::from(bound) >= least(number)
        {
            true => shifted(number),
            false => Peak::of(0),
        };
        Ok(bounds.into_iter().enumerate().map(peak).collect())
    }

    fn global_score(&self, view: usize, region: &Region) -> Result<i32> {
        let setup = &self.query.setup;
        if setup.gaps.cost(region.len()) >= 1 << 28 {
            let label = self.part.label(region);
            return Err(Error::usage(format_args!(
                "{} is too long for a global search",
                label.id()
            ))
            .help("-M limits the lengths"));
        }
        Ok(self.query.views[view].forms[0]
            .aligner
            .score(&self.part.codes(region, setup), setup.mode))
    }

    /// Traces the alignments that may be reported, best first.
    fn report(
        &self,
        view: usize,
        regions: &[Region],
        peaks: &[Peak],
        least: &dyn Fn(&Region) -> i32,
    ) -> Result<()> {
        let (query, scored) = (self.query, regions.iter().zip(peaks));
        if self.options.extras.histogram {
            self.best.tally(scored.clone().map(|(region, peak)| (peak.score, region.len())));
        }
        if self.options.extras.all_scores {
            self.best.keep_scores(
                scored.clone().map(|(region, peak)| (self.part.label(region), peak.score)),
            );
        }
        let mut hopeful = Vec::new();
        for (region, &peak) in scored {
            let len = self.part.subject(region).len();
            if peak.score >= least(region) && query.takes_length(len, self.options) {
                hopeful.push((query.rank(peak.score, len), region, peak));
            }
        }
        hopeful.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut hopeful = hopeful.into_iter().take_while(|&(rank, _, _)| rank <= self.best.limit());
        hopeful.try_for_each(|(_, region, peak)| Pair::new(self, view, region).report(peak))
    }
}
