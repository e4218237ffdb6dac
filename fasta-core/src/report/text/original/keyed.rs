//! Alignments as `; key: value` lines (`-m 10`).

use std::io::{self, Write};

use super::frame;
use super::measures::{Columns, encoded, stage_scores};
use super::page::{Page, matrix_name};
use crate::error::printable;
use crate::options::{Kind, Method};
use crate::report::encoding::{Code, match_symbol};
use crate::report::format::Summary;
use crate::report::number::{bits, evalue, fraction, or_na, z_score};
use crate::report::style::VERSION;
use crate::report::text::pair::{Lines, wrapped};
use crate::report::text::title::unmarked;
use crate::results::{Alignment, mark};
use crate::sequence::Label;

/// The fewest characters that the query's id is cut to.
const NAME_WIDTH: usize = 12;

pub(super) fn parameters(out: &mut impl Write, page: Page) -> io::Result<()> {
    let p = page.parameters();
    writeln!(out, "; pg_name: {}\n; pg_ver: {VERSION}", page.original.name)?;
    // The original has these two keys in one line.
    let command = printable(&page.style.command);
    writeln!(out, "; pg_argv:  {command}; pg_name_alg: {}", p.program())?;
    writeln!(out, "; pg_ver_rel: {VERSION}")?;
    writeln!(out, "; pg_matrix: {} {}", matrix_name(p, page.original), page.extremes())?;
    if p.method == Method::Fastf {
        writeln!(out, "; pg_join: NA")?;
    } else if page.is_for_sets() {
        writeln!(out, "; pg_gap-pen: NA NA\n; pg_ktup: 1")?;
    } else if let Some(gaps) = p.gaps.allowed() {
        let is_fastx = p.kind.has_frameshifts() && !p.shifts_within_codons;
        let key = if is_fastx { "pg_open_ext" } else { "pg_open-ext" };
        writeln!(out, "; {key}: {} {}", -gaps.open, -gaps.extend)?;
    }
    if page.is_heuristic() && !page.is_for_sets() {
        writeln!(out, "; pg_ktup: {}", or_na(p.ktup))?;
        writeln!(out, "; pg_join_E(): NA (NA)\n; pg_optcut_E(): NA (NA)")?;
    }
    if page.original.has_statistics {
        writeln!(out, "; mp_extrap: NA NA\n; mp_stats: {}", p.statistics)?;
        writeln!(out, "; mp_KS: NA (N=0) at  NA\n; mp_Algorithm: {}", p.algorithm())?;
        writeln!(out, "; mp_Parameters: {}", frame::scoring(page).join(" "))?;
    }
    Ok(())
}

pub(super) fn alignment(
    out: &mut impl Write,
    page: Page,
    subject: &Label,
    alignment: &Alignment,
    summary: Summary,
) -> io::Result<()> {
    scores(out, page, subject, alignment)?;
    let Lines { rows, marks, indents } = Lines::new(alignment, "-");
    let kind = if page.parameters().kind == Kind::Dna { 'D' } else { 'p' };
    let sides = [(&page.result.query, &alignment.query), (subject, &alignment.subject)];
    let width = page.style.name_width.max(NAME_WIDTH);
    let names = [format!("{:.width$}", page.result.query.id()), subject.id().into()];
    for (((label, side), row), name) in sides.into_iter().zip(rows).zip(names) {
        let (start, stop) = side.ends(label);
        let first_shown = side.positions(label).flatten().next().unwrap_or(start);
        let offset = label.offset + 1 + if side.is_reverse { label.len as i64 } else { 0 };
        writeln!(out, ">{} ..", unmarked(&name))?;
        writeln!(out, "; sq_len: {}\n; sq_offset: {offset}\n; sq_type: {kind}", label.len)?;
        writeln!(out, "; al_start: {start}\n; al_stop: {stop}\n; al_display_start: {first_shown}")?;
        wrapped(out, &row, 50)?;
    }
    writeln!(out, "; al_cons:")?;
    let symbol = |(mark, is_inside)| match mark {
        mark::GAP => '-',
        mark::BETWEEN if page.is_for_sets() && is_inside => '-',
        _ => match_symbol(mark),
    };
    let first = indents[0].max(indents[1]);
    let is_aligned = (0..).map(|column| (first..first + alignment.marks.len()).contains(&column));
    wrapped(out, &marks.bytes().zip(is_aligned).map(symbol).collect::<String>(), 50)?;
    match summary {
        Summary::Coordinates(Some(code)) if code != Code::Btop => {
            writeln!(out, "; al_code: {}", encoded(alignment, code))
        }
        _ => Ok(()),
    }
}

fn scores(
    out: &mut impl Write,
    page: Page,
    subject: &Label,
    alignment: &Alignment,
) -> io::Result<()> {
    let p = page.parameters();
    let score = alignment.score;
    let last = page.alignment_key();
    let key = match p.program() {
        "FASTA" => "fa",
        "FASTX" => "fx",
        "FASTY" => "fy",
        "TFASTX" => "tfx",
        "TFASTY" => "tfy",
        "FASTS" => "fs",
        "FASTM" => "fm",
        "FASTF" => "ff",
        "TFASTS" => "tfs",
        "TFASTM" => "tfm",
        "TFASTF" => "tff",
        _ => last,
    };
    if !p.is_separate {
        writeln!(out, "; {key}_frame: {}", page.frame(alignment))?;
    }
    match stage_scores(alignment, p.kind) {
        Some(stages) => {
            writeln!(out, "; {key}_initn: {:3}\n; {key}_init1: {:3}", stages.initn, stages.init1)?;
            writeln!(out, "; {key}_opt: {:3}", stages.opt)?;
        }
        None => writeln!(out, "; {key}_{} opt: {score:3}", page.score_name())?,
    }
    if page.original.has_statistics {
        let z = z_score(alignment, &page.result.query, subject).map(|z| format!("{z:4.1}"));
        writeln!(out, "; {key}_z-score: {}\n; {key}_bits: {}", or_na(z), bits(alignment))?;
        writeln!(out, "; {key}_expect: {:>6}", evalue(alignment))?;
    }
    if !page.is_banded() && p.method != Method::Fastf {
        writeln!(out, "; {last}_score: {score}")?;
    }
    let columns = Columns::of(alignment);
    let [identity, similarity] = columns.shares(columns.overlap()).map(fraction);
    writeln!(out, "; {last}_ident: {identity}\n; {last}_sim: {similarity}")?;
    writeln!(out, "; {last}_overlap: {}", columns.overlap())
}
