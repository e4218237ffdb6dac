//! Finds and writes out the best alignment of a view with any stretch of a subject's text.

use std::ops::{Range, RangeInclusive};

use crate::align::frameshift::{self, Codon, Column, ShiftAligner};
use crate::align::linear::Grid;
use crate::align::{ANY_SCORE, Band, End, Mode, Path, Peak};
use crate::scoring::Profile;
use crate::search::found::{Alignment, Side, mark, pair_mark};
use crate::search::query::{Form, Query, Setup, View};
use crate::search::request::Kind;
use crate::sequence::mask::encode_masked;
use crate::sequence::{Alphabet, Code, code, encode, letter};
use crate::stats::bias;

/// An alignment whose ranges count what was read: residues, or bases where frames can shift.
pub(crate) struct Traced {
    pub alignment: Alignment,
    /// Its score, corrected for composition.
    pub corrected: f64,
}

pub(crate) struct Tracer<'a> {
    setup: &'a Setup,
    /// The view, and those after it.
    views: &'a [View],
    form: &'a Form,
    text: &'a [u8],
    pub codes: Vec<Code>,
    /// The text's, if it is DNA that is translated on the way.
    codons: Vec<Codon>,
}

impl<'a> Tracer<'a> {
    /// For the form with masks (0) or without (1).
    pub fn new(query: &'a Query, view: usize, form: usize, text: &'a [u8]) -> Self {
        let (setup, views) = (&*query.setup, &query.views[view..]);
        let (codes, codons) = match setup.kind {
            Kind::TranslatedLibrary => (
                Vec::new(),
                setup.codons.of(text, |start| code(setup.genetic_code.translate(&text[start..]))),
            ),
            kind if form == 0 => (encode_masked(text, kind.compared()), Vec::new()),
            _ => (encode(text), Vec::new()),
        };
        Self { setup, views, form: &views[0].forms[form], text, codes, codons }
    }

    /// A stretch of the subject, to be aligned with a translated query.
    fn protein(&self, within: Range<usize>) -> ShiftAligner {
        let Setup { transposed, gaps, codons, backend, .. } = self.setup;
        ShiftAligner::new(
            Profile::new(transposed, &self.codes[within]),
            *gaps,
            codons.clone(),
            *backend,
        )
    }

    /// The best local score with a stretch of the text, and its end.
    /// None is above `wanted`: in a repeat, that spares a sweep of the rest for each copy.
    pub fn end(&self, within: Range<usize>, wanted: RangeInclusive<i32>) -> End {
        match &self.form.shifting {
            Some(aligner) => aligner.local(&self.codons[within], wanted),
            None if self.setup.kind == Kind::TranslatedQuery => {
                self.protein(within).local(&self.form.codons, wanted)
            }
            None => self.form.aligner.local_among(&self.codes[within], wanted),
        }
    }

    /// The best alignment with a stretch of the text. Its peak may be `known`.
    pub fn trace(&self, within: Range<usize>, known: Option<Peak>) -> Traced {
        let end = || {
            known.and_then(|peak| peak.end).unwrap_or_else(|| self.end(within.clone(), ANY_SCORE))
        };
        let moved = |range: &mut Range<usize>| {
            *range = within.start + range.start..within.start + range.end
        };
        if self.setup.kind.has_frameshifts() {
            let mut traced = match &self.form.shifting {
                Some(aligner) => {
                    self.shifted(aligner, &self.views[0].text, &self.codons[within.clone()], end())
                }
                None => self.shifted(
                    &self.protein(within.clone()),
                    &self.text[within.clone()],
                    &self.form.codons,
                    end(),
                ),
            };
            moved(&mut traced.alignment.subject.range);
            return traced;
        }
        let (query, subject, gaps) =
            (&self.form.aligner.profile, &self.codes[within.clone()], self.setup.gaps);
        let mut path = match self.setup.mode {
            Mode::Local => {
                self.form.aligner.local_path(subject, known.unwrap_or_else(|| end().into()))
            }
            mode => Grid { query, subject, gaps, band: Band::ALL }.best_path(mode),
        };
        moved(&mut path.subject);
        self.along(&path)
    }

    pub fn along(&self, path: &Path) -> Traced {
        let (profile, alphabet) = (&self.form.aligner.profile, self.setup.kind.compared());
        let alignment = Alignment::new(path, &self.views[0].text, self.text, alphabet, |i, j| {
            profile.score(i, self.codes[j])
        });
        Traced {
            alignment,
            corrected: self.corrected(
                path.score,
                path.pairs().map(|(i, j)| (i, self.codes[j])),
                profile,
            ),
        }
    }

    fn corrected(
        &self,
        score: i32,
        pairs: impl Iterator<Item = (usize, Code)>,
        profile: &Profile,
    ) -> f64 {
        self.setup
            .ungapped()
            .map_or(score.into(), |ungapped| bias::corrected(score, pairs, profile, ungapped))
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
        if self.setup.kind == Kind::TranslatedQuery {
            sides.reverse();
        }
        let pairs = columns.iter().filter_map(|&(column, i, _)| {
            if let Column::Pair(_, read) = column { Some((i, read)) } else { None }
        });
        Traced {
            alignment: Alignment::of_sides(end.score, sides, marks),
            corrected: self.corrected(end.score, pairs, &aligner.profile),
        }
    }
}
