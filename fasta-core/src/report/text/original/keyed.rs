//! The parameters of a search as `; key: value` lines (`-m 10`).

use std::io::{self, Write};

use super::frame;
use super::page::{Page, matrix_name};
use crate::error::printable;
use crate::options::Method;
use crate::report::number::or_na;
use crate::report::style::VERSION;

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
    if page.original.options.statistics {
        writeln!(out, "; mp_extrap: NA NA\n; mp_stats: {}", p.statistics)?;
        writeln!(out, "; mp_KS: NA (N=0) at  NA\n; mp_Algorithm: {}", p.algorithm())?;
        writeln!(out, "; mp_Parameters: {}", frame::scoring(page).join(" "))?;
    }
    Ok(())
}
