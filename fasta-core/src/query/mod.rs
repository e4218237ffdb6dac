//! A query, prepared for every stage.

mod blast;
mod chance;
mod floors;
mod ladder;
mod profiles;
mod seeding;
mod setup;
mod view;

pub(crate) use floors::{Floors, band_gaps};
pub(crate) use ladder::{Ladder, rounded_length};
pub(crate) use profiles::{profile_of_hits, profile_of_rows};
pub(crate) use seeding::Seeding;
pub(crate) use setup::{Setup, Setups};
pub(crate) use view::{Form, Probe, View};

use std::sync::Arc;

use crate::align::Mode;
use crate::error::{Error, Result};
use crate::options::{Kind, Method, Options};
use crate::results::Parameters;
use crate::scoring::Scoring;
use crate::scoring::pssm::Pssm;
use crate::sequence::mask::mask_low_complexity;
use crate::sequence::{Alphabet, Record};
use crate::stats::shuffles::Shuffles;
use blast::Blast;
use setup::Model;
use view::Maker;

/// Queries shorter than this have too few words to rely on, and are searched at ktup 1. So are
/// profiles, whose relatives share few words with them.
const SHORT: usize = 40;

pub(crate) struct Query {
    pub record: Record,
    pub setup: Arc<Setup>,
    pub ktup: usize,
    pub is_gated: bool,
    pub is_in_small_library: bool,
    /// Whether pairs with a seed are told from those without. Only reports with stage scores show that.
    pub counts_seeds: bool,
    /// Chance scores that follow no extreme-value law, for each view whose chance scores differ.
    pub decoys: Vec<Shuffles>,
    pub views: Vec<View>,
    pub floors: [Ladder; 2],
    /// What it is scored with, if not the matrix.
    pub pssm: Option<Pssm>,
    /// The share of its positions that the profile scores otherwise than the matrix does.
    pub learnt: f64,
}

impl Query {
    pub fn new(
        mut record: Record,
        pssm: Option<Pssm>,
        setup: Arc<Setup>,
        options: &Options,
        is_small_library: bool,
        note: &dyn Fn(&str),
    ) -> Result<Self> {
        let alphabet = setup.kind.compared();
        if setup.gaps.cost(record.text.len() + 64) >= 1 << 28 {
            return Err(Error::usage(format_args!(
                "the gap cost is too high for {} residues",
                record.text.len()
            )));
        }
        let is_all_lower = !record.text.iter().any(u8::is_ascii_uppercase);
        if options.mask_lower_case && is_all_lower {
            note(&format!(
                "query {} is all in lower case, so -S does not mask it",
                record.label.id()
            ));
        }
        if is_all_lower || !options.mask_lower_case {
            record.text.make_ascii_uppercase();
        }
        let mut texts: Vec<_> = setup.readings[0]
            .iter()
            .map(|reading| reading.of(&record.text, &setup.genetic_code))
            .collect();
        if options.mask_low_complexity {
            texts.iter_mut().for_each(|text| mask_low_complexity(text, alphabet));
        }
        let ktup = ktup(options, alphabet, if pssm.is_some() { 0 } else { texts[0].len() })?;
        let maker = Maker { setup: &setup, record: &record, pssm: pssm.as_ref(), ktup };
        let views = maker.views(texts, options.mask_low_complexity || options.mask_lower_case);
        let learnt = pssm.as_ref().map_or(0.0, |_| views[0].share_unlike(&setup));
        // Wobble pairs favour some bases, and so one strand of the query over the other.
        let unlike_views = if options.wobble { views.len() } else { 1 };
        let decoys = (0..unlike_views)
            .filter(|_| matches!(setup.statistics, Model::Shuffles(_)))
            .map(|_| Shuffles::new(setup.mode, alphabet, setup.lambda()))
            .collect();
        let is_gated = !options.scores_all()
            && (!is_small_library || setup.classic.is_some())
            && setup.local_statistics().is_some();
        Ok(Self {
            record,
            ktup,
            is_gated,
            is_in_small_library: is_small_library,
            counts_seeds: options.stage_scores,
            decoys,
            views,
            setup,
            floors: Default::default(),
            pssm,
            learnt,
        })
    }

    /// The residues that are compared: a third of the bases, if it is translated.
    pub fn len(&self) -> usize {
        self.views[0].text.len().max(1)
    }

    /// Whether every diagonal is scored, with no seeds.
    pub fn is_dense(&self) -> bool {
        self.ktup == 1
    }

    /// Whether a subject of `n` residues passes ggsearch36's or glsearch36's filter, if that is on.
    pub fn takes_length(&self, n: usize, options: &Options) -> bool {
        let is_too_long = self.setup.mode == Mode::Global && 3 * n > 4 * self.len();
        !options.habits.similar_lengths || (4 * n >= 3 * self.len() && !is_too_long)
    }

    pub fn parameters(&self, options: &Options) -> Parameters {
        let Setup { matrix, gaps, cutoffs, kind, codons, .. } = &*self.setup;
        let place = if options.frameshifts_within_codons { "within" } else { "between" };
        let remarks = [
            (*kind != Kind::Protein, kind.describe().into()),
            (*kind != Kind::Protein, format!("strands: {:?}", options.strands).to_lowercase()),
            (kind.translates().contains(&true), format!("genetic code {}", options.genetic_code)),
            (kind.has_frameshifts(), format!("shift: {} {place} codons", -codons.shift)),
            (options.scoring == Scoring::Auto, "matrix chosen by the query's length".into()),
            (self.pssm.is_some(), "scored by a profile".into()),
            (options.ungapped, "no gaps".into()),
            (
                self.setup.blast.is_some(),
                self.setup.blast.as_ref().map(Blast::describe).unwrap_or_default(),
            ),
            (
                self.setup.classic.is_some(),
                self.setup.classic.map(|classic| classic.describe(self.ktup)).unwrap_or_default(),
            ),
            (options.mask_low_complexity, "low complexity masked".into()),
            (options.mask_lower_case, "lower case masked".into()),
            (!options.bias_correction, "no correction for composition".into()),
        ];
        Parameters {
            kind: *kind,
            ktup: options.method.is_heuristic().then_some(self.ktup),
            is_gated: self.is_gated,
            cutoffs: *cutoffs,
            is_separate: options.habits.separate.is_some(),
            is_windowed: self.setup.is_windowed,
            shifts_within_codons: options.frameshifts_within_codons,
            library_size: self.setup.library_size,
            remarks: remarks.into_iter().filter(|remark| remark.0).map(|remark| remark.1).collect(),
            ..Parameters::exact(options.method, matrix, *gaps, self.setup.describe_statistics())
        }
    }
}

fn ktup(options: &Options, alphabet: Alphabet, len: usize) -> Result<usize> {
    let (least, usual, most) = match (options.method, alphabet) {
        (Method::Blast, Alphabet::Dna) => (4, 11, 16),
        (Method::Blast, _) => (2, 3, 4),
        (_, Alphabet::Dna) => (1, 6, 16),
        _ => (1, 2, 3),
    };
    match options.ktup {
        None => Ok(if len < SHORT && least == 1 { 1 } else { usual }),
        Some(ktup) if (least..=most).contains(&ktup) => Ok(ktup),
        Some(ktup) => Err(Error::usage(format_args!(
            "ktup is {ktup}, but for {alphabet} it is {least} to {most}"
        ))),
    }
}
