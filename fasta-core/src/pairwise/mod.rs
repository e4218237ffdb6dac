//! The optimal alignment of two sequences.

use num_bigint::BigUint;

use crate::align::linear::Grid;
use crate::align::table::{self, Table};
use crate::align::{Aligner, Band, Mode, Path};
use crate::error::{Error, Result};
use crate::input::{Reader, Source};
use crate::library::Size;
use crate::options::{Kind, Method, Options};
use crate::plan::matrix_and_gaps;
use crate::results::{Alignment, Counts, Hit, Parameters, QueryResult, Significance};
use crate::scoring::{GapShape, Gaps, Matrix, Profile, schemes};
use crate::sequence::{Alphabet, Record, encode};
use crate::simd::Backend;
use crate::stats::Statistics;

/// Limits that keep a run within a few minutes: cells in linear space, and steps with other costs.
const MAX_LINEAR_CELLS: usize = 40_000_000_000;
const MAX_GENERAL_STEPS: usize = 16_000_000_000;

/// The longest sequences whose table is printed.
const MAX_PRINTED: usize = 60;

/// The most alignments that are listed.
const MAX_LISTED: usize = 10_000;

/// Which alignments are wanted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Wanted {
    /// One optimal alignment.
    #[default]
    Best,
    /// The number of optimal alignments, and this many of them.
    Optima(usize),
    /// This many local alignments, no two of which pair the same residues.
    Separate(usize),
}

/// What to align, beyond the scoring in [`Options`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Pairwise {
    /// Which ends are free.
    pub mode: Mode,
    /// How gap costs grow.
    pub gap_shape: GapShape,
    /// Stay within this many diagonals of those between the two corners.
    pub band: Option<usize>,
    /// Which alignments to give.
    pub wanted: Wanted,
    /// Work out E-values, which takes a moment for scoring that is not built in.
    pub significance: bool,
    /// Keep the table, to print it.
    pub table: bool,
    /// Count edits: a global alignment in which each change costs one.
    pub edit_distance: bool,
}

/// What [`Pairwise::run`] found.
pub struct Aligned {
    /// The alignments, as the only hit of a search, so that they can be written in any format.
    pub(crate) result: QueryResult,
    pub(crate) request: Pairwise,
    pub(crate) optima: Option<BigUint>,
    pub(crate) table: Option<PrintedTable>,
}

impl Aligned {
    /// The alignments, as those of the only hit of a search with the first sequence.
    pub fn result(&self) -> &QueryResult {
        &self.result
    }
}

pub(crate) struct PrintedTable {
    pub texts: [Vec<u8>; 2],
    /// Each cell's score, and whether the first alignment passes through it.
    pub rows: Vec<Vec<(Option<i32>, bool)>>,
}

/// The first record of `source`, with a note if there are more.
pub(crate) fn only_record(source: &Source, note: &dyn Fn(&str)) -> Result<Record> {
    let mut reader = Reader::new(source);
    let mut record = reader.record()?.expect("a file without records is an error");
    if reader.record()?.is_some() {
        note(&format!(
            "{} has several sequences; using the first, {}",
            source.name(),
            record.label.id()
        ));
    }
    reader.notes().iter().for_each(|text| note(text));
    record.text.make_ascii_uppercase();
    Ok(record)
}

impl Pairwise {
    /// Aligns the first sequence of `a` with the first of `b`.
    pub fn run(
        mut self,
        options: &Options,
        a: &Source,
        b: &Source,
        note: &dyn Fn(&str),
    ) -> Result<Aligned> {
        let records = [only_record(a, note)?, only_record(b, note)?];
        let alphabet = self.alphabet(options, [a, b], &records, note)?;
        let (matrix, gaps) = self.scoring(options, alphabet, records[0].text.len())?;
        if options.require_dna {
            Kind::plain(alphabet).check_for_sam()?;
        }
        let backend = Backend::new(options.simd)?;
        let [query, subject] = records.each_ref().map(|record| encode(&record.text));
        let (m, n) = (query.len(), subject.len());
        let (corner, slack) =
            (n as isize - m as isize, self.band.map(|band| band.min(m + n) as isize));
        let band = slack.map_or(Band::ALL, |slack| Band {
            low: corner.min(0) - slack,
            high: corner.max(0) + slack,
        });
        self.check_size(m, n, band, gaps)?;

        let profile = Profile::new(&matrix, &query);
        let grid = Grid { query: &profile, subject: &subject, gaps, band };
        let (optima, mut paths) = self.paths(&grid, backend);
        if paths.is_empty() {
            paths.push(Path::default());
        }
        let has_statistics = self.significance
            && self.mode == Mode::Local
            && self.gap_shape == GapShape::Affine
            && self.band.is_none();
        let statistics = has_statistics
            .then(|| Statistics::new(&matrix, gaps, crate::stats::Translated(0), backend).ok())
            .flatten();
        let alignments = paths.iter().map(|path| {
            let score = |i, j| profile.score(i, subject[j]);
            let mut alignment =
                Alignment::new(path, &records[0].text, &records[1].text, alphabet, score);
            alignment.significance = statistics.as_ref().map(|statistics| {
                let score = crate::stats::bias::corrected(
                    path.score,
                    &path.pairs().map(|(i, j)| (i, subject[j])).collect::<Vec<_>>(),
                    &profile,
                    &statistics.ungapped,
                );
                let ln_expected = statistics.ln_expected(score, m as f64, n as f64);
                Significance {
                    bits: statistics.bits(score),
                    ln_evalue: crate::stats::ln_p(ln_expected),
                }
            });
            alignment
        });
        let result = QueryResult {
            query: records[0].label.clone(),
            query_file: a.name().into(),
            library_file: b.name().into(),
            library: Size { sequences: 1, residues: n as u64 },
            parameters: Parameters::exact(
                Method::of_mode(self.mode),
                &matrix,
                gaps,
                statistics.as_ref().map_or("none".into(), Statistics::describe),
            ),
            counts: Counts([1; 4]),
            hits: vec![Hit::new(records[1].label.clone(), alignments.collect())],
            bases: String::from_utf8_lossy(&records[0].text).into(),
            ..QueryResult::default()
        };
        let table = self
            .table
            .then(|| self.printed_table(&grid, &paths[0], records.map(|record| record.text)));
        Ok(Aligned { result, request: self, optima, table })
    }

    fn alphabet(
        &self,
        options: &Options,
        sources: [&Source; 2],
        records: &[Record; 2],
        note: &dyn Fn(&str),
    ) -> Result<Alphabet> {
        let guesses = records.each_ref().map(|record| Alphabet::guess(&record.text));
        let guess = if guesses == [Alphabet::Dna; 2] { Alphabet::Dna } else { Alphabet::Protein };
        let alphabet = options.query_alphabet.or(options.scoring.alphabet()).unwrap_or(guess);
        for ((source, record), guess) in sources.into_iter().zip(records).zip(guesses) {
            alphabet.check(source.name(), &record.text, || record.label.clone())?;
            if guess == Alphabet::Dna
                && alphabet != guess
                && record.text.len() >= 30
                && options.query_alphabet.is_none()
            {
                note(&format!("{} looks like DNA, but is aligned as a protein", record.label.id()));
            }
        }
        Ok(alphabet)
    }

    fn scoring(
        &mut self,
        options: &Options,
        alphabet: Alphabet,
        len: usize,
    ) -> Result<(Matrix, Gaps)> {
        if self.edit_distance {
            self.mode = if self.mode == Mode::Local { Mode::Global } else { self.mode };
            return Ok((schemes::literal(alphabet, 0, -1), Gaps { open: 0, extend: 1 }));
        }
        matrix_and_gaps(options, alphabet, len, None)
    }

    /// Refuses what the algorithm that is needed could not do in fair time and memory.
    fn check_size(&self, m: usize, n: usize, band: Band, gaps: Gaps) -> Result<()> {
        let refuse = |what: &str, size: usize, unit: &str, limit: usize| match size > limit {
            true => Err(Error::usage(format_args!(
                "{m} by {n} residues is too large for {what}: {size} {unit}, and the limit is {limit}"
            ))),
            false => Ok(()),
        };
        let width = (n + 1).min((band.high - band.low + 1) as usize);
        if self.table {
            refuse("a printed table", m.max(n), "residues", MAX_PRINTED)?;
        }
        if let Wanted::Optima(count) | Wanted::Separate(count) = self.wanted {
            if count > MAX_LISTED {
                return Err(Error::usage(format_args!(
                    "the limit is {MAX_LISTED} listed alignments"
                )));
            }
            refuse("more than one alignment", m * n, "cells", table::MAX_CELLS)?;
        }
        if matches!(self.wanted, Wanted::Separate(_)) && self.mode != Mode::Local {
            return Err(Error::usage("separate alignments are local ones: leave out `mode`"));
        }
        if self.gap_shape != GapShape::Affine {
            refuse("gap costs that are not affine", m * n * (m + n), "steps", MAX_GENERAL_STEPS)?;
        }
        let dearest = self.gap_shape.cost(gaps, m + n + 64).max(self.gap_shape.cost(gaps, 1));
        refuse("these gap costs", dearest as usize, "for the longest gap", 1 << 28)?;
        refuse("an exact alignment", m * width, "cells", MAX_LINEAR_CELLS)
            .map_err(|error| error.help("`band` narrows the table"))
    }

    fn paths(&self, grid: &Grid, backend: Backend) -> (Option<BigUint>, Vec<Path>) {
        let table = || Table::new(grid, self.mode, &self.gap_shape);
        let paths = match self.wanted {
            Wanted::Optima(most) => {
                let (count, paths) = table().optima(most.max(1));
                return (Some(count), paths);
            }
            Wanted::Separate(most) => table().separate_paths().take(most).collect(),
            Wanted::Best if self.gap_shape != GapShape::Affine => table().paths(1),
            Wanted::Best if self.mode == Mode::Local && self.band.is_none() => {
                let aligner = Aligner::new(grid.query.clone(), grid.gaps, backend);
                vec![aligner.local_path(grid.subject, aligner.local(grid.subject).into())]
            }
            Wanted::Best => vec![grid.best_path(self.mode)],
        };
        (None, paths)
    }

    fn printed_table(&self, grid: &Grid, path: &Path, texts: [Vec<u8>; 2]) -> PrintedTable {
        let table = Table::new(grid, self.mode, &self.gap_shape);
        let row = |i| (0..=texts[1].len()).map(|j| (table.cell(i, j), false)).collect::<Vec<_>>();
        let mut rows: Vec<_> = (0..=texts[0].len()).map(row).collect();
        path.cells().for_each(|(_, i, j)| rows[i][j].1 = true);
        rows[path.query.end][path.subject.end].1 = true;
        PrintedTable { texts, rows }
    }
}
