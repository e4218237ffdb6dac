//! One alignment as the text formats show it, in our dialect or in that of the FASTA package.

use std::io::{self, Write};

use super::measures::{ColumnCounts, against_n, encoded, stage_scores};
use super::pair::{Lines, wrapped};
use super::title::unmarked;
use crate::annotations::overlaps;
use crate::method::StageScores;
use crate::options::{Kind, Method};
use crate::report::annotations;
use crate::report::encoding::{Code, match_symbol};
use crate::report::format::Summary;
use crate::report::number::{bits, evalue, fraction, or_na, percent, z_score};
use crate::report::style::Style;
use crate::results::{Alignment, Parameters, Program, QueryResult, Side, mark};
use crate::sequence::{Alphabet, Label};

/// Under `-m 10`, the original cuts the query's id to no fewer characters than this.
const KEYED_NAME_WIDTH: usize = 12;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Dialect {
    Own,
    /// Its lines are fixed, so it has the words for statistics whenever they were asked for.
    Original {
        has_statistics: bool,
    },
}

impl Dialect {
    pub fn of(style: &Style) -> Self {
        style.original.as_ref().map_or(Self::Own, |original| Self::Original {
            has_statistics: original.options.statistics,
        })
    }

    /// The name of the score that hits are ranked by. Parsers know it by this.
    pub fn score_name(self, parameters: &Parameters) -> &'static str {
        match parameters.method {
            Method::Sw => "s-w",
            Method::Global | Method::Glocal => "n-w",
            _ if self != Self::Own && parameters.pieces.is_some() => "init1",
            _ => "opt",
        }
    }

    /// The prefixes of the keys that describe a search's scores, and of those for an alignment.
    pub fn keys(self, parameters: &Parameters) -> [&'static str; 2] {
        let is_banded = parameters.kind == Kind::Dna;
        match parameters.program() {
            Program::Lalign => ["lsw"; 2],
            Program::Ggsearch | Program::Glsearch => ["gnw"; 2],
            Program::Ssearch => ["sw"; 2],
            _ if self == Self::Own && parameters.method.set_kind().is_some() => ["sw"; 2],
            program => [program.key(), if is_banded { "bs" } else { "sw" }],
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct HitView<'a> {
    pub result: &'a QueryResult,
    pub subject: &'a Label,
    pub alignment: &'a Alignment,
    pub dialect: Dialect,
}

impl<'a> HitView<'a> {
    fn parameters(self) -> &'a Parameters {
        &self.result.parameters
    }

    fn is_own(self) -> bool {
        self.dialect == Dialect::Own
    }

    fn sides(self) -> [(&'a Label, &'a Side); 2] {
        [(&self.result.query, &self.alignment.query), (self.subject, &self.alignment.subject)]
    }

    /// Its length, and the identical and similar shares of that. The original leaves frameshifts out.
    fn overlap(self) -> (usize, [f64; 2]) {
        let columns = ColumnCounts::of(self.alignment);
        let len = if self.is_own() { self.alignment.length() } else { columns.overlap() };
        (len, columns.shares(len))
    }

    fn stage_scores(self) -> Option<StageScores> {
        if self.is_own() {
            self.alignment.stages
        } else {
            stage_scores(self.alignment, self.parameters().kind)
        }
    }

    /// Its Z-score and its E-value, if they have a place.
    fn significance(self) -> Option<[String; 2]> {
        let z = z_score(self.alignment, &self.result.query, self.subject);
        match self.dialect {
            Dialect::Own => z.map(|z| [format!("{z:.1}"), evalue(self.alignment)]),
            Dialect::Original { has_statistics } => has_statistics
                .then(|| [or_na(z.map(|z| format!("{z:4.1}"))), evalue(self.alignment)]),
        }
    }

    /// The width that the original pads a number to. Ours are not padded.
    fn padded(self, width: usize) -> usize {
        if self.is_own() { 0 } else { width }
    }

    /// Its strand. The original's programs for sets of peptides number the six frames instead.
    pub fn frame(self) -> String {
        match self
            .alignment
            .subject
            .frame
            .filter(|_| !self.is_own() && self.parameters().pieces.is_some())
        {
            Some(frame) if frame < 0 => (3 - frame).to_string(),
            Some(frame) => frame.to_string(),
            None => if self.alignment.is_reverse() { "r" } else { "f" }.into(),
        }
    }

    /// The end of its row in the list of best scores: the columns of `-m 9`, if any.
    pub fn write_details(self, out: &mut impl Write, summary: Summary) -> io::Result<()> {
        let Self { result, subject, alignment, .. } = self;
        let (columns, len) = (ColumnCounts::of(alignment), alignment.length());
        let [identity, similarity] = columns.shares(len).map(fraction);
        let code = match summary {
            Summary::Plain => return writeln!(out),
            Summary::Identity => {
                let names = annotations::names(&overlaps(result, subject, alignment));
                return writeln!(out, " {identity} {similarity} {len:4}{names}");
            }
            Summary::Coordinates(code) => code,
        };
        write!(out, "\t{identity} {similarity} {:4} {len:4}", alignment.score)?;
        for (label, side) in self.sides() {
            let whole =
                Side { is_reverse: side.is_reverse, ..Side::new(0..label.len, String::new()) };
            let ((start, end), (first, last)) = (side.ends(label), whole.ends(label));
            write!(out, " {start:4} {end:4} {first:4} {last:4}")?;
        }
        let unknown =
            if self.is_own() { [0; 2] } else { against_n(alignment, self.parameters().kind) };
        for (gap, unknown) in ['D', 'I'].into_iter().zip(unknown) {
            write!(
                out,
                " {:3}",
                unknown + alignment.operations().filter(|&step| step == gap).count()
            )?;
        }
        write!(out, " {:3}", columns.frameshifts)?;
        let Some(code) = code else { return writeln!(out) };
        let features = annotations::optional_code(&overlaps(result, subject, alignment));
        writeln!(
            out,
            "\t{}{features}",
            if self.is_own() { code.of(alignment) } else { encoded(alignment, code) }
        )
    }

    /// The line with the scores of the search.
    pub fn write_scores(self, out: &mut impl Write) -> io::Result<()> {
        let (alignment, size) = (self.alignment, self.result.effective_size());
        if self.parameters().is_separate {
            write!(out, " Waterman-Eggert score: {};  {} bits;", alignment.score, bits(alignment))?;
            return writeln!(out, " E({size}) <  {}", evalue(alignment));
        }
        if self.parameters().kind == Kind::TranslatedLibrary {
            write!(out, "Frame: {}", self.frame())?;
        } else if alignment.is_reverse() {
            write!(out, "rev-comp")?;
        }
        match self.stage_scores() {
            Some(StageScores { init1, initn, opt }) => {
                write!(out, " initn: {initn:3} init1: {init1:3} opt: {opt:3}")?
            }
            None => write!(out, " {} opt: {:3}", self.exact_score_name(), alignment.score)?,
        }
        if let Some([z, evalue]) = self.significance() {
            write!(
                out,
                "  Z-score: {z}  bits: {} E({size}): {evalue:>1$}",
                bits(alignment),
                self.padded(4)
            )?;
        }
        writeln!(out)
    }

    fn exact_score_name(self) -> &'static str {
        match self.dialect.score_name(self.parameters()) {
            "opt" if self.is_own() => "s-w",
            name => name,
        }
    }

    /// The line with its own score, its identity and its ends.
    pub fn write_overlap(self, out: &mut impl Write) -> io::Result<()> {
        let parameters = self.parameters();
        let name = match parameters.method {
            Method::Global => "global/global (N-W)",
            Method::Glocal => "global/local",
            _ if !self.is_own() && is_banded(parameters) => "banded Smith-Waterman",
            _ => "Smith-Waterman",
        };
        if !parameters.is_separate {
            write!(out, "{name} score: {}; ", self.alignment.score)?;
        }
        let (len, shares) = self.overlap();
        let [identity, similarity] = shares.map(|share| percent(share, 1));
        let [(query_start, query_end), (start, end)] =
            self.sides().map(|(label, side)| side.ends(label));
        write!(
            out,
            "{identity}% identity ({similarity}% similar) in {len} {} overlap",
            parameters.kind.compared().unit()
        )?;
        writeln!(out, " ({query_start}-{query_end}:{start}-{end})")
    }

    /// All of it as `; key: value` lines (`-m 10`).
    pub fn write_keyed(
        self,
        out: &mut impl Write,
        summary: Summary,
        style: &Style,
    ) -> io::Result<()> {
        self.write_keyed_scores(out)?;
        let Lines { rows, marks, indents } = Lines::new(self.alignment, "-");
        let kind = if self.parameters().kind.compared() == Alphabet::Dna { 'D' } else { 'p' };
        let widths = [
            if self.is_own() { usize::MAX } else { style.name_width.max(KEYED_NAME_WIDTH) },
            usize::MAX,
        ];
        for (((label, side), row), width) in self.sides().into_iter().zip(rows).zip(widths) {
            let (start, stop) = side.ends(label);
            let first_shown = side.positions(label).flatten().next().unwrap_or(start);
            let offset = label.offset
                + 1
                + if side.is_reverse && !self.is_own() { label.len as i64 } else { 0 };
            writeln!(out, ">{} ..", unmarked(&label.id().chars().take(width).collect::<String>()))?;
            writeln!(out, "; sq_len: {}\n; sq_offset: {offset}\n; sq_type: {kind}", label.len)?;
            writeln!(
                out,
                "; al_start: {start}\n; al_stop: {stop}\n; al_display_start: {first_shown}"
            )?;
            wrapped(out, &row, 50)?;
        }
        writeln!(out, "; al_cons:")?;
        let (marks_between, first) =
            (!self.is_own() && self.parameters().pieces.is_some(), indents[0].max(indents[1]));
        let symbol = |(column, mark)| match mark {
            mark::GAP => '-',
            mark::BETWEEN
                if marks_between
                    && (first..first + self.alignment.marks.len()).contains(&column) =>
            {
                '-'
            }
            _ => match_symbol(mark),
        };
        wrapped(out, &marks.bytes().enumerate().map(symbol).collect::<String>(), 50)?;
        match summary {
            Summary::Coordinates(Some(code)) if code != Code::Btop && !self.is_own() => {
                writeln!(out, "; al_code: {}", encoded(self.alignment, code))
            }
            _ => Ok(()),
        }
    }

    fn write_keyed_scores(self, out: &mut impl Write) -> io::Result<()> {
        let (parameters, score, width) = (self.parameters(), self.alignment.score, self.padded(3));
        let [key, last] = self.dialect.keys(parameters);
        if self.is_own() || !parameters.is_separate {
            writeln!(out, "; {key}_frame: {}", self.frame())?;
        }
        match self.stage_scores() {
            Some(StageScores { init1, initn, opt }) => writeln!(
                out,
                "; {key}_initn: {initn:width$}\n; {key}_init1: {init1:width$}\n; {key}_opt: {opt:width$}"
            )?,
            None => writeln!(out, "; {key}_{} opt: {score:width$}", self.exact_score_name())?,
        }
        if let Some([z, evalue]) = self.significance() {
            writeln!(out, "; {key}_z-score: {z}\n; {key}_bits: {}", bits(self.alignment))?;
            writeln!(out, "; {key}_expect: {evalue:>0$}", self.padded(6))?;
        }
        if self.is_own() || !(is_banded(parameters) || parameters.method == Method::Fastf) {
            writeln!(out, "; {last}_score: {score}")?;
        }
        let (len, shares) = self.overlap();
        let [identity, similarity] = shares.map(fraction);
        writeln!(
            out,
            "; {last}_ident: {identity}\n; {last}_sim: {similarity}\n; {last}_overlap: {len}"
        )
    }
}

/// Whether the program has a ktup and compares DNA, which the original aligns in a band.
pub(super) fn is_banded(parameters: &Parameters) -> bool {
    parameters.kind == Kind::Dna
        && !matches!(parameters.method, Method::Sw | Method::Global | Method::Glocal)
}
