//! Alignments as `; key: value` lines (`-m 10`).

use std::io::{self, Write};

use super::pair::{self, Lines};
use crate::error::printable;
use crate::options::Kind;
use crate::report::number::{bits, evalue, fraction, z_score};
use crate::report::style::{Style, VERSION};
use crate::results::mark::{GAP, IDENTICAL, POSITIVE, ZERO};
use crate::results::{Alignment, QueryResult};
use crate::sequence::{Alphabet, Label};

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

pub(in crate::report) fn alignment(
    out: &mut impl Write,
    result: &QueryResult,
    subject: &Label,
    alignment: &Alignment,
) -> io::Result<()> {
    // The prefixes of the search's keys and of the alignment's.
    let (key, last) = match result.parameters.program() {
        "FASTX" => ("fx", "sw"),
        "FASTY" => ("fy", "sw"),
        "TFASTX" => ("tfx", "sw"),
        "TFASTY" => ("tfy", "sw"),
        "FASTA" if result.parameters.kind == Kind::Dna => ("fa", "bs"),
        "FASTA" => ("fa", "sw"),
        "GGSEARCH" | "GLSEARCH" => ("gnw", "gnw"),
        "LALIGN" => ("lsw", "lsw"),
        _ => ("sw", "sw"),
    };
    writeln!(out, "; {key}_frame: {}", if alignment.is_reverse() { 'r' } else { 'f' })?;
    match alignment.stages {
        Some(stages) => writeln!(
            out,
            "; {key}_initn: {}\n; {key}_init1: {}\n; {key}_opt: {}",
            stages.initn, stages.init1, stages.opt
        )?,
        None if key == "gnw" => writeln!(out, "; gnw_n-w opt: {}", alignment.score)?,
        None => writeln!(out, "; {key}_s-w opt: {}", alignment.score)?,
    }
    if let Some(z) = z_score(alignment, &result.query, subject) {
        writeln!(
            out,
            "; {key}_z-score: {z:.1}\n; {key}_bits: {}\n; {key}_expect: {}",
            bits(alignment),
            evalue(alignment)
        )?;
    }
    writeln!(
        out,
        "; {last}_score: {}\n; {last}_ident: {}",
        alignment.score,
        fraction(alignment.share(&[IDENTICAL]))
    )?;
    writeln!(
        out,
        "; {last}_sim: {}\n; {last}_overlap: {}",
        fraction(alignment.share(&[IDENTICAL, POSITIVE, ZERO])),
        alignment.length()
    )?;
    let Lines { rows, marks, .. } = Lines::new(alignment, "-");
    let kind = if result.parameters.kind.compared() == Alphabet::Dna { 'D' } else { 'p' };
    for ((label, side), row) in
        [(&result.query, &alignment.query), (subject, &alignment.subject)].into_iter().zip(rows)
    {
        let ((start, stop), shown) = (side.ends(label), side.positions(label).flatten().next());
        writeln!(
            out,
            ">{} ..\n; sq_len: {}\n; sq_offset: {}\n; sq_type: {kind}",
            super::title::unmarked(label.id()),
            label.len,
            label.offset + 1
        )?;
        writeln!(
            out,
            "; al_start: {start}\n; al_stop: {stop}\n; al_display_start: {}",
            shown.unwrap_or(start)
        )?;
        pair::wrapped(out, &row, 50)?;
    }
    writeln!(out, "; al_cons:")?;
    let symbols: String = marks
        .bytes()
        .map(|mark| if mark == GAP { '-' } else { crate::report::encoding::match_symbol(mark) })
        .collect();
    pair::wrapped(out, &symbols, 50)
}
