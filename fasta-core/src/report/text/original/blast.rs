//! The original's likeness of BLAST's layout: its alignments (`-m B`), or its whole report (`-m BB`).

use std::io::{self, Write};

use super::page::{Page, matrix_name};
use super::{frame, hits};
use crate::options::Kind;
use crate::report::number::{bits, evalue, or_na};
use crate::report::style::{OriginalStyle, VERSION};
use crate::report::text::blast::rows;
use crate::report::text::measures::{ColumnCounts, lambda_and_k};
use crate::report::text::readable::cut_or_padded;
use crate::report::text::view::Dialect;
use crate::report::totals::Totals;
use crate::results::Hit;
use crate::results::mark::{IDENTICAL, POSITIVE};
use crate::sequence::Label;

pub(super) fn query(out: &mut impl Write, page: Page, totals: &Totals) -> io::Result<()> {
    let Page { result, style, .. } = page;
    if totals.queries == 0 {
        writeln!(out, "{} {VERSION} (fasta)", page.parameters().program())?;
        let references = frame::references(page.parameters());
        if !references.is_empty() {
            writeln!(out, "\nReference: {}\n", references.join("\n "))?;
        }
        writeln!(out, "\n")?;
    }
    let hits = hits::by_strand(page);
    if hits.is_empty() {
        return Ok(());
    }
    if !totals.has_hits {
        let library = result.library;
        writeln!(out, "Database: {}", result.library_file)?;
        writeln!(
            out,
            "{:17} sequences; {} total letters\n\n\n",
            library.sequences, library.residues
        )?;
    }
    writeln!(out, "Query= {}\nLength={}", result.query.title, result.query.len)?;
    if !page.parameters().is_separate {
        list(out, page, &hits)?;
    }
    let shown = &hits[..hits.len().min(style.max_alignments)];
    shown.iter().try_for_each(|found| hit(out, page, found, style.width + 5))?;
    writeln!(out, "{}", if shown.is_empty() { "" } else { "\n" })
}

fn list(out: &mut impl Write, page: Page, hits: &[Hit]) -> io::Result<()> {
    writeln!(out, "{:70}Score     E", "")?;
    writeln!(out, "{:69}(Bits)  Value\n", "Sequences producing significant alignments:")?;
    let cut = if page.parameters().kind == Kind::Protein { 65 } else { 61 };
    for hit in hits {
        let best = hit.best();
        writeln!(out, "{:67.cut$} {:>6}    {}", hit.subject.title, bits(best), evalue(best))?;
    }
    writeln!(out, "\n")
}

/// A subject's alignments, in lines of `width` columns.
pub(super) fn hit(out: &mut impl Write, page: Page, hit: &Hit, width: usize) -> io::Result<()> {
    let Label { title, len, .. } = &hit.subject;
    let title = cut_or_padded(title, title.chars().count().max(width + 15));
    writeln!(out, ">{title}\nLength={len}")?;
    let kind = page.parameters().kind;
    for alignment in &hit.alignments {
        let ColumnCounts { pairs, identical, gaps, .. } = ColumnCounts::for_table(alignment, kind);
        let share = |count: usize| format!("{count}/{pairs} ({}%)", 100 * count / pairs.max(1));
        write!(out, "\n Score = {} bits ({}),", bits(alignment), alignment.score)?;
        write!(out, "  Expect = {}\n Identities = {},", evalue(alignment), share(identical))?;
        if kind != Kind::Dna {
            write!(out, " Positives = {},", share(alignment.count(&[IDENTICAL, POSITIVE])))?;
        }
        writeln!(out, " Gaps = {}", share(gaps))?;
        match (kind, alignment.is_reverse()) {
            (Kind::Protein, _) => {}
            (Kind::Dna, true) => writeln!(out, " Strand=Minus/Plus")?,
            (Kind::Dna, false) => writeln!(out, " Strand=Plus/Plus")?,
            (_, true) => writeln!(out, " Frame = Reverse")?,
            (_, false) => writeln!(out, " Frame = Forward")?,
        }
        rows(
            out,
            [&page.result.query, &hit.subject],
            alignment,
            kind == Kind::Dna,
            width,
            Dialect::of(page.style),
        )?;
        writeln!(out)?;
    }
    Ok(())
}

pub(super) fn end(
    out: &mut impl Write,
    original: &OriginalStyle,
    totals: &Totals,
) -> io::Result<()> {
    let Totals { library, library_file, parameters, .. } = totals;
    let scale = lambda_and_k(parameters);
    let [lambda, k] = [scale.map(|scale| scale.0), scale.map(|scale| scale.1)]
        .map(|value| or_na(value.map(|value| format!("{value:.3}"))));
    writeln!(out, "\nLambda      K     H\n     NA      NA      NA\n\n")?;
    writeln!(out, "Gapped\nLambda\n{lambda:>7} {k:>7}      NA\n")?;
    let size = parameters.library_size.unwrap_or(library.sequences);
    writeln!(out, "Effective search space used: {size}\n\n\n  Database: {library_file}")?;
    writeln!(out, "  Number of letters in database: {}", library.residues)?;
    writeln!(out, "  Number of sequences in database: {}\n\n\n", library.sequences)?;
    writeln!(out, "Matrix: {}", matrix_name(parameters, original))?;
    parameters.gaps.allowed().map_or(Ok(()), |gaps| {
        writeln!(out, "Gap Penalties: Existence: {}, Extension: {}", -gaps.open, -gaps.extend)
    })
}
