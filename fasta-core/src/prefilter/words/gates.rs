//! The gates that a word hit must pass, for one query.

use std::borrow::Cow;

use crate::align::Aligner;
use crate::prefilter::candidate::Seed;
use crate::prefilter::composition::{extra_identities, gate_matrix, word_strides};
use crate::prefilter::thresholds::{AROUND_A_SEED, Thresholds, WordRules};
use crate::query::Query;
use crate::scoring::{Matrix, Profile};
use crate::sequence::Code;

/// The middle of a seed's stretch of 32 rows. Seeds that share it and a diagonal pass or fail together.
pub(super) fn middle_row(seed: Seed) -> usize {
    seed.row / 32 * 32 + 16
}

pub(super) struct Gates<'a> {
    pub query: &'a Query,
    pub matrix: Cow<'a, Matrix>,
    /// Identities that it needs in 64 pairs beyond those of the rules, and half as many in 32.
    pub extra_identities: u8,
    pub word_strides: [u8; 17],
    pub thresholds: Thresholds,
}

impl<'a> Gates<'a> {
    pub fn new(query: &'a Query, rules: &WordRules) -> Self {
        let thresholds = Thresholds::new(query, rules.next);
        Self {
            query,
            matrix: gate_matrix(query),
            extra_identities: extra_identities(query),
            // Words that are far apart already can spare none.
            word_strides: if rules.stride == 1 {
                word_strides(query, rules.shapes[0].count_ones())
            } else {
                [1; 17]
            },
            thresholds,
        }
    }

    /// The best score within [`AROUND_A_SEED`] of a seed of this view, or `enough` if it is higher.
    pub fn around(&self, view: usize, window: &[Code], seed: Seed, enough: i32) -> i32 {
        if i32::from(seed.score) >= enough {
            return enough;
        }
        let near =
            |at: usize, len: usize| at.saturating_sub(AROUND_A_SEED)..len.min(at + AROUND_A_SEED);
        let row = middle_row(seed);
        let (codes, plan) = (&self.query.views[view].codes, &self.query.plan);
        let profile = Profile::new(&self.matrix, &codes[near(row, codes.len())]);
        let columns = near(row.saturating_add_signed(seed.diagonal), window.len());
        let peak = Aligner::new(profile, plan.gaps, plan.backend).bound(&window[columns], 1);
        peak.score().unwrap_or(0).min(enough)
    }
}
