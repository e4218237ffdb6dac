//! `init1`, `initn` and `opt` of an alignment that was found.

use std::ops::Range;

use super::trace::Rectangle;
use crate::method::Stages;
use crate::options::Kind;
use crate::plan::Plan;
use crate::query::{Query, View};
use crate::sequence::Code;
use crate::sequence::mask::encode_masked;
use crate::sequence::translate::Reading;

/// The hot spots of a table grow with its area, so a longer match gets the stage scores of its start.
const LONGEST_SPAN: usize = 100_000;

/// One reading of the query against one of the subject, and the part of it that a match spans.
pub(crate) struct ReadingPair<'a> {
    pub view: &'a View,
    pub reading: Reading,
    pub subject: Vec<Code>,
    span: Rectangle,
}

/// The tables of a match between a view and the `text` of a region: three where frames can shift.
pub(crate) fn reading_pairs<'a>(
    query: &'a Query,
    view: usize,
    reading: Reading,
    text: &[u8],
    span: &Rectangle,
) -> Vec<ReadingPair<'a>> {
    let plan = &query.plan;
    let views = &query.views[view..];
    let codes = |text: &[u8]| encode_masked(text, plan.kind.compared());
    let codons = |bases: &Range<usize>, frame: usize| {
        let start = bases.start.saturating_sub(frame).div_ceil(3);
        start..(bases.end.saturating_sub(frame) / 3).max(start)
    };
    let of_query_frame = |frame: usize| {
        let span = Rectangle { query: codons(&span.query, frame), ..span.clone() };
        ReadingPair { view: &views[frame], reading, subject: codes(text), span }
    };
    let of_subject_frame = |frame: usize| {
        let forward = Reading::frames(false)[frame];
        ReadingPair {
            view: &views[0],
            reading: Reading { frame: forward.frame, ..reading },
            subject: codes(&forward.of(text, &plan.genetic_code)),
            span: Rectangle { subject: codons(&span.subject, frame), ..span.clone() },
        }
    };
    match plan.kind {
        Kind::TranslatedQuery => (0..3).map(of_query_frame).collect(),
        Kind::TranslatedLibrary => (0..3).map(of_subject_frame).collect(),
        _ => {
            vec![ReadingPair { view: &views[0], reading, subject: codes(text), span: span.clone() }]
        }
    }
}

impl ReadingPair<'_> {
    /// The stages of the match, which has `score`. For a protein subject they are those of the whole
    /// table, as in fasta36, unless these are about another match.
    pub fn stages(&self, plan: &Plan, score: i32) -> Stages {
        let Self { view, subject, span, .. } = self;
        let is_about_match = |stages: &Stages| {
            let is_inside =
                |&run: &usize| stages.runs[run].segment.meets(&span.query, &span.subject);
            let best = (!stages.runs.is_empty()).then_some(0);
            stages.scores.opt <= score && best.iter().chain(&stages.chain.runs).all(is_inside)
        };
        let of_whole = (!plan.is_windowed && view.codes.len() <= LONGEST_SPAN)
            .then(|| Stages::of(view.profile(), view.words(), subject, plan.rules));
        of_whole.filter(is_about_match).unwrap_or_else(|| {
            let [rows, columns] = [&span.query, &span.subject]
                .map(|range| range.start..range.end.min(range.start + LONGEST_SPAN));
            Stages::within(
                view.profile(),
                &view.codes,
                view.word_code(),
                subject,
                plan.rules,
                [rows, columns],
            )
        })
    }
}
