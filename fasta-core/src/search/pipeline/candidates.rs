//! Which regions of a part each view of the query is aligned with.

use super::{Gates, Task};
use crate::align::Mode;
use crate::chunk::{Region, WINDOW_OVERLAP, WINDOW_STEP};
use crate::query::Floors;
use crate::results::{Counts, Gate};

/// A view of the query, by its number, and a region to align it with.
type Candidate = (usize, Region);

impl Task<'_> {
    /// In order, and each once.
    pub(super) fn candidates(&self, gates: &mut Gates) -> Vec<Candidate> {
        let mut candidates = match Floors::new(self.query).filter(|_| self.query.is_gated) {
            Some(floors) => self.gated(gates, &floors),
            None => self.all(),
        };
        candidates.sort_unstable();
        candidates.dedup();
        candidates
    }

    /// The candidates that pass the heuristic stages. A target counts as getting as far as any of
    /// its pieces does with any probe.
    fn gated(&self, gates: &mut Gates, floors: &Floors) -> Vec<Candidate> {
        let layout = self.part.layout(&self.query.setup);
        let (mut furthest, mut candidates) =
            (vec![Gate::Seed; self.part.targets.len()], Vec::new());
        for (number, view) in self.query.views.iter().enumerate() {
            for probe in &view.probes {
                for (piece, stage) in
                    layout.pieces.iter().zip(gates.stages(self.query, probe, floors, layout))
                {
                    furthest[piece.target] = furthest[piece.target].max(stage);
                    if stage == Gate::Exact {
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
        self.best.count(Counts::of(self.part.targets.iter().map(|_| Gate::Exact)));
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
        let (setup, m) = (&self.query.setup, self.query.len());
        let margin = match setup.mode {
            // An alignment with more subject residues scores less than the query against a gap.
            Mode::Glocal => 2 * m + m * setup.highest.max(0) as usize / setup.gaps.extend as usize,
            _ => 2 * unit * m,
        };
        let margin = (margin + 64).next_multiple_of(3);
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
            let end = whole.min(start + tile + margin + WINDOW_OVERLAP);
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
}
