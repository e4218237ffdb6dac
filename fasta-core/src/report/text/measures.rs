//! The numbers of an alignment, as the original counts them.

use crate::method::StageScores;
use crate::options::Kind;
use crate::report::encoding::Code;
use crate::report::number::percent;
use crate::report::tables::columns::{Column, Row};
use crate::results::mark::{GAP, IDENTICAL, NEGATIVE, POSITIVE, ZERO};
use crate::results::{Alignment, Parameters};

/// An alignment's columns, by kind.
pub(super) struct ColumnCounts {
    /// Those with two residues.
    pub pairs: usize,
    pub identical: usize,
    /// Pairs that are identical or do not score below zero.
    pub similar: usize,
    pub gaps: usize,
    pub frameshifts: usize,
}

impl ColumnCounts {
    pub fn of(alignment: &Alignment) -> Self {
        let pairs = alignment.count(&[IDENTICAL, POSITIVE, ZERO, NEGATIVE]);
        let gaps = alignment.gaps();
        Self {
            pairs,
            identical: alignment.identities(),
            similar: alignment.count(&[IDENTICAL, POSITIVE, ZERO]),
            gaps,
            frameshifts: alignment.length() - pairs - gaps,
        }
    }

    /// The columns as tables count them, with a base against an N as a gap.
    pub fn for_table(alignment: &Alignment, kind: Kind) -> Self {
        let columns = Self::of(alignment);
        let unknown: usize = against_n(alignment, kind).iter().sum();
        let pairs = columns.pairs - unknown;
        Self { pairs, similar: columns.similar.min(pairs), gaps: columns.gaps + unknown, ..columns }
    }

    /// The length that is given above an alignment.
    pub fn overlap(&self) -> usize {
        self.pairs + self.gaps
    }

    /// The shares of `len` columns that are identical and similar.
    pub fn shares(&self, len: usize) -> [f64; 2] {
        [self.identical, self.similar].map(|count| count as f64 / len.max(1) as f64)
    }
}

/// For the query and the subject, the bases of the other that stand against an N. The original's
/// tables and lists count those as gaps.
pub(super) fn against_n(alignment: &Alignment, kind: Kind) -> [usize; 2] {
    let mut counts = [0; 2];
    for (query, subject, mark) in alignment.columns().filter(|_| kind == Kind::Dna) {
        let side = [query, subject].iter().position(|base| base.eq_ignore_ascii_case(&b'N'));
        if let Some(side) = side.filter(|_| mark != IDENTICAL && mark != GAP) {
            counts[side] += 1;
        }
    }
    counts
}

/// The stage scores. Except for two proteins, the original's `opt` is the score of the alignment
/// that it shows, frameshifts included, and parsers take it for that.
pub(super) fn stage_scores(alignment: &Alignment, kind: Kind) -> Option<StageScores> {
    let stages = alignment.stages?;
    Some(if kind == Kind::Protein {
        stages
    } else {
        StageScores { opt: alignment.score, ..stages }
    })
}

/// The alignment in one word. Asked for the short code with mismatches, the original gives BTOP.
pub(super) fn encoded(alignment: &Alignment, code: Code) -> String {
    if code == Code::ShortWithMismatches { Code::Btop } else { code }.of(alignment)
}

/// Lambda and K, if the line on the statistics gives them.
pub(super) fn lambda_and_k(parameters: &Parameters) -> Option<(f64, f64)> {
    let value = |label| {
        let (_, rest) = parameters.statistics.split_once(label)?;
        rest.split(';').next()?.trim().parse().ok()
    };
    value("Lambda=").zip(value("K="))
}

/// The original leaves gaps out of the length and the identity, and counts every column of a gap.
pub(super) fn table_value(column: &Column, row: &Row, kind: Kind) -> String {
    let counts = || ColumnCounts::for_table(row.alignment, kind);
    let len = || counts().pairs + counts().frameshifts;
    match column.name {
        "pident" => percent(counts().shares(len())[0], 2),
        "psim" => percent(counts().shares(len())[1], 2),
        "length" => len().to_string(),
        "gapopen" => (counts().gaps + counts().frameshifts).to_string(),
        "d" => encoded(row.alignment, Code::ShortWithMismatches),
        _ => (column.value)(row),
    }
}
