//! The alignments of one pair that may be reported.

use std::ops::Range;

use super::Alignment;
use super::part::Region;
use super::pipeline::Task;
use crate::align::linear::Grid;
use crate::align::striped::Aligner;
use crate::align::table::{self, Table};
use crate::align::{Band, End, Mode, Path, traceback};
use crate::error::{Error, Result};
use crate::heuristic::{StageScores, Stages};
use crate::scoring::GapShape;
use crate::sequence::{Code, code, encode};
use crate::stats::bias;

/// In a small library any E-value may pass, so a further alignment also needs this ln P.
const LN_P_OF_REPEAT: f64 = -4.0;

pub(super) struct Pair<'a> {
    task: &'a Task<'a>,
    pub region: &'a Region,
    pub codes: &'a [Code],
    text: Vec<u8>,
}

impl<'a> Pair<'a> {
    pub fn new(task: &'a Task, region: &'a Region, codes: &'a [Code]) -> Self {
        Self { task, region, codes, text: task.part.shown(region) }
    }

    fn trace(
        &self,
        aligner: &Aligner,
        codes: &[Code],
        within: Range<usize>,
        end: Option<End>,
    ) -> Path {
        let (query, subject, gaps) = (&aligner.profile, &codes[within.clone()], aligner.gaps);
        let mut path = match self.task.query.setup.mode {
            Mode::Local => traceback::local(
                query,
                subject,
                gaps,
                end.unwrap_or_else(|| aligner.local(subject)),
            ),
            mode => Grid { query, subject, gaps, band: Band::ALL }.best_path(mode),
        };
        path.subject = within.start + path.subject.start..within.start + path.subject.end;
        path
    }

    fn written(&self, path: &Path, judged: &Path) -> Alignment {
        let (query, context) = (self.task.query, self.task.options.extras.context);
        let (view, setup) = (&query.view, &query.setup);
        let shown = &view.unmasked.as_ref().unwrap_or(&view.aligner).profile;
        let mut alignment =
            Alignment::new(path, &query.record.text, &self.text, setup.matrix.alphabet, |i, j| {
                shown.score(i, code(self.text[j]))
            });
        alignment.query.add_flanks(&query.record.text, path.query.clone(), context);
        alignment.subject.add_flanks(&self.text, path.subject.clone(), context);
        let score = setup.ungapped().map_or(judged.score.into(), |ungapped| {
            bias::corrected(judged, &view.aligner.profile, self.codes, ungapped)
        });
        alignment.significance = query.significance(score, self.codes.len());
        alignment
    }

    pub fn stage_scores(&self, within: Range<usize>) -> StageScores {
        let view = &self.task.query.view;
        Stages::of(&view.aligner.profile, &view.words, &self.codes[within], view.aligner.gaps)
            .scores
    }

    /// The best alignment, and then those in what it leaves of the subject, and so on.
    pub fn alignments(&self, end: Option<End>) -> Vec<Alignment> {
        let Task { query, options, best, .. } = self.task;
        let view = &query.view;
        let repeat_limit = best.repeat_limit().min(LN_P_OF_REPEAT);
        let mut alignments = Vec::new();
        let mut left = vec![(0..self.codes.len(), end)];
        while let Some((within, end)) = left.pop() {
            let is_first = within.len() == self.codes.len();
            let judged = self.trace(&view.aligner, self.codes, within.clone(), end);
            let unmasked = view
                .unmasked
                .as_ref()
                .map(|aligner| self.trace(aligner, &encode(&self.text), within.clone(), None));
            let path = unmasked.as_ref().unwrap_or(&judged);
            let mut alignment = self.written(path, &judged);
            if alignment.rank().0 <= if is_first { best.limit() } else { repeat_limit } {
                alignment.stages = (options.stage_scores && options.method.is_heuristic())
                    .then(|| self.stage_scores(within.clone()));
                alignments.push(alignment);
            } else if is_first {
                break;
            }
            for rest in [within.start..path.subject.start, path.subject.end..within.end] {
                if query.setup.mode == Mode::Local
                    && repeat_limit.is_finite()
                    && rest.len() < within.len()
                {
                    let end = view.aligner.local(&self.codes[rest.clone()]);
                    if end.score > 0
                        && query
                            .ln_p(end.score.into(), self.codes.len())
                            .is_some_and(|ln_p| ln_p <= repeat_limit)
                    {
                        left.push((rest, Some(end)));
                    }
                }
            }
        }
        if let Some(further) = alignments.get_mut(1..) {
            further.sort_by_key(|alignment| (alignment.rank(), alignment.subject.range.start));
        }
        alignments
    }

    /// At most `most` alignments, no two of which pair the same residues.
    pub fn separate(&self, most: usize) -> Result<Vec<Alignment>> {
        let Task { query, options, best, .. } = self.task;
        let (aligner, m, n) = (&query.view.aligner, query.len(), self.codes.len());
        if m * n > table::MAX_CELLS {
            return Err(Error::usage(format_args!(
                "{m} by {n} residues is too large for Waterman-Eggert alignments: the limit is {} cells",
                table::MAX_CELLS
            )));
        }
        // A sequence's table with itself is symmetric, so half of it has all that there is.
        let band = if query.record.text == self.text {
            Band { low: (!options.extras.with_identity).into(), ..Band::ALL }
        } else {
            Band::ALL
        };
        let grid = Grid { query: &aligner.profile, subject: self.codes, gaps: aligner.gaps, band };
        let limit = best.limit().min(-0.5);
        let paths = Table::new(&grid, Mode::Local, &GapShape::Affine).separate_paths().take(most);
        let paths = paths
            .take_while(|path| query.ln_p(path.score.into(), n).is_none_or(|ln_p| ln_p <= limit));
        let mut alignments: Vec<_> = paths.map(|path| self.written(&path, &path)).collect();
        alignments.sort_by_key(Alignment::rank);
        Ok(alignments)
    }
}
