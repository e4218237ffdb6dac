//! One query against one part of the library: the whole search in one short function.

mod audit;
mod candidates;
mod dots;
mod gates;
mod insight;
mod matches;
mod pair;
mod sieve;
mod trace;
mod unmask;

pub(crate) use gates::Gates;

use crate::align::batch::{self, Measure};
use crate::align::{End, Mode, Peak};
use crate::chunk::{Part, Region, Subjects, slices};
use crate::error::{Error, Result};
use crate::options::Options;
use crate::query::{Ladder, Query};
use crate::results::FoundBefore;
use crate::search::top_hits::BestHits;
use pair::Pair;

pub(crate) struct Task<'a> {
    pub options: &'a Options,
    pub query: &'a Query,
    pub part: &'a Part,
    pub best: &'a BestHits<'a>,
    /// Alignments that are not among these get an audit.
    pub found_before: Option<&'a FoundBefore>,
}

impl Task<'_> {
    /// Gates choose the candidates, Smith-Waterman scores them, and the best are traced.
    pub fn run(&self, gates: &mut Gates) -> Result<()> {
        for of_view in self.candidates(gates).chunk_by(|a, b| a.0 == b.0) {
            let (view, regions): (_, Vec<_>) =
                (of_view[0].0, of_view.iter().map(|candidate| candidate.1).collect());
            let (limit, ladder) = (self.best.limit(), Ladder::default());
            let least = |region: &Region| match self.options.focus {
                Some(_) => i32::MIN,
                None => ladder
                    .at(self.part.subject(region).len(), |len| self.query.least_score(limit, len)),
            };
            let peaks = self.peaks(view, &regions, &least)?;
            self.report(view, &regions, &peaks, &least)?;
        }
        Ok(())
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
                .map(|region| self.global_end(view, region).map(Peak::from))
                .collect();
        }
        let is_exact = self.options.histogram || self.options.all_scores;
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
        let peak = |(number, (bound, _))| {
            let is_too_low = bound != batch::CLIPPED && i32::from(bound) < least(number);
            if is_too_low { Peak::of(0) } else { shifted(number) }
        };
        Ok(bounds.into_iter().enumerate().map(peak).collect())
    }

    fn global_end(&self, view: usize, region: &Region) -> Result<End> {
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
            .best_end(&self.part.codes(region, setup), setup.mode))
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
        if self.options.histogram {
            self.best.tally(scored.clone().map(|(region, peak)| (peak.score, region.len())));
        }
        if self.options.all_scores {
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
