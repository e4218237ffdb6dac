//! A query with its plan and its views.

use std::sync::Arc;

use super::route::{Extent, Route, RouteInputs};
use super::sets::peptide_sets;
use super::view::{View, ViewMaker};
use crate::align::Mode;
use crate::error::{Error, Result};
use crate::library::Size;
use crate::peptides::PeptideSet;
use crate::plan::{Model, Plan};
use crate::scoring::pssm::Pssm;
use crate::sequence::Record;
use crate::sequence::mask::mask_low_complexity;
use crate::stats::Statistics;
use crate::stats::shuffles::Shuffles;

pub(crate) struct Query {
    pub record: Record,
    pub plan: Arc<Plan>,
    /// The query in each of the plan's readings: its strands or frames.
    pub views: Vec<View>,
    pub route: Route,
    pub is_in_small_library: bool,
    /// Chance scores that follow no extreme-value law, for each view whose chance scores differ.
    pub decoys: Vec<Shuffles>,
    /// If it is a set of peptides, that set in each view.
    pub sets: Vec<PeptideSet>,
    /// What it is scored with, if not the matrix.
    pub pssm: Option<Pssm>,
    /// The profile's, if it has local statistics and differs from the matrix.
    pub(super) own_statistics: Option<Statistics>,
}

impl Query {
    /// `small_library` is the size of the library, if it has few sequences.
    pub fn new(
        mut record: Record,
        pssm: Option<Pssm>,
        plan: Arc<Plan>,
        small_library: Option<Size>,
        note: &dyn Fn(&str),
    ) -> Result<Self> {
        let alphabet = plan.kind.compared();
        let is_all_lower = !record.text.iter().any(u8::is_ascii_uppercase);
        if plan.masks.lower_case && is_all_lower {
            note(&format!(
                "query {} is all in lower case, so `mask_lower_case` does not mask it",
                record.label.id()
            ));
        }
        if is_all_lower || !plan.masks.lower_case {
            record.text.make_ascii_uppercase();
        }
        let readings = plan.readings[0].iter();
        let mut texts: Vec<_> =
            readings.map(|reading| reading.of(&record.text, &plan.genetic_code)).collect();
        if plan.masks.low_complexity {
            texts.iter_mut().for_each(|text| mask_low_complexity(text, alphabet));
        }
        let (given_len, compared_len) = (record.text.len(), texts[0].len());
        let route = Route::new(
            &plan,
            RouteInputs { given_len, compared_len, has_profile: pssm.is_some(), small_library },
        );
        let views =
            ViewMaker { plan: &plan, record: &record, pssm: pssm.as_ref(), ktup: route.ktup }
                .views(texts);
        let own_statistics = plan
            .local_statistics()
            .filter(|_| pssm.is_some() && !views[0].has_scores_of(&plan.matrix))
            .map(|of_matrix| plan.calibration().statistics(&views[0].masked.aligner, of_matrix));
        // Wobble pairs favour some bases, and so one strand of the query over the other.
        let unlike_views = if plan.has_wobble { views.len() } else { 1 };
        let decoys = (0..unlike_views)
            .filter(|_| matches!(plan.statistics, Model::Shuffles(_)))
            .map(|_| Shuffles::new(plan.mode, alphabet, plan.lambda()))
            .collect();
        if route.extent != Extent::Chains && plan.gaps.cost(record.text.len() + 64) >= 1 << 28 {
            return Err(Error::usage(format_args!(
                "the gap cost is too high for {} residues",
                record.text.len()
            )));
        }
        Ok(Self {
            sets: peptide_sets(&record, &views, &plan)?,
            record,
            plan,
            views,
            route,
            is_in_small_library: small_library.is_some(),
            decoys,
            pssm,
            own_statistics,
        })
    }

    /// The residues that are compared: a third of the bases, if it is translated.
    pub fn len(&self) -> usize {
        self.views[0].text.len().max(1)
    }

    /// Whether a subject of `n` residues passes ggsearch36's or glsearch36's filter, if that is on.
    pub fn takes_length(&self, n: usize) -> bool {
        let is_too_long = self.plan.mode == Mode::Global && 3 * n > 4 * self.len();
        !self.plan.needs_similar_lengths || (4 * n >= 3 * self.len() && !is_too_long)
    }
}
