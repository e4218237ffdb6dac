//! Conversions between results and the stored types of [`v1`].

use super::v1;
use crate::library::Size;
use crate::method::StageScores;
use crate::options::{Kind, Method, RankBy};
use crate::results::{
    Alignment, Bar, Counts, Cutoffs, Discount, Excerpt, Filters, Hit, Parameters, QueryResult,
    Side, Significance,
};
use crate::scoring::Gaps;
use crate::sequence::Label;

/// Converts each item of a list.
fn each<A, B: From<A>>(items: impl IntoIterator<Item = A>) -> Vec<B> {
    items.into_iter().map(B::from).collect()
}

impl From<&QueryResult> for v1::QueryResult {
    fn from(value: &QueryResult) -> Self {
        Self {
            query: (&value.query).into(),
            bases: value.bases.clone(),
            qualities: value.qualities.clone(),
            runner_up: value.runner_up.as_ref().map(Into::into),
            digests: value.digests,
            query_file: value.query_file.clone(),
            library_file: value.library_file.clone(),
            library: (&value.library).into(),
            parameters: (&value.parameters).into(),
            counts: value.counts.0,
            histogram: each(&value.histogram),
            rounds: value.rounds.clone(),
            discounted: each(&value.discounted),
            hits: each(&value.hits),
        }
    }
}

impl From<v1::QueryResult> for QueryResult {
    fn from(stored: v1::QueryResult) -> Self {
        Self {
            query: stored.query.into(),
            bases: stored.bases,
            qualities: stored.qualities,
            runner_up: stored.runner_up.map(Into::into),
            digests: stored.digests,
            query_file: stored.query_file,
            library_file: stored.library_file,
            library: stored.library.into(),
            parameters: stored.parameters.into(),
            counts: Counts(stored.counts),
            histogram: each(stored.histogram),
            rounds: stored.rounds,
            scorer: None,
            features: None,
            stored: None,
            discounted: each(stored.discounted),
            hits: each(stored.hits),
            all_scores: Vec::new(),
            profile: None,
        }
    }
}

impl From<&Label> for v1::Label {
    fn from(value: &Label) -> Self {
        Self {
            title: value.title.clone(),
            number: value.number,
            len: value.len,
            offset: value.offset,
            title_separators: value.title_separators.clone(),
            taxids: value.taxids.clone(),
        }
    }
}

impl From<v1::Label> for Label {
    fn from(stored: v1::Label) -> Self {
        Self {
            title: stored.title,
            number: stored.number,
            len: stored.len,
            offset: stored.offset,
            title_separators: stored.title_separators,
            taxids: stored.taxids,
        }
    }
}

impl From<&Size> for v1::Size {
    fn from(value: &Size) -> Self {
        Self { sequences: value.sequences, residues: value.residues }
    }
}

impl From<v1::Size> for Size {
    fn from(stored: v1::Size) -> Self {
        Self { sequences: stored.sequences, residues: stored.residues }
    }
}

impl From<&Parameters> for v1::Parameters {
    fn from(value: &Parameters) -> Self {
        Self {
            method: (&value.method).into(),
            kind: (&value.kind).into(),
            is_windowed: value.is_windowed,
            shifts_within_codons: value.shifts_within_codons,
            matrix: value.matrix.clone(),
            extremes: value.extremes,
            gaps: (&value.gaps).into(),
            ktup: value.ktup,
            is_gated: value.is_gated,
            has_spaced_words: value.has_spaced_words,
            is_trimmed: value.is_trimmed,
            cutoffs: (&value.cutoffs).into(),
            is_separate: value.is_separate,
            library_size: value.library_size,
            remarks: value.remarks.clone(),
            statistics: value.statistics.clone(),
        }
    }
}

impl From<v1::Parameters> for Parameters {
    fn from(stored: v1::Parameters) -> Self {
        Self {
            method: stored.method.into(),
            kind: stored.kind.into(),
            is_windowed: stored.is_windowed,
            shifts_within_codons: stored.shifts_within_codons,
            matrix: stored.matrix,
            extremes: stored.extremes,
            gaps: stored.gaps.into(),
            ktup: stored.ktup,
            is_gated: stored.is_gated,
            has_spaced_words: stored.has_spaced_words,
            is_trimmed: stored.is_trimmed,
            pieces: None,
            cutoffs: stored.cutoffs.into(),
            is_separate: stored.is_separate,
            library_size: stored.library_size,
            remarks: stored.remarks,
            statistics: stored.statistics,
        }
    }
}

impl From<&Method> for v1::Method {
    fn from(value: &Method) -> Self {
        match value {
            Method::Fasta => Self::Fasta,
            Method::Sw => Self::Sw,
            Method::Global => Self::Global,
            Method::Glocal => Self::Glocal,
            Method::Blast => Self::Blast,
            Method::Classic => Self::Classic,
            Method::Fasts => Self::Fasts,
            Method::Fastm => Self::Fastm,
            Method::Fastf => Self::Fastf,
        }
    }
}

impl From<v1::Method> for Method {
    fn from(stored: v1::Method) -> Self {
        match stored {
            v1::Method::Fasta => Self::Fasta,
            v1::Method::Sw => Self::Sw,
            v1::Method::Global => Self::Global,
            v1::Method::Glocal => Self::Glocal,
            v1::Method::Blast => Self::Blast,
            v1::Method::Classic => Self::Classic,
            v1::Method::Fasts => Self::Fasts,
            v1::Method::Fastm => Self::Fastm,
            v1::Method::Fastf => Self::Fastf,
        }
    }
}

impl From<&Kind> for v1::Kind {
    fn from(value: &Kind) -> Self {
        match value {
            Kind::Protein => Self::Protein,
            Kind::Dna => Self::Dna,
            Kind::TranslatedQuery => Self::TranslatedQuery,
            Kind::TranslatedLibrary => Self::TranslatedLibrary,
            Kind::TranslatedBoth => Self::TranslatedBoth,
        }
    }
}

impl From<v1::Kind> for Kind {
    fn from(stored: v1::Kind) -> Self {
        match stored {
            v1::Kind::Protein => Self::Protein,
            v1::Kind::Dna => Self::Dna,
            v1::Kind::TranslatedQuery => Self::TranslatedQuery,
            v1::Kind::TranslatedLibrary => Self::TranslatedLibrary,
            v1::Kind::TranslatedBoth => Self::TranslatedBoth,
        }
    }
}

impl From<&Gaps> for v1::Gaps {
    fn from(value: &Gaps) -> Self {
        Self { open: value.open, extend: value.extend }
    }
}

impl From<v1::Gaps> for Gaps {
    fn from(stored: v1::Gaps) -> Self {
        Self { open: stored.open, extend: stored.extend }
    }
}

pub(super) fn stage(rank_by: RankBy) -> Option<v1::Stage> {
    match rank_by {
        RankBy::Score => None,
        RankBy::Init1 => Some(v1::Stage::Init1),
        RankBy::Initn => Some(v1::Stage::Initn),
        RankBy::Opt => Some(v1::Stage::Opt),
        RankBy::Raw => Some(v1::Stage::Raw),
    }
}

impl From<&Cutoffs> for v1::Cutoffs {
    fn from(value: &Cutoffs) -> Self {
        Self {
            max_evalue: Some(value.max_evalue),
            min_evalue: Some(value.min_evalue),
            max_repeat_evalue: Some(value.max_repeat_evalue),
            min_hits: value.min_hits,
            max_hits: value.max_hits,
            rank_by: stage(value.rank_by),
            filters: (value.filters != Filters::default()).then(|| value.filters.into()),
        }
    }
}

impl From<v1::Cutoffs> for Cutoffs {
    fn from(stored: v1::Cutoffs) -> Self {
        Self {
            max_evalue: stored.max_evalue.unwrap_or(f64::INFINITY),
            min_evalue: stored.min_evalue.unwrap_or(f64::INFINITY),
            max_repeat_evalue: stored.max_repeat_evalue.unwrap_or(f64::INFINITY),
            min_hits: stored.min_hits,
            max_hits: stored.max_hits,
            filters: stored.filters.map(Into::into).unwrap_or_default(),
            rank_by: match stored.rank_by {
                None => RankBy::Score,
                Some(v1::Stage::Init1) => RankBy::Init1,
                Some(v1::Stage::Initn) => RankBy::Initn,
                Some(v1::Stage::Opt) => RankBy::Opt,
                Some(v1::Stage::Raw) => RankBy::Raw,
            },
        }
    }
}

impl From<Filters> for v1::Filters {
    fn from(
        Filters {
            min_identity,
            min_query_cover,
            min_subject_cover,
            no_self_hits,
            top_percent,
            best_per_region,
        }: Filters,
    ) -> Self {
        Self {
            min_identity,
            min_query_cover,
            min_subject_cover,
            no_self_hits,
            top_percent,
            best_per_region,
        }
    }
}

impl From<v1::Filters> for Filters {
    fn from(
        v1::Filters {
            min_identity,
            min_query_cover,
            min_subject_cover,
            no_self_hits,
            top_percent,
            best_per_region,
        }: v1::Filters,
    ) -> Self {
        Self {
            min_identity,
            min_query_cover,
            min_subject_cover,
            no_self_hits,
            top_percent,
            best_per_region,
        }
    }
}

impl From<&Bar> for v1::Bar {
    fn from(value: &Bar) -> Self {
        Self { from: value.from, observed: value.observed, expected: value.expected }
    }
}

impl From<v1::Bar> for Bar {
    fn from(stored: v1::Bar) -> Self {
        Self { from: stored.from, observed: stored.observed, expected: stored.expected }
    }
}

impl From<&Discount> for v1::Discount {
    fn from(value: &Discount) -> Self {
        Self { subject: value.subject, before: value.before, after: value.after }
    }
}

impl From<v1::Discount> for Discount {
    fn from(stored: v1::Discount) -> Self {
        Self { subject: stored.subject, before: stored.before, after: stored.after }
    }
}

impl From<&Hit> for v1::Hit {
    fn from(value: &Hit) -> Self {
        Self {
            subject: (&value.subject).into(),
            alignments: each(&value.alignments),
            round: value.round,
        }
    }
}

impl From<v1::Hit> for Hit {
    fn from(stored: v1::Hit) -> Self {
        Self {
            subject: stored.subject.into(),
            alignments: each(stored.alignments),
            round: stored.round,
        }
    }
}

impl From<&Alignment> for v1::Alignment {
    fn from(value: &Alignment) -> Self {
        Self {
            score: value.score,
            significance: value.significance.as_ref().map(Into::into),
            stages: value.stages.as_ref().map(Into::into),
            query: (&value.query).into(),
            subject: (&value.subject).into(),
            marks: value.marks.clone(),
        }
    }
}

impl From<v1::Alignment> for Alignment {
    fn from(stored: v1::Alignment) -> Self {
        let sides = [stored.query.into(), stored.subject.into()];
        let mut alignment = Self::of_sides(stored.score, sides, stored.marks);
        alignment.significance = stored.significance.map(Into::into);
        alignment.stages = stored.stages.map(Into::into);
        alignment
    }
}

impl From<&Significance> for v1::Significance {
    fn from(value: &Significance) -> Self {
        Self { bits: value.bits, ln_evalue: value.ln_evalue }
    }
}

impl From<v1::Significance> for Significance {
    fn from(stored: v1::Significance) -> Self {
        Self { bits: stored.bits, ln_evalue: stored.ln_evalue }
    }
}

impl From<&StageScores> for v1::StageScores {
    fn from(value: &StageScores) -> Self {
        Self { init1: value.init1, initn: value.initn, opt: value.opt }
    }
}

impl From<v1::StageScores> for StageScores {
    fn from(stored: v1::StageScores) -> Self {
        Self { init1: stored.init1, initn: stored.initn, opt: stored.opt }
    }
}

impl From<&Side> for v1::Side {
    fn from(value: &Side) -> Self {
        Self {
            range: value.range.clone(),
            row: value.row.clone(),
            is_reverse: value.is_reverse,
            frame: value.frame,
            flanks: value.flanks.clone(),
            excerpt: value
                .excerpt
                .as_ref()
                .map(|excerpt| (excerpt.range.clone(), excerpt.residues.clone())),
        }
    }
}

impl From<v1::Side> for Side {
    fn from(stored: v1::Side) -> Self {
        Self {
            range: stored.range,
            row: stored.row,
            is_reverse: stored.is_reverse,
            frame: stored.frame,
            flanks: stored.flanks,
            excerpt: stored.excerpt.map(|(range, residues)| Box::new(Excerpt { range, residues })),
            was_rna: false,
            pieces: 0,
        }
    }
}
