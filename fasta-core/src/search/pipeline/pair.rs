//! The alignments of one view of the query with one region that may be reported.

use std::ops::Range;

use super::Task;
use super::insight::Staged;
use super::trace::{Traced, Tracer};
use crate::align::linear::Grid;
use crate::align::table::{self, Table};
use crate::align::{Band, End, Mode, Peak};
use crate::error::{Error, Result};
use crate::scoring::GapShape;
use crate::search::found::{Alignment, Audit, Axis, Dots, Hit, Insight};
use crate::search::part::{Region, WINDOW_OVERLAP, WINDOW_STEP};
use crate::search::query::{Floors, View};
use crate::search::request::{Kind, Method};
use crate::sequence::mask::encode_masked;
use crate::sequence::translate::Reading;
use crate::sequence::{Code, windows};

/// Among few proteins any E-value may pass, so a further alignment also needs this ln P.
const LN_P_OF_REPEAT: f64 = -4.0;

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
        self.tracer(0).end(0..self.text.len(), least..=i32::MAX)
    }

    /// Offers the pair's alignments, the best of which has `peak`.
    pub fn report(&self, peak: Peak) -> Result<()> {
        let alignments = match self.task.options.extras.separate {
            Some(most) => self.separate(most)?,
            None => self.alignments(peak),
        };
        if alignments.is_empty() {
            return Ok(());
        }
        self.task.best.offer(Hit::new(self.task.part.label(self.region), alignments))
    }

    /// The best alignment, and then those in what it leaves of the region, and so on.
    fn alignments(&self, peak: Peak) -> Vec<Alignment> {
        let Task { query, best, .. } = self.task;
        let tracers: Vec<_> = (0..self.view().forms.len()).map(|form| self.tracer(form)).collect();
        let repeat_limit = best.repeat_limit().min(if query.setup.is_windowed {
            f64::INFINITY
        } else {
            LN_P_OF_REPEAT
        });
        let least = if query.setup.mode == Mode::Local && repeat_limit.is_finite() {
            query.least_score(repeat_limit, self.subject_len())
        } else {
            i32::MAX
        };
        let (mut alignments, mut left) = (Vec::new(), vec![(0..self.text.len(), peak)]);
        while let Some((within, peak)) = left.pop() {
            let is_further = within.len() < self.text.len();
            let judged = tracers[0].trace(within.clone(), Some(peak));
            let (score, ceiling) = (judged.corrected, judged.alignment.score);
            let Traced { alignment, .. } =
                tracers.get(1).map_or(judged, |unmasked| unmasked.trace(within.clone(), None));
            let taken = alignment.subject.range();
            let mut alignment = Alignment { is_further, ..self.placed(alignment, score) };
            if alignment.rank().0 <= if is_further { repeat_limit } else { best.limit() } {
                self.explain(&mut alignment, within.clone());
                alignments.push(alignment);
            } else if !is_further && query.setup.kind == Kind::Protein {
                break;
            }
            for rest in [within.start..taken.start, taken.end..within.end] {
                if !taken.is_empty()
                    && rest.len() as i64 * i64::from(self.view().forms[0].aligner.highest)
                        >= least.into()
                {
                    let end = tracers[0].end(rest.clone(), least..=ceiling);
                    if end.score >= least
                        && query.rank(end.score, self.subject_len()) <= repeat_limit
                    {
                        left.push((rest, end.into()));
                    }
                }
            }
        }
        // A protein's best alignment stays first, even if its composition counts against it.
        let first = usize::from(!query.setup.is_windowed).min(alignments.len());
        alignments[first..].sort_by_key(Alignment::order);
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
            Band { low: (!options.extras.with_identity).into(), ..Band::ALL }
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
        let mut alignments: Vec<_> =
            traced.map(|traced| self.placed(traced.alignment, traced.corrected)).collect();
        alignments.sort_by_key(Alignment::order);
        Ok(alignments)
    }

    /// An alignment of the view with the region, as one of the two whole sequences, with the
    /// significance of `score`.
    fn placed(&self, mut alignment: Alignment, score: f64) -> Alignment {
        let (query, context) = (self.task.query, self.task.options.extras.context);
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
        alignment.significance = query.significance(score, n);
        if kind == Kind::Dna && reading.is_reverse { alignment.turned() } else { alignment }
    }

    /// Adds the stage scores and the audit, if they are wanted.
    fn explain(&self, alignment: &mut Alignment, within: Range<usize>) {
        let Task { query, options, part, found_before, .. } = self.task;
        let key = || {
            alignment.key(&query.record.label, &part.label(self.region), query.setup.is_windowed)
        };
        if found_before.is_some_and(|found| !found.contains_key(&key())) {
            alignment.audit = self.audit(alignment.subject.range());
        }
        let is_wanted = match options.method {
            Method::Fasta => options.stage_scores || alignment.audit.is_some(),
            Method::Blast => found_before.is_some(),
            _ => false,
        };
        if !is_wanted {
            return;
        }
        let tables = self.tables(within).into_iter().map(|(view, reading, codes)| {
            (Staged::new(view, &codes, &query.setup), view, reading, codes)
        });
        let (table, view, reading, codes) =
            tables.max_by_key(|table| table.0.estimate()).expect("a table");
        (alignment.stages, alignment.estimate) =
            (query.setup.blast.is_none().then_some(table.stages.scores), table.estimate());
        if let Some(focus) = &options.extras.focus {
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
                ..Insight::new(&table, axes, hot_spots, query.setup.gaps)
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

    /// The view, the subject's reading and its codes of each table that a part of the region has:
    /// three where frames can shift.
    fn tables(&self, within: Range<usize>) -> Vec<(&View, Reading, Vec<Code>)> {
        let (query, text, reading) = (self.task.query, &self.text[within], self.region.reading);
        let (setup, views) = (&query.setup, &query.views[self.view..]);
        let codes = |text: &[u8]| encode_masked(text, setup.kind.compared());
        match setup.kind {
            Kind::TranslatedQuery => {
                views[..3].iter().map(|view| (view, reading, codes(text))).collect()
            }
            Kind::TranslatedLibrary => Reading::frames(false)
                .map(|frame| {
                    (
                        &views[0],
                        Reading { frame: frame.frame, ..reading },
                        codes(&frame.of(text, &setup.genetic_code)),
                    )
                })
                .into(),
            _ => vec![(&views[0], reading, codes(text))],
        }
    }
}
