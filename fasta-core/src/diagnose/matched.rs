//! A reported alignment, taken back to its table and through the scalar stages and gates.

use std::ops::Range;

use super::axis::Axis;
use super::details::Details;
use super::dots::{Dots, with_words};
use super::focus::DotRule;
use crate::chunk::{Chunk, Region};
use crate::method::join::Chain;
use crate::method::{Stages, runs};
use crate::options::{Kind, Options};
use crate::plan::Heuristic;
use crate::prefilter::neighbours::{Rule, extend};
use crate::prefilter::{self, Audit};
use crate::query::Query;
use crate::results::{Alignment, Side};
use crate::scoring::Profile;
use crate::search::{Library, ReadingPair, Rectangle, cutter, reading_pairs, tile_around};
use crate::sequence::translate::Reading;
use crate::sequence::{Code, Label};

pub(super) struct Matched<'a> {
    query: &'a Query,
    alignment: &'a Alignment,
    /// Of the whole subject.
    chunk: Chunk,
    view: usize,
    /// What was aligned of the subject.
    region: Region,
    span: Rectangle,
}

/// One table, taken through the scalar stages of the search's method.
pub(super) struct Staged<'a> {
    table: ReadingPair<'a>,
    pub stages: Stages,
    /// For BLAST's method, each seed's row and diagonal.
    seeds: Option<Vec<(usize, isize)>>,
}

impl Staged<'_> {
    /// The method's own best score: `opt`, or that of the best high-scoring pair.
    pub fn estimate(&self) -> i32 {
        self.stages.runs.first().map_or(0, |run| run.segment.score).max(self.stages.scores.opt)
    }

    /// None for BLAST's method.
    pub fn scores(&self) -> Option<crate::method::StageScores> {
        self.seeds.is_none().then_some(self.stages.scores)
    }
}

/// The reading of a `stretch` that a side lies in, and its range there. With `in_frame` that is a
/// frame and a range of codons.
fn as_read(
    side: &Side,
    is_reverse: bool,
    stretch: &Range<usize>,
    in_frame: bool,
) -> (Reading, Range<usize>) {
    let range = match is_reverse {
        true => stretch.end - side.range.end..stretch.end - side.range.start,
        false => side.range.start - stretch.start..side.range.end - stretch.start,
    };
    let frame = in_frame.then_some((range.start % 3) as u8);
    (Reading { is_reverse, frame }, if in_frame { range.start / 3..range.end / 3 } else { range })
}

impl<'a> Matched<'a> {
    pub fn new(
        query: &'a Query,
        options: &Options,
        library: &Library,
        subject: &Label,
        alignment: &'a Alignment,
    ) -> Self {
        let kind = query.plan.kind;
        let (block, record) = library.blocks.find(subject.number);
        let chunk = cutter(options, &query.plan).of_subject(block, record);
        let tile = tile_around(query, alignment.subject.range.start, subject.len);
        let tile = tile.start..tile.end.max(alignment.subject.range.end);
        // DNA is reported with the subject turned, but aligned with the query turned.
        let [query_is_reverse, subject_is_reverse] = match kind {
            Kind::Dna => [alignment.is_reverse(), false],
            _ => [alignment.query.is_reverse, alignment.subject.is_reverse],
        };
        let in_frame = kind == Kind::TranslatedBoth;
        let (of_query, rows) =
            as_read(&alignment.query, query_is_reverse, &(0..query.record.text.len()), in_frame);
        let (of_subject, columns) =
            as_read(&alignment.subject, subject_is_reverse, &tile, in_frame);
        let view = query.views.iter().position(|view| {
            view.reading.is_reverse == of_query.is_reverse
                && (!in_frame || view.reading == of_query)
        });
        Self {
            query,
            alignment,
            view: view.unwrap_or(0),
            region: chunk.regions[0].over(tile).read(of_subject),
            chunk,
            span: Rectangle { query: rows, subject: columns },
        }
    }

    /// The stages of the match's best table.
    pub fn staged(&self) -> Staged<'a> {
        let plan = &self.query.plan;
        let text = self.chunk.text(&self.region, plan);
        let staged = |table: ReadingPair<'a>| match &plan.heuristic {
            Some(Heuristic::Blast(settings)) => {
                let seeds = with_words(table.view, plan, |words| {
                    Rule::new(settings).seeds(words, &table.subject)
                });
                let stages = high_scoring_pairs(
                    table.view.profile(),
                    &table.subject,
                    &seeds,
                    self.query.route.ktup,
                    settings.x_drop,
                );
                Staged { table, stages, seeds: Some(seeds) }
            }
            _ => Staged { stages: table.stages(plan, self.alignment.score), table, seeds: None },
        };
        let tables = reading_pairs(self.query, self.view, self.region.reading, &text, &self.span);
        tables.into_iter().map(staged).max_by_key(Staged::estimate).expect("a table")
    }

    /// What the gates make of the match's strand, in the regions that it meets.
    pub fn audit(&self) -> Option<Audit> {
        let plan = &self.query.plan;
        let aligned = self.alignment.subject.range();
        let mut regions = Vec::new();
        for region in &self.chunk.regions {
            if region.start <= aligned.end && aligned.start <= region.end {
                let readings = plan.readings[1].iter();
                let of_strand =
                    readings.filter(|reading| reading.is_reverse == self.region.reading.is_reverse);
                regions.extend(of_strand.map(|&reading| region.read(reading)));
            }
        }
        let views = if plan.kind == Kind::TranslatedQuery { 3 } else { 1 };
        prefilter::audit(self.query, self.view..self.view + views, &self.chunk, &regions)
    }

    pub fn details(
        &self,
        Staged { table, stages, seeds }: &Staged,
        dots: Option<DotRule>,
    ) -> Details {
        let plan = &self.query.plan;
        let axes = [
            Axis { reading: table.view.reading, region: 0..self.query.record.text.len() },
            Axis { reading: table.reading, region: self.region.start..self.region.end },
        ];
        let mut hot_spots = 0;
        with_words(table.view, plan, |words| {
            words.for_each_hot_spot(&table.subject, |_, _| hot_spots += 1)
        });
        Details {
            dots: dots.map(|rule| Dots::new(self.query, &self.chunk, &self.region, rule)),
            ..Details::new(stages, seeds.as_deref(), axes, hot_spots, plan.rules.join_penalty)
        }
    }
}

/// The only stage of BLAST's method: the ten best high-scoring pairs of `seeds`.
fn high_scoring_pairs(
    query: &Profile,
    subject: &[Code],
    seeds: &[(usize, isize)],
    ktup: usize,
    x_drop: i32,
) -> Stages {
    let mut runs: Vec<runs::Run> = Vec::new();
    // A seed inside the last pair on its diagonal would only find that again.
    let mut reached = ahash::AHashMap::new();
    for &(row, diagonal) in seeds {
        if reached.get(&diagonal).is_none_or(|&end| row >= end) {
            let (at, segment) =
                (row.wrapping_add_signed(diagonal), extend(query, subject, row, diagonal, x_drop));
            let score = (0..ktup).map(|k| query.score(row + k, subject[at + k])).sum();
            reached.insert(diagonal, segment.query + segment.len);
            runs.push(runs::Run {
                spots: runs::Segment { query: row, subject: at, len: ktup, score },
                segment,
            });
        }
    }
    runs.sort_by_key(|run| (-run.segment.score, run.segment.subject, run.segment.query));
    runs.dedup_by_key(|run| run.segment);
    runs.truncate(10);
    Stages { runs, chain: Chain::default(), band: None, scores: Default::default() }
}
