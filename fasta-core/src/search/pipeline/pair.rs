//! The alignments of one view of the query with one region that may be reported.

use std::ops::Range;

use super::Task;
use super::insight::Staged;
use super::matches::Matches;
use super::trace::{Rectangle, Tracer};
use super::unmask;
use crate::align::linear::Grid;
use crate::align::table::{self, Table};
use crate::align::{Band, End, Mode, Peak};
use crate::chunk::{Region, WINDOW_OVERLAP, WINDOW_STEP};
use crate::error::{Error, Result};
use crate::options::{Kind, Method};
use crate::query::{Floors, View};
use crate::results::{Alignment, Audit, Axis, Dots, Hit, Insight};
use crate::scoring::GapShape;
use crate::sequence::mask::encode_masked;
use crate::sequence::translate::Reading;
use crate::sequence::{Code, windows};

/// Among many proteins, most pairs that are traced are near chance, and to search each again would be
/// slow. So an alignment needs this ln P (1e-5) if it is new only in the query, or is to take the
/// place of one that was discounted for composition.
const LN_P_OF_CLEAR_MATCH: f64 = -11.5;

pub(crate) struct Pair<'a> {
    task: &'a Task<'a>,
    view: usize,
    region: &'a Region,
    /// The region as it is read.
    text: Vec<u8>,
}

impl<'a> Pair<'a> {
    pub fn new(task: &'a Task, view: usize, region: &'a Region) -> Self {
        Self { task, view, region, text: task.part.text(region, &task.query.setup) }
    }

    fn view(&self) -> &'a View {
        &self.task.query.views[self.view]
    }

    fn subject_len(&self) -> usize {
        self.task.part.subject(self.region).len()
    }

    /// For the form with masks (0) or without (1).
    fn tracer(&self, form: usize) -> Tracer<'_> {
        Tracer::new(self.task.query, self.view, form, &self.text)
    }

    /// The best local alignment's end, if it scores `least` or more.
    pub fn best_end(&self, least: i32) -> End {
        let tracer = self.tracer(0);
        tracer.end(&tracer.whole(), least..=i32::MAX).unwrap_or_default()
    }

    /// Offers the pair's alignments, the best of which has `peak`.
    pub fn report(&self, peak: Peak) -> Result<()> {
        let alignments = match self.task.options.habits.separate {
            Some(most) => self.separate(most)?,
            None => self.alignments(peak),
        };
        if alignments.is_empty() {
            return Ok(());
        }
        self.task.best.offer(Hit::new(self.task.part.label(self.region), alignments))
    }

    /// The alignments that may be reported, best first. The one with the best raw score has `peak`.
    fn alignments(&self, peak: Peak) -> Vec<Alignment> {
        let Task { query, best, .. } = self.task;
        let (setup, n) = (&query.setup, self.subject_len());
        let tracers: Vec<_> = (0..self.view().forms.len()).map(|form| self.tracer(form)).collect();
        let (best_limit, further_limit) = (best.subject_limit(), best.repeat_limit());
        let is_one_of_many = !setup.is_windowed && !query.is_in_small_library;
        let clear_rank = if is_one_of_many { LN_P_OF_CLEAR_MATCH } else { f64::INFINITY };
        let mut alignments = Vec::new();
        let mut best_rank = f64::INFINITY;
        let mut matches = None;
        let mut next = Some((tracers[0].whole(), peak));
        while let Some((within, peak)) = next {
            let mut judged = tracers[0].trace(&within, Some(peak));
            let raw = judged.alignment.score;
            if let Some(part) = judged.best_part.take() {
                let part = tracers[0].trace(&part, None);
                let is_clear =
                    query.ln_p(part.corrected, n).is_some_and(|p| p <= LN_P_OF_CLEAR_MATCH);
                if is_clear && part.corrected > 2.0 * judged.corrected {
                    judged = part;
                }
            }
            let significance = query.significance(judged.corrected, n);
            let rank = significance.map_or(-f64::from(raw), |significance| significance.ln_evalue);
            if matches.is_none() && judged.corrected < raw.into() {
                best.note_discount(
                    self.task.part.label(self.region).number,
                    query.rank(raw, n),
                    rank,
                );
            }
            let matches = matches.get_or_insert_with(|| {
                let in_query = setup.finds_query_copies && setup.mode == Mode::Local;
                let least = if in_query { query.score_to_reach(clear_rank, n) } else { i32::MAX };
                Matches::new(&tracers[0], raw, least)
            });
            let span = Rectangle::of(&judged.alignment);
            let shown = match tracers.get(1) {
                Some(unmasked) if setup.mode == Mode::Local => {
                    unmask::shown(judged.alignment, &within, unmasked)
                }
                Some(unmasked) => unmasked.trace(&span, None).alignment,
                None => judged.alignment,
            };
            matches.take(&span);
            matches.take(&Rectangle::of(&shown));
            if rank <= best_limit.max(further_limit) {
                let mut alignment = Alignment { significance, ..self.placed(shown) };
                self.explain(&mut alignment, &span);
                alignments.push(alignment);
            }
            best_rank = best_rank.min(rank);
            if span.subject.is_empty() || setup.mode == Mode::Global || significance.is_none() {
                break;
            }
            // A lower raw score may still be the pair's best, once composition has had its say.
            let as_best = best_limit.min(best_rank).min(clear_rank);
            let is_out = setup.kind == Kind::Protein && best_rank > best_limit;
            let as_further = if is_out { f64::NEG_INFINITY } else { further_limit };
            next = matches.next(query.score_to_reach(as_best.max(as_further), n)).filter(|next| {
                let raw_rank = query.rank(next.1.score, n);
                raw_rank <= clear_rank || raw_rank >= best_rank
            });
        }
        alignments.sort_by_key(Alignment::order);
        alignments.shrink_to_fit();
        alignments
    }

    /// At most `most` alignments, no two of which pair the same residues.
    fn separate(&self, most: usize) -> Result<Vec<Alignment>> {
        let (Task { query, options, best, .. }, tracer) = (self.task, self.tracer(0));
        let (aligner, m, n) = (&self.view().forms[0].aligner, query.len(), self.text.len());
        if m * n > table::MAX_CELLS {
            return Err(Error::usage(format_args!(
                "{m} by {n} residues is too large for Waterman-Eggert alignments: the limit is {} cells",
                table::MAX_CELLS
            )));
        }
        // A sequence's table with itself is symmetric, so half of it has all that there is.
        let band = if self.view().text == self.text {
            Band { low: (!options.habits.with_identity).into(), ..Band::ALL }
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

    /// An alignment of the view with the region, as one of the two whole sequences.
    fn placed(&self, mut alignment: Alignment) -> Alignment {
        let (query, context) = (self.task.query, self.task.options.context);
        let (kind, m, n) = (query.setup.kind, query.record.text.len(), self.subject_len());
        let [is_query_translated, is_subject_translated] = kind.translates();
        if !is_query_translated && !is_subject_translated {
            alignment.query.add_flanks(&self.view().text, context);
            alignment.subject.add_flanks(&self.text, context);
        }
        let reading =
            if kind.has_frameshifts() { self.view().reading.strand() } else { self.view().reading };
        alignment.query.place(reading, 0..m, m, is_query_translated);
        alignment.subject.place(
            self.region.reading,
            self.region.start..self.region.end,
            n,
            is_subject_translated,
        );
        if kind == Kind::Dna && reading.is_reverse { alignment.turned() } else { alignment }
    }

    /// Adds the stage scores and the audit, if they are wanted. `span` is the alignment's rectangle.
    fn explain(&self, alignment: &mut Alignment, span: &Rectangle) {
        let Task { query, options, part, found_before, .. } = self.task;
        let key = || {
            alignment.key(&query.record.label, &part.label(self.region), query.setup.is_windowed)
        };
        if found_before.is_some_and(|found| !found.contains_key(&key())) {
            alignment.audit = self.audit(alignment.subject.range());
        }
        let is_wanted = match options.method {
            Method::Fasta | Method::Classic => options.stage_scores || alignment.audit.is_some(),
            Method::Blast => found_before.is_some(),
            _ => false,
        };
        if !is_wanted {
            return;
        }
        let tables = self.tables(span).into_iter().map(|(view, reading, codes, span)| {
            let whole = (!query.setup.is_windowed).then_some(alignment.score);
            (Staged::of_match(view, &codes, &span, whole, &query.setup), view, reading, codes)
        });
        let (table, view, reading, codes) =
            tables.max_by_key(|table| table.0.estimate()).expect("a table");
        (alignment.stages, alignment.estimate) =
            (query.setup.blast.is_none().then_some(table.stages.scores), table.estimate());
        if let Some(focus) = &options.focus {
            let axes = [
                Axis { reading: view.reading, region: 0..query.record.text.len() },
                Axis { reading, region: self.region.start..self.region.end },
            ];
            let mut hot_spots = 0;
            view.with_words(&query.setup, |words| {
                words.for_each_hot_spot(&codes, |_, _| hot_spots += 1)
            });
            let dots = focus.dots.map(|rule| Dots::new(query, part, self.region, rule));
            alignment.insight = Some(Box::new(Insight {
                dots,
                ..Insight::new(&table, axes, hot_spots, query.setup.rules.join_penalty)
            }));
        }
    }

    /// What the gates make of this strand of the windows that meet the `aligned` part of the subject.
    fn audit(&self, aligned: Range<usize>) -> Option<Audit> {
        let (query, whole) = (self.task.query, self.subject_len());
        let windows = windows(
            whole,
            if query.setup.is_windowed { WINDOW_STEP } else { whole },
            WINDOW_OVERLAP,
        );
        let windows =
            windows.filter(|window| window.start <= aligned.end && aligned.start <= window.end);
        let readings = || {
            query.setup.readings[1]
                .iter()
                .filter(|reading| reading.is_reverse == self.region.reading.is_reverse)
        };
        let targets = windows.flat_map(|window| {
            readings().map(move |&reading| self.region.over(window.clone()).read(reading))
        });
        let views = &query.views[self.view..]
            [..if query.setup.kind == Kind::TranslatedQuery { 3 } else { 1 }];
        Some(Audit::of(query, views, &Floors::new(query)?, self.task.part, targets))
    }

    /// The view, the subject's reading, its codes and the part of `span` for each table that the
    /// region has: three where frames can shift.
    fn tables(&self, span: &Rectangle) -> Vec<(&View, Reading, Vec<Code>, Rectangle)> {
        let (query, text, reading) = (self.task.query, &self.text, self.region.reading);
        let (setup, views) = (&query.setup, &query.views[self.view..]);
        let codes = |text: &[u8]| encode_masked(text, setup.kind.compared());
        let codons = |bases: &Range<usize>, frame: usize| {
            let start = bases.start.saturating_sub(frame).div_ceil(3);
            start..(bases.end.saturating_sub(frame) / 3).max(start)
        };
        match setup.kind {
            Kind::TranslatedQuery => [0, 1, 2]
                .map(|frame| {
                    let span = Rectangle { query: codons(&span.query, frame), ..span.clone() };
                    (&views[frame], reading, codes(text), span)
                })
                .into(),
            Kind::TranslatedLibrary => [0, 1, 2]
                .map(|frame| {
                    let forward = Reading::frames(false)[frame];
                    let span = Rectangle { subject: codons(&span.subject, frame), ..span.clone() };
                    let codes = codes(&forward.of(text, &setup.genetic_code));
                    (&views[0], Reading { frame: forward.frame, ..reading }, codes, span)
                })
                .into(),
            _ => vec![(&views[0], reading, codes(text), span.clone())],
        }
    }
}
