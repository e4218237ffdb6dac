//! The alignments of one view of the query with one region that may be reported.

use super::matches::Matches;
use super::placing::placed;
use super::stage_scores::reading_pairs;
use super::targets::Target;
use super::top_hits::BestHits;
use super::trace::{Rectangle, Tracer};
use super::unmask;
use crate::align::linear::Grid;
use crate::align::table::{self, Table};
use crate::align::{Band, End, Mode, Path, Peak};
use crate::chunk::Chunk;
use crate::error::{Error, Result};
use crate::method::StageScores;
use crate::options::Kind;
use crate::plan::Further;
use crate::query::{Query, View};
use crate::results::{Alignment, Hit};
use crate::scoring::GapShape;

/// Among many proteins, most pairs that are traced are near chance, and to search each again would be
/// slow. So an alignment needs this ln P (1e-5) if it is new only in the query, or is to take the
/// place of one that was discounted for composition.
const LN_P_OF_CLEAR_MATCH: f64 = -11.5;

pub(crate) struct Pair<'a> {
    query: &'a Query,
    chunk: &'a Chunk,
    best: &'a BestHits<'a>,
    target: &'a Target,
    /// The region as it is read.
    text: Vec<u8>,
}

impl<'a> Pair<'a> {
    pub fn new(query: &'a Query, chunk: &'a Chunk, best: &'a BestHits, target: &'a Target) -> Self {
        Self { query, chunk, best, target, text: chunk.text(&target.region, &query.plan) }
    }

    fn view(&self) -> &'a View {
        &self.query.views[self.target.view]
    }

    fn subject_len(&self) -> usize {
        self.chunk.subject(&self.target.region).len()
    }

    /// For the form with masks (0) or without (1).
    fn tracer(&self, form: usize) -> Tracer<'_> {
        Tracer::new(self.query, self.target.view, form, &self.text, self.target.rows.clone())
    }

    /// The best local alignment's end, if it scores `least` or more.
    pub fn best_end(&self, least: i32) -> End {
        let tracer = self.tracer(0);
        tracer.end(&tracer.whole(), least..=i32::MAX).unwrap_or_default()
    }

    /// Offers the pair's alignments, the best of which has `peak`.
    pub fn offer_alignments(&self, peak: Peak) -> Result<()> {
        let alignments = match self.query.plan.further {
            Further::Separate { most, with_identity } => self.separate(most, with_identity)?,
            _ => match &self.target.path {
                Some(path) => vec![self.along(path)],
                None => self.alignments(peak),
            },
        };
        if alignments.is_empty() {
            return Ok(());
        }
        self.best.offer(Hit::new(self.chunk.label(&self.target.region), alignments))
    }

    /// The alignments that may be reported, best first. The one with the best raw score has `peak`.
    fn alignments(&self, peak: Peak) -> Vec<Alignment> {
        let Self { query, best, .. } = self;
        let plan = &query.plan;
        let n = self.subject_len();
        let tracers: Vec<_> = (0..self.view().forms.len()).map(|form| self.tracer(form)).collect();
        let best_limit = best.subject_limit();
        let further_limit = best.further_limit();
        let is_one_of_many = !plan.is_windowed && !query.is_in_small_library;
        let clear_rank = if is_one_of_many { LN_P_OF_CLEAR_MATCH } else { f64::INFINITY };
        let mut alignments = Vec::new();
        let mut best_rank = f64::INFINITY;
        let mut matches = None;
        let mut next = Some((tracers[0].whole(), peak));
        while let Some((within, peak)) = next {
            let mut judged = tracers[0].trace(&within, Some(peak));
            let raw = judged.alignment.score;
            if let Some(stretch) = judged.best_stretch.take() {
                let stretch = tracers[0].trace(&stretch, None);
                let is_clear =
                    query.ln_p(stretch.corrected, n).is_some_and(|p| p <= LN_P_OF_CLEAR_MATCH);
                if is_clear && stretch.corrected > 2.0 * judged.corrected {
                    judged = stretch;
                }
            }
            let significance = query.significance(judged.corrected, n);
            let rank = significance.map_or(-f64::from(raw), |significance| significance.ln_evalue);
            if matches.is_none() && judged.corrected < raw.into() {
                best.note_discount(
                    self.chunk.number(&self.target.region),
                    query.rank(raw, n),
                    rank,
                );
            }
            let span = Rectangle::of(&judged.alignment);
            let shown = match tracers.get(1) {
                Some(unmasked) if plan.mode == Mode::Local => {
                    unmask::shown(judged.alignment, &within, unmasked)
                }
                Some(unmasked) => unmasked.trace(&span, None).alignment,
                None => judged.alignment,
            };
            let shown_span = Rectangle::of(&shown);
            if rank <= best_limit.max(further_limit) {
                let stages =
                    plan.outputs.stage_scores.then(|| self.stage_scores(&span, shown.score));
                alignments.push(Alignment { significance, stages, ..self.placed(shown) });
            }
            best_rank = best_rank.min(rank);
            if span.subject.is_empty() || plan.mode == Mode::Global || significance.is_none() {
                break;
            }
            let is_inside =
                |[i, j]: &[usize; 2]| span.query.contains(i) && span.subject.contains(j);
            if self.target.seeds.as_deref().is_some_and(|seeds| seeds.iter().all(is_inside)) {
                break;
            }
            let matches = matches.get_or_insert_with(|| {
                let in_query = plan.further == Further::NewInEither && plan.mode == Mode::Local;
                let least = if in_query { query.score_to_reach(clear_rank, n) } else { i32::MAX };
                Matches::new(&tracers[0], raw, least, self.target.seeds.as_deref())
            });
            matches.take(&span);
            matches.take(&shown_span);
            // A lower raw score may still be the pair's best, once composition has had its say.
            let as_best = best_limit.min(best_rank).min(clear_rank);
            let misses_cutoff = plan.kind == Kind::Protein && best_rank > best_limit;
            let as_further = if misses_cutoff { f64::NEG_INFINITY } else { further_limit };
            // Go on only while another alignment could replace the best, or be a further one.
            next = matches.next(query.score_to_reach(as_best.max(as_further), n)).filter(|next| {
                let raw_rank = query.rank(next.1.score, n);
                raw_rank <= clear_rank || raw_rank >= best_rank
            });
        }
        alignments.sort_by_key(Alignment::order);
        alignments.shrink_to_fit();
        alignments
    }

    /// A path that was found with the masks, as it is reported: with its real residues.
    fn along(&self, path: &Path) -> Alignment {
        let judged = self.tracer(0).along(path);
        let significance = self.query.significance(judged.corrected, self.subject_len());
        let span = Rectangle::of(&judged.alignment);
        let shown = match self.view().forms.len() {
            1 => judged.alignment,
            _ => self.tracer(1).rescored(path),
        };
        let stages =
            self.query.plan.outputs.stage_scores.then(|| self.stage_scores(&span, shown.score));
        Alignment { significance, stages, ..self.placed(shown) }
    }

    /// At most `most` alignments, no two of which pair the same residues.
    fn separate(&self, most: usize, with_identity: bool) -> Result<Vec<Alignment>> {
        let Self { query, best, .. } = self;
        let tracer = self.tracer(0);
        let aligner = &self.view().forms[0].aligner;
        let (m, n) = (query.len(), self.text.len());
        if m * n > table::MAX_CELLS {
            return Err(Error::usage(format_args!(
                "{m} by {n} residues is too large for Waterman-Eggert alignments: the limit is {} cells",
                table::MAX_CELLS
            )));
        }
        // A sequence's table with itself is symmetric, so half of it has all that there is.
        // With the identity, lalign36 lists both halves.
        let band = if self.view().text == self.text && !with_identity {
            Band { low: 1, ..Band::ALL }
        } else {
            Band::ALL
        };
        let grid =
            Grid { query: &aligner.profile, subject: &tracer.codes, gaps: aligner.gaps, band };
        let limit = best.limit().min(-0.5);
        let paths = Table::new(&grid, Mode::Local, &GapShape::Affine).separate_paths().take(most);
        let traced = paths
            .take_while(|path| query.rank(path.score, n) <= limit)
            .map(|path| tracer.along(&path));
        let judged = traced.map(|traced| Alignment {
            significance: query.significance(traced.corrected, n),
            ..self.placed(traced.alignment)
        });
        let mut alignments: Vec<_> = judged.collect();
        alignments.sort_by_key(Alignment::order);
        Ok(alignments)
    }

    fn placed(&self, alignment: Alignment) -> Alignment {
        placed(self.query, self.chunk, self.target.view, &self.target.region, alignment)
    }

    /// The stage scores of the alignment that has this rectangle and score.
    fn stage_scores(&self, span: &Rectangle, score: i32) -> StageScores {
        let tables = reading_pairs(
            self.query,
            self.target.view,
            self.target.region.reading,
            &self.text,
            span,
        );
        let scores = tables.iter().map(|table| table.stages(&self.query.plan, score).scores);
        scores.max_by_key(|scores| scores.opt).expect("a table")
    }
}
