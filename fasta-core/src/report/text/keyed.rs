//! The parameters of a search as `; key: value` lines (`-m 10`).

use std::io::{self, Write};

use crate::error::printable;
use crate::report::style::{Style, VERSION};
use crate::results::QueryResult;

pub(in crate::report) fn parameters(
    out: &mut impl Write,
    result: &QueryResult,
    style: &Style,
) -> io::Result<()> {
    let p = &result.parameters;
    writeln!(
        out,
        "; pg_name: fasta\n; pg_ver: {VERSION}\n; pg_argv: {}",
        printable(&style.command)
    )?;
    writeln!(
        out,
        "; pg_name_alg: {}\n; pg_ver_rel: {VERSION}\n; pg_matrix: {} ({}:{})",
        p.program(),
        p.matrix,
        p.extremes.0,
        p.extremes.1
    )?;
    if let Some(gaps) = p.gaps.allowed() {
        writeln!(out, "; pg_open-ext: {} {}", -gaps.open, -gaps.extend)?;
    }
    p.ktup.iter().try_for_each(|ktup| writeln!(out, "; pg_ktup: {ktup}"))?;
    writeln!(out, "; mp_stats: {}\n; mp_Algorithm: {}", p.statistics, p.algorithm())?;
    writeln!(out, "; mp_Parameters: {}", p.scoring())
}
