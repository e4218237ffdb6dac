//! The lines around the hits: the banner, each query's parameters, and the totals.

use std::io::{self, Write};

use super::histogram;
use super::page::{Page, matrix_name};
use crate::error::printable;
use crate::options::{Kind, Method, Strands};
use crate::plan::{BASE_CHANGE_COST, FRAMESHIFT_COST};
use crate::report::number::{or_na, plain};
use crate::report::style::VERSION;
use crate::report::text::measures::lambda_and_k;
use crate::report::text::title::unmarked;
use crate::report::totals::Totals;
use crate::results::Parameters;

/// Where the method was published, in as many lines as the original has for it.
pub(super) fn references(parameters: &Parameters) -> &'static [&'static str] {
    match parameters.method {
        _ if parameters.is_separate => &["Waterman and Eggert 1987, J Mol Biol 197:723"],
        Method::Sw => {
            &["Smith and Waterman 1981, J Mol Biol 147:195;", "Gotoh 1982, J Mol Biol 162:705"]
        }
        Method::Global | Method::Glocal => &[],
        _ if parameters.pieces.is_some() => {
            &["Mackey, Haystead and Pearson 2002, Mol Cell Proteomics 1:139"]
        }
        _ if parameters.kind.has_frameshifts() => {
            &["Pearson, Wood, Zhang and Miller 1997, Genomics 46:24"]
        }
        _ => &["Pearson and Lipman 1988, Proc Natl Acad Sci USA 85:2444"],
    }
}

pub(super) fn banner(out: &mut impl Write, page: Page) -> io::Result<()> {
    writeln!(out, "# {}", unmarked(&printable(&page.style.command)))?;
    // BioPerl knows a report by the words "compares a".
    writeln!(out, "{} compares a query with a library", page.parameters().program())?;
    writeln!(out, " version {VERSION} (fasta)")?;
    let references = references(page.parameters());
    if !references.is_empty() {
        writeln!(out, "The method is that of:\n {}\n", references.join("\n "))?;
    }
    writeln!(out, "Query: {}", printable(&page.original.query_argument))
}

/// The lines from the query's title to the time of the search.
pub(super) fn parameters(out: &mut impl Write, page: Page) -> io::Result<()> {
    let Page { result, original, .. } = page;
    let p = page.parameters();
    let query = &result.query;
    let strand = match original.options.strands {
        Strands::Forward if p.kind != Kind::TranslatedLibrary => " (forward-only)",
        Strands::Reverse => " (reverse complement)",
        _ => "",
    };
    let title = unmarked(&query.title);
    writeln!(out, "{:3}>>>{title} - {}{strand}", query.number + 1, page.query_size())?;
    let range = match original.options.subject_lengths.clone().map(|range| range.into_inner()) {
        None => String::new(),
        Some((low, usize::MAX)) => format!(" (range: >{low})"),
        Some((0, high)) => format!(" (range: <{high})"),
        Some((low, high)) => format!(" (range: {low}-{high})"),
    };
    writeln!(out, "Library: {}{range}", result.library_file)?;
    let library = result.library;
    let size = format!("  {:7} residues in {:5} sequences", library.residues, library.sequences);
    writeln!(out, "{size}\n")?;
    let has_bars = histogram::is_shown(page);
    if has_bars {
        histogram::write(out, &result.histogram)?;
    }
    if original.options.histogram {
        writeln!(out, "{size}")?;
    }
    if original.options.statistics {
        writeln!(out, "Statistics: {}", p.statistics)?;
        writeln!(out, " statistics need no sample of the library")?;
        if has_bars {
            histogram::fit(out, &result.histogram)?;
        }
        if p.is_separate {
            let evalue = plain(p.cutoffs.max_evalue);
            writeln!(out, "Threshold: E() < {evalue} score: {}", or_na(threshold(page)))?;
        }
    }
    writeln!(out, "Algorithm: {}\nParameters: {}", p.algorithm(), scoring(page).join("\n"))?;
    if original.options.statistics {
        // No time is recorded, so that the same search always gives the same report.
        writeln!(out, " Scan time:  0.000")?;
    }
    Ok(())
}

/// The score that reaches the E-value cut-off, before the correction for finite lengths.
fn threshold(page: Page) -> Option<f64> {
    let (lambda, k) = lambda_and_k(page.parameters())?;
    let cells = page.result.query.len as f64 * page.result.library.residues as f64;
    Some((libm::log(k * cells / page.parameters().cutoffs.max_evalue) / lambda).ceil().max(1.0))
}

/// The line with the matrix and the costs, and for a heuristic that with its ktup.
pub(super) fn scoring(page: Page) -> Vec<String> {
    let p = page.parameters();
    let mut line = format!("{} matrix {}", matrix_name(p, page.original), page.extremes());
    if page.is_for_sets() {
        return vec![line + if p.method == Method::Fastf { ", join: NA" } else { ", ktup=1" }];
    }
    if let Some(gaps) = p.gaps.allowed() {
        let width = if p.shifts_within_codons { 3 } else { 0 };
        line += &format!(", open/ext: {}/{:width$}", -gaps.open, -gaps.extend);
    }
    let shift = page.original.options.frameshift_cost.map_or(FRAMESHIFT_COST, i32::saturating_abs);
    let change =
        page.original.options.base_change_cost.map_or(BASE_CHANGE_COST, i32::saturating_abs);
    if p.kind.has_frameshifts() {
        line += &format!(", shift: {}", -shift);
        if p.shifts_within_codons {
            line += &format!(", subs: {}", -change);
        }
    }
    let ktup = format!(" ktup: {}, E-join: NA (NA), E-opt: NA (NA), width:  NA", or_na(p.ktup));
    [line].into_iter().chain(page.is_heuristic().then_some(ktup)).collect()
}

pub(super) fn totals(out: &mut impl Write, totals: &Totals) -> io::Result<()> {
    let Totals { queries, query_residues, library, parameters, .. } = totals;
    writeln!(out, "\n{query_residues} residues in {queries} query   sequences")?;
    writeln!(out, "{} residues in {} library sequences", library.residues, library.sequences)?;
    let label = if parameters.is_separate { "Scomplib" } else { "Tcomplib" };
    writeln!(out, " {label} [fasta {VERSION}]\n start: NA done: NA")?;
    writeln!(out, " Total Scan time:  0.000 Total Display time:  0.000")?;
    writeln!(out, "\nFunction used was {} [fasta {VERSION}]", parameters.program())
}
