//! Finds and writes out the best alignment of a view with a subject, in any rectangle of their table.

use std::ops::{Range, RangeInclusive};

use crate::align::frameshift::{self, Codon, Column, ShiftAligner};
use crate::align::{ANY_SCORE, Aligner, End, Mode, Path, Peak};
use crate::options::Kind;
use crate::plan::Plan;
use crate::query::{Form, Query, View};
use crate::results::{Alignment, Side, mark, pair_mark};
use crate::scoring::Profile;
use crate::sequence::mask::encode_masked;
use crate::sequence::{Alphabet, Code, code, encode, letter};
use crate::stats::bias::{self, Ungapped};

/// An alignment with a lower score than this has no room for both a clear match and a biased stretch.
const NATS_TO_HIDE_A_MATCH: f64 = 35.0;

/// A stretch of each sequence, counted in residues, or in bases where frames can shift.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Rectangle {
    pub query: Range<usize>,
    pub subject: Range<usize>,
}

impl Rectangle {
    /// That which a traced alignment spans.
    pub fn of(alignment: &Alignment) -> Self {
        Self { query: alignment.query.range(), subject: alignment.subject.range() }
    }
}

/// An alignment whose ranges count what was read: residues, or bases where frames can shift.
pub(crate) struct Traced {
    pub alignment: Alignment,
    /// Its score, corrected for composition.
    pub corrected: f64,
    /// If the correction took most of a high score, the part of the alignment that it leaves most of.
    pub best_stretch: Option<Rectangle>,
}

pub(crate) struct Tracer<'a> {
    plan: &'a Plan,
    /// What the correction for composition needs, unless it is off.
    ungapped: Option<&'a Ungapped>,
    /// The view, and those after it.
    views: &'a [View],
    form: &'a Form,
    text: &'a [u8],
    /// The stretch of the view that may be used, if it is not all of it.
    rows: Option<Range<usize>>,
    pub codes: Vec<Code>,
    /// The text's, if it is DNA that is translated on the way.
    codons: Vec<Codon>,
}

impl<'a> Tracer<'a> {
    /// For the form with masks (0) or without (1).
    pub fn new(
        query: &'a Query,
        view: usize,
        form: usize,
        text: &'a [u8],
        rows: Option<Range<usize>>,
    ) -> Self {
        let (plan, views) = (&*query.plan, &query.views[view..]);
        let (codes, codons) = match plan.kind {
            Kind::TranslatedLibrary => (
                Vec::new(),
                plan.codons.of(text, |start| code(plan.genetic_code.translate(&text[start..]))),
            ),
            kind if form == 0 => (encode_masked(text, kind.compared()), Vec::new()),
            _ => (encode(text), Vec::new()),
        };
        Self {
            plan,
            ungapped: query.ungapped(),
            views,
            form: &views[0].forms[form],
            text,
            rows,
            codes,
            codons,
        }
    }

    /// The whole table.
    pub fn whole(&self) -> Rectangle {
        let rows = match self.plan.kind {
            Kind::TranslatedQuery => self.form.codons.len(),
            _ => self.views[0].text.len(),
        };
        Rectangle { query: self.rows.clone().unwrap_or(0..rows), subject: 0..self.text.len() }
    }

    /// The query's (0) or the subject's (1) text with its masks, and the number of a rectangle's
    /// units in each letter. Translated DNA has masks only in the query, where they are by frame.
    pub fn masked_text(&self, side: usize) -> (&[u8], usize) {
        match (side, self.plan.kind) {
            (0, Kind::TranslatedQuery) => (&self.views[0].text, 3),
            (0, _) => (&self.views[0].text, 1),
            (_, Kind::TranslatedLibrary) => (&[], 3),
            _ => (self.text, 1),
        }
    }

    /// Calls `work` with the aligner for some rows of the query.
    fn with_aligner<T>(&self, rows: &Range<usize>, work: impl FnOnce(&Aligner) -> T) -> T {
        let whole = &self.form.aligner;
        if rows.len() == whole.profile.len() {
            work(whole)
        } else {
            work(&whole.of_rows(rows.clone()))
        }
    }

    /// Calls `work` with the aligner for the protein of a rectangle, that protein's text, and its DNA.
    fn with_frameshifts<T>(
        &self,
        within: &Rectangle,
        work: impl FnOnce(&ShiftAligner, &[u8], &[Codon]) -> T,
    ) -> T {
        let Rectangle { query, subject } = within.clone();
        let Some(whole) = &self.form.shifting else {
            let Plan { transposed, gaps, codons, backend, .. } = self.plan;
            let profile = Profile::new(transposed, &self.codes[subject.clone()]);
            let aligner = ShiftAligner::new(profile, *gaps, codons.clone(), *backend);
            return work(&aligner, &self.text[subject], &self.form.codons[query]);
        };
        let protein = &self.views[0].text[query.clone()];
        if query.len() == whole.profile.len() {
            work(whole, protein, &self.codons[subject])
        } else {
            work(&whole.of_rows(query), protein, &self.codons[subject])
        }
    }

    /// The best score in a rectangle and its end, unless it is under the `wanted` ones.
    /// The caller knows that no score is above them, so the sweep can stop at the highest.
    pub fn end(&self, within: &Rectangle, wanted: RangeInclusive<i32>) -> Option<End> {
        let least = *wanted.start();
        let pairs = within.query.len().min(within.subject.len());
        if pairs as i64 * i64::from(self.form.aligner.highest.max(self.plan.highest)) < least.into()
        {
            return None;
        }
        let end = if self.plan.kind.has_frameshifts() {
            self.with_frameshifts(within, |aligner, _, dna| aligner.local(dna, wanted))
        } else {
            let subject = &self.codes[within.subject.clone()];
            self.with_aligner(&within.query, |aligner| match self.plan.mode {
                Mode::Local => aligner.local_among(subject, wanted),
                mode => aligner.best_end(subject, mode),
            })
        };
        (end.score >= least).then_some(end)
    }

    /// The best alignment in a rectangle. Its peak may be `known`.
    pub fn trace(&self, within: &Rectangle, known: Option<Peak>) -> Traced {
        let known_end = known.and_then(|peak| peak.end);
        if self.plan.kind.has_frameshifts() {
            let mut traced = self.with_frameshifts(within, |aligner, protein, dna| {
                let end = known_end.unwrap_or_else(|| aligner.local(dna, ANY_SCORE));
                self.shifted(aligner, protein, dna, end)
            });
            let Alignment { query, subject, .. } = &mut traced.alignment;
            for (side, start) in [(query, within.query.start), (subject, within.subject.start)] {
                side.range = start + side.range.start..start + side.range.end;
            }
            let [rows, columns] = [within.query.start, within.subject.start];
            traced.best_stretch =
                traced.best_stretch.map(|Rectangle { query, subject }| Rectangle {
                    query: rows + query.start..rows + query.end,
                    subject: columns + subject.start..columns + subject.end,
                });
            return traced;
        }
        let subject = &self.codes[within.subject.clone()];
        let path = self.with_aligner(&within.query, |aligner| match self.plan.mode {
            Mode::Local => {
                aligner.local_path(subject, known.unwrap_or_else(|| aligner.local(subject).into()))
            }
            mode => {
                let end = known_end.unwrap_or_else(|| aligner.best_end(subject, mode));
                aligner.whole_query_path(subject, mode, end)
            }
        });
        self.along(&path.moved(within.query.start, within.subject.start))
    }

    /// The alignment of a path that was found with another form's scores.
    pub fn rescored(&self, path: &Path) -> Alignment {
        let profile = &self.form.aligner.profile;
        let mut alignment = self.along(path).alignment;
        let pair = |i, _, residue| profile.score(path.query.start + i, residue);
        alignment.score = alignment
            .column_scores(pair, self.plan.gaps, 0)
            .into_iter()
            .fold(0, i32::saturating_add);
        alignment
    }

    pub fn along(&self, path: &Path) -> Traced {
        let (profile, alphabet) = (&self.form.aligner.profile, self.plan.kind.compared());
        let alignment = Alignment::new(path, &self.views[0].text, self.text, alphabet, |i, j| {
            profile.score(i, self.codes[j])
        });
        let mut pairs = Vec::with_capacity(path.steps.len());
        let mut columns = Vec::with_capacity(path.steps.len());
        for (i, j) in path.pairs() {
            pairs.push((i, self.codes[j]));
            columns.push(j);
        }
        self.judged(alignment, &pairs, &columns, profile)
    }

    /// Corrects an alignment for composition. Each of `pairs` is a position of `profile` and the
    /// residue that it is paired with, which is at the matching one of `columns`.
    fn judged(
        &self,
        alignment: Alignment,
        pairs: &[(usize, Code)],
        columns: &[usize],
        profile: &Profile,
    ) -> Traced {
        let (plan, score) = (self.plan, f64::from(alignment.score));
        let Some(ungapped) = self.ungapped else {
            return Traced { alignment, corrected: score, best_stretch: None };
        };
        let corrected = bias::corrected(alignment.score, pairs, profile, ungapped);
        let unit = if plan.kind.has_frameshifts() { 3 } else { 1 };
        let gap_before = |pair: usize| {
            let before = pair.saturating_sub(1);
            let skipped =
                [pairs[pair].0 - pairs[before].0, (columns[pair] - columns[before]) / unit];
            skipped.map(|step| plan.gaps.cost(step.saturating_sub(1)) as f64).iter().sum()
        };
        let may_hide_a_match = plan.mode == Mode::Local
            && corrected < score / 2.0
            && ungapped.lambda * score > NATS_TO_HIDE_A_MATCH;
        let part =
            may_hide_a_match.then(|| bias::best_stretch(pairs, gap_before, profile, ungapped));
        let best_stretch = part.filter(|part| !part.is_empty()).map(|part| {
            let rows = pairs[part.start].0..pairs[part.end - 1].0 + 1;
            let others = columns[part.start]..columns[part.end - 1] + unit;
            let [query, subject] =
                if plan.kind == Kind::TranslatedQuery { [others, rows] } else { [rows, others] };
            let whole = Rectangle::of(&alignment);
            Rectangle {
                query: query.start..query.end.min(whole.query.end),
                subject: subject.start..subject.end.min(whole.subject.end),
            }
        });
        Traced { alignment, corrected, best_stretch }
    }

    /// The alignment of `protein`, which `aligner` is for, with `dna`. A frameshift is a column of
    /// its own before its pair: `/` for two bases and `\` for four.
    fn shifted(&self, aligner: &ShiftAligner, protein: &[u8], dna: &[Codon], end: End) -> Traced {
        let columns = frameshift::trace(aligner, dna, end);
        let [mut residues, mut codons, mut marks] = [(); 3].map(|()| String::new());
        let mut push = |column: [u8; 3]| {
            [&mut residues, &mut codons, &mut marks]
                .into_iter()
                .zip(column)
                .for_each(|(row, byte)| row.push(byte.into()))
        };
        for &(column, i, j) in &columns {
            match column {
                Column::Residue => push([protein[i], b'-', mark::GAP]),
                Column::Codon => push([b'-', letter(aligner.codons.plain(dna[j + 2])), mark::GAP]),
                Column::Pair(width, read) => {
                    if width != 3 {
                        push([b'-', if width == 2 { b'/' } else { b'\\' }, mark::GAP]);
                    }
                    push([
                        protein[i],
                        letter(read),
                        pair_mark(
                            Alphabet::Protein,
                            protein[i],
                            letter(read),
                            aligner.profile.score(i, read),
                        ),
                    ]);
                }
            }
        }
        let (_, i, j) = columns.first().copied().unwrap_or((Column::Residue, 0, 0));
        let mut sides = [Side::new(i..end.query, residues), Side::new(j..end.subject, codons)];
        if self.plan.kind == Kind::TranslatedQuery {
            sides.reverse();
        }
        let paired = columns.iter().filter_map(|&(column, i, j)| {
            if let Column::Pair(_, read) = column { Some(((i, read), j)) } else { None }
        });
        let (pairs, starts): (Vec<_>, Vec<_>) = paired.unzip();
        self.judged(Alignment::of_sides(end.score, sides, marks), &pairs, &starts, &aligner.profile)
    }
}
