//! Finds the best path of a view with a subject, in any rectangle of their table, and writes it out.

use std::cell::OnceCell;
use std::ops::{Range, RangeInclusive};

use crate::align::frameshift::{self, Codon, ShiftAligner};
use crate::align::{ANY_SCORE, Aligner, Column, End, Mode, Path, Peak, ScoredPath, Step};
use crate::options::Kind;
use crate::plan::Plan;
use crate::query::{Form, Query, View};
use crate::results::{Alignment, Side, mark, pair_mark};
use crate::scoring::Profile;
use crate::sequence::mask::encode_masked;
use crate::sequence::{Alphabet, Code, code, encode, letter};

/// A stretch of each sequence, counted in residues, or in bases where frames can shift.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Rectangle {
    pub query: Range<usize>,
    pub subject: Range<usize>,
}

impl Rectangle {
    pub fn contains(&self, [i, j]: &[usize; 2]) -> bool {
        self.query.contains(i) && self.subject.contains(j)
    }
}

pub(super) struct Tracer<'a> {
    plan: &'a Plan,
    pub view: &'a View,
    form: &'a Form,
    pub text: &'a [u8],
    /// The stretch of the view that may be used, if it is not all of it.
    rows: Option<Range<usize>>,
    pub codes: Vec<Code>,
    /// The text's, if it is DNA that is translated on the way.
    codons: Vec<Codon>,
    /// The subject's, if it is a protein and the query is translated.
    subject_profile: OnceCell<Profile>,
}

impl<'a> Tracer<'a> {
    pub fn new(
        query: &'a Query,
        view: usize,
        is_masked: bool,
        text: &'a [u8],
        rows: Option<Range<usize>>,
    ) -> Self {
        let (plan, view) = (&*query.plan, &query.views[view]);
        let (codes, codons) = match plan.kind {
            Kind::TranslatedLibrary => (
                Vec::new(),
                plan.codons.of(text, |start| code(plan.genetic_code.translate(&text[start..]))),
            ),
            kind if is_masked => (encode_masked(text, kind.compared()), Vec::new()),
            _ => (encode(text), Vec::new()),
        };
        let (form, subject_profile) = (
            view.unmasked.as_deref().filter(|_| !is_masked).unwrap_or(&view.masked),
            OnceCell::new(),
        );
        Self { plan, view, form, text, rows, codes, codons, subject_profile }
    }

    pub fn aligner(&self) -> &'a Aligner {
        &self.form.aligner
    }

    /// Whether its paths have the subject, which is a protein, in the place of the query.
    fn is_transposed(&self) -> bool {
        self.plan.kind == Kind::TranslatedQuery
    }

    /// The scores of the sequence that its paths have as their query.
    pub fn profile(&self) -> &Profile {
        if self.is_transposed() {
            self.subject_profile.get_or_init(|| Profile::new(&self.plan.transposed, &self.codes))
        } else {
            &self.form.aligner.profile
        }
    }

    /// The DNA, where frames can shift.
    fn dna(&self) -> &[Codon] {
        if self.is_transposed() { &self.form.codons } else { &self.codons }
    }

    /// The whole table.
    pub fn whole(&self) -> Rectangle {
        let rows = if self.is_transposed() { self.form.codons.len() } else { self.view.text.len() };
        Rectangle { query: self.rows.clone().unwrap_or(0..rows), subject: 0..self.text.len() }
    }

    /// The rectangle that one of its paths spans.
    pub fn span(&self, path: &ScoredPath) -> Rectangle {
        let (query, subject) = (path.query.clone(), path.subject.clone());
        match self.is_transposed() {
            true => Rectangle { query: subject, subject: query },
            false => Rectangle { query, subject },
        }
    }

    /// The query's (0) or the subject's (1) text with its masks, and the number of a rectangle's
    /// units in each letter. Translated DNA has masks only in the query, where they are by frame.
    pub fn masked_text(&self, side: usize) -> (&[u8], usize) {
        match (side, self.plan.kind) {
            (0, Kind::TranslatedQuery) => (&self.view.text, 3),
            (0, _) => (&self.view.text, 1),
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

    /// Calls `work` with the aligner for the protein of a rectangle, and with its DNA.
    fn with_frameshifts<T>(
        &self,
        within: &Rectangle,
        work: impl FnOnce(&ShiftAligner, &[Codon]) -> T,
    ) -> T {
        let Rectangle { query, subject } = within.clone();
        let Some(whole) = &self.form.shifting else {
            let Plan { transposed, gaps, codons, backend, .. } = self.plan;
            let profile = Profile::new(transposed, &self.codes[subject]);
            let aligner = ShiftAligner::new(profile, *gaps, codons.clone(), *backend);
            return work(&aligner, &self.form.codons[query]);
        };
        if query.len() == whole.profile.len() {
            work(whole, &self.codons[subject])
        } else {
            work(&whole.of_rows(query), &self.codons[subject])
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
            self.with_frameshifts(within, |aligner, dna| aligner.local(dna, wanted))
        } else {
            let subject = &self.codes[within.subject.clone()];
            self.with_aligner(&within.query, |aligner| match self.plan.mode {
                Mode::Local => aligner.local_among(subject, wanted),
                mode => aligner.best_end(subject, mode),
            })
        };
        (end.score >= least).then_some(end)
    }

    /// The best path in a rectangle. Its peak may be `known`.
    pub fn trace(&self, within: &Rectangle, known: Option<Peak>) -> ScoredPath {
        let known_end = known.and_then(Peak::end);
        if self.plan.kind.has_frameshifts() {
            let path = self.with_frameshifts(within, |aligner, dna| {
                let end = known_end.unwrap_or_else(|| aligner.local(dna, ANY_SCORE));
                frameshift::scored_path(aligner, dna, end)
            });
            let mut corner = [within.query.start, within.subject.start];
            corner.rotate_left(usize::from(self.is_transposed()));
            let start = [corner[0] + path.query.start, corner[1] + path.subject.start];
            return ScoredPath::starting_at(start, path.columns);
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
        self.scored(&path.moved(within.query.start, within.subject.start))
    }

    /// A path without frameshifts, under this form's scores.
    pub fn scored(&self, path: &Path) -> ScoredPath {
        ScoredPath::new(path, self.profile(), &self.codes[path.subject.clone()], self.plan.gaps)
    }

    /// A path that was found with other scores, under those of `profile` and this form's subject.
    pub fn rescored(&self, path: &ScoredPath, profile: &Profile) -> ScoredPath {
        let rescore = |(column, i, j): (Column, usize, usize)| {
            let (score, residue) = match column.step {
                Step::Query | Step::Subject => return column,
                Step::Pair if self.plan.kind.has_frameshifts() => {
                    let width = usize::from(column.width);
                    self.plan.codons.pair(profile.row(i), self.dna()[j + width - 1], width)
                }
                Step::Pair => (profile.score(i, self.codes[j]), self.codes[j]),
            };
            Column { score, residue, ..column }
        };
        let start = [path.query.start, path.subject.start];
        ScoredPath::starting_at(start, path.cells().map(rescore).collect())
    }

    /// A path as rows of text. Its ranges still count what was read.
    pub fn written(&self, path: &ScoredPath) -> Alignment {
        if self.plan.kind.has_frameshifts() {
            return self.written_with_frameshifts(path);
        }
        let (profile, alphabet) = (self.profile(), self.plan.kind.compared());
        if !self.plan.outputs.rows {
            return Alignment::without_rows(path, &self.view.text, self.text, alphabet);
        }
        Alignment::new(&path.path(), &self.view.text, self.text, alphabet, |i, j| {
            profile.score(i, self.codes[j])
        })
    }

    /// A frameshift is a column of its own before its pair: `/` for two bases and `\` for four.
    fn written_with_frameshifts(&self, path: &ScoredPath) -> Alignment {
        let protein = if self.is_transposed() { self.text } else { &self.view.text };
        let [mut residues, mut codons, mut marks] = [(); 3].map(|()| String::new());
        let mut push = |column: [u8; 3]| {
            [&mut residues, &mut codons, &mut marks]
                .into_iter()
                .zip(column)
                .for_each(|(row, byte)| row.push(byte.into()))
        };
        let profile = self.profile();
        for (Column { step, residue, width, .. }, i, _) in path.cells() {
            match step {
                Step::Query => push([protein[i], b'-', mark::GAP]),
                Step::Subject => push([b'-', letter(residue), mark::GAP]),
                Step::Pair => {
                    if width != 3 {
                        push([b'-', if width == 2 { b'/' } else { b'\\' }, mark::GAP]);
                    }
                    let (a, b) = (protein[i], letter(residue));
                    push([a, b, pair_mark(Alphabet::Protein, a, b, profile.score(i, residue))]);
                }
            }
        }
        let mut sides =
            [Side::new(path.query.clone(), residues), Side::new(path.subject.clone(), codons)];
        sides.rotate_left(usize::from(self.is_transposed()));
        Alignment::of_sides(path.score, sides, marks)
    }
}
