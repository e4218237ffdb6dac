//! Separate peptides, in any order (fasts) or in the order given (fastm).
//!
//! A placement counts if chance gives one as good less than `rate` times in the subject, and its
//! evidence is ln of how much less. By chance each peptide then counts with about that rate, and its
//! evidence is exponential. So the P-value of a sum of evidence follows from the number of peptides,
//! as in the truncated product method (Zaykin and others 2002).

use std::cmp::Reverse;

use libm::{log, log1p};

use super::chance::{Cumulants, ln_gamma_tail, ln_sum};
use super::placement::{Joined, Placement};
use super::places::{NO_PLACE, Shortfalls, Subject, shortfall};
use crate::scoring::Matrix;
use crate::sequence::{Code, Composition};
use crate::simd::Backend;

/// The rate of chance placements that a peptide may have, and that all of a large set may have together.
/// A lower one loses the sources of short or much changed peptides, each of which tells little alone.
const RATE_OF_A_PEPTIDE: f64 = 0.3;
const RATE_OF_A_SET: f64 = 2.4;

/// Beside a better one, a placement is shown only if it is this many times rarer than that. In an
/// ordered set only those count, since the choice among weaker ones would make P-values too low.
const RARER_TO_SHOW: f64 = 6.0;

/// A peptide keeps only its best few placements, which bounds the work in a repeat.
const MOST_PLACEMENTS: usize = 16;

/// Positions of the subject that are looked through at once for placements.
const RUN: usize = 32;

struct Peptide {
    residues: Vec<Code>,
    shortfalls: Vec<Shortfalls>,
    highest: i32,
    /// By shortfall, ln of the chance that a position has no more. It never falls.
    ln_tails: Vec<f64>,
}

pub(crate) struct Linked {
    peptides: Vec<Peptide>,
    is_ordered: bool,
    rate: f64,
    /// ln of the chance that just one peptide counts. Less the evidence, it is a lower bound on ln P.
    ln_chance_of_one: f64,
}

/// A placement that counts.
#[derive(Clone, Copy)]
struct Found {
    peptide: usize,
    start: usize,
    end: usize,
    score: i32,
    evidence: f64,
}

impl Peptide {
    fn new(residues: &[Code], matrix: &Matrix, background: &Composition) -> Self {
        let rows = residues.iter().map(|&code| &matrix.rows[usize::from(code)]);
        let shortfalls: Vec<_> = rows.clone().map(Shortfalls::new).collect();
        let mut cumulants = Cumulants::default();
        rows.zip(&shortfalls).for_each(|(row, residue)| {
            cumulants.add(&Cumulants::new(row, residue.highest, background))
        });
        let mut highest_so_far = f64::NEG_INFINITY;
        let ln_tail = |shortfall| {
            highest_so_far = highest_so_far.max(cumulants.ln_tail(shortfall));
            highest_so_far
        };
        Self {
            residues: residues.to_vec(),
            highest: shortfalls.iter().map(|residue| residue.highest).sum(),
            shortfalls,
            ln_tails: (0..NO_PLACE).map(ln_tail).collect(),
        }
    }
}

impl Linked {
    pub(super) fn new(
        peptides: &[&[Code]],
        is_ordered: bool,
        matrix: &Matrix,
        background: &Composition,
    ) -> Self {
        let count = peptides.len() as f64;
        let rate = RATE_OF_A_PEPTIDE.min(RATE_OF_A_SET / count)
            / if is_ordered { RARER_TO_SHOW } else { 1.0 };
        Self {
            peptides: peptides
                .iter()
                .map(|residues| Peptide::new(residues, matrix, background))
                .collect(),
            is_ordered,
            rate,
            ln_chance_of_one: log(count * rate) + (count - 1.0) * log1p(-rate),
        }
    }

    pub(super) fn join(
        &self,
        subject: &mut Subject,
        limit: f64,
        backend: Backend,
    ) -> Option<Joined> {
        let found = self.placements(subject, backend);
        let mut chosen =
            if self.is_ordered { best_in_order(found) } else { best_in_any_order(found) };
        let evidence = chosen.iter().map(|found| found.evidence).sum();
        if self.ln_chance_of_one - evidence > limit {
            return None;
        }
        let best = chosen.iter().map(|found| found.evidence).fold(0.0, f64::max);
        chosen.retain(|found| self.is_ordered || found.evidence >= best.min(log(RARER_TO_SHOW)));
        chosen.sort_by_key(|found| found.start);
        let placement = |found: &Found| Placement {
            start: found.start,
            residues: self.peptides[found.peptide].residues.clone(),
            score: found.score,
        };
        (!chosen.is_empty()).then(|| Joined {
            placements: chosen.iter().map(placement).collect(),
            ln_p: self.ln_p(evidence),
        })
    }

    fn placements(&self, subject: &mut Subject, backend: Backend) -> Vec<Found> {
        let ln_allowed = log(self.rate / subject.codes().len().max(1) as f64);
        let mut all = Vec::new();
        for (number, peptide) in self.peptides.iter().enumerate() {
            let counted = peptide.ln_tails.partition_point(|&ln_tail| ln_tail < ln_allowed);
            let Some(most) = counted.checked_sub(1) else { continue };
            let Some(shortfalls) = subject.place(&peptide.shortfalls, most as u8, backend) else {
                continue;
            };
            let counts = |&stored: &i8| shortfall(stored) <= most as u8;
            let mut places = Vec::new();
            for (start, run) in (0..).step_by(RUN).zip(shortfalls.chunks(RUN)) {
                // No early exit, so that the test is vectorised.
                if run.iter().fold(false, |any, stored| any | counts(stored)) {
                    let counted = (start..).zip(run).filter(|(_, stored)| counts(stored));
                    places
                        .extend(counted.map(|(at, &stored)| (at, usize::from(shortfall(stored)))));
                }
            }
            places.sort_by_key(|&(_, shortfall)| shortfall);
            all.extend(places.into_iter().take(MOST_PLACEMENTS).map(|(start, shortfall)| Found {
                peptide: number,
                start,
                end: start + peptide.residues.len(),
                score: peptide.highest - shortfall as i32,
                evidence: ln_allowed - peptide.ln_tails[shortfall],
            }));
        }
        all
    }

    /// A sum over the numbers of peptides that could have given so much evidence.
    fn ln_p(&self, evidence: f64) -> f64 {
        let all = self.peptides.len();
        let mut ln_ways = 0.0;
        let terms = (1..=all).map(|count| {
            // Of the orders in which this many can lie, one is the given one.
            let orders = if self.is_ordered { count } else { 1 };
            ln_ways += log((all + 1 - count) as f64 * self.rate / (count * orders) as f64);
            ln_ways + (all - count) as f64 * log1p(-self.rate) + ln_gamma_tail(count, evidence)
        });
        terms.take(64).reduce(ln_sum).unwrap_or(0.0).min(0.0)
    }
}

/// Takes the best placement that is left, until none is of a new peptide in a free stretch.
fn best_in_any_order(mut found: Vec<Found>) -> Vec<Found> {
    found.sort_by(|a, b| b.evidence.total_cmp(&a.evidence));
    let mut chosen: Vec<Found> = Vec::new();
    for next in found {
        if chosen.iter().all(|one| {
            one.peptide != next.peptide && (one.end <= next.start || next.end <= one.start)
        }) {
            chosen.push(next);
        }
    }
    chosen
}

/// The chain with the most evidence in which the peptides keep their order. Of equal ones, it takes
/// the nearest placement before each.
fn best_in_order(mut found: Vec<Found>) -> Vec<Found> {
    found.sort_by_key(|one| (one.start, Reverse(one.peptide)));
    // The evidence of the best chain that ends at each placement, and the placement before in it.
    let mut best: Vec<(f64, Option<usize>)> = Vec::with_capacity(found.len());
    for next in &found {
        let earlier = (0..best.len())
            .filter(|&index| found[index].peptide < next.peptide && found[index].end <= next.start);
        let before = earlier.max_by(|&a, &b| best[a].0.total_cmp(&best[b].0));
        best.push((next.evidence + before.map_or(0.0, |index| best[index].0), before));
    }
    let last = (0..best.len()).rev().max_by(|&a, &b| best[a].0.total_cmp(&best[b].0));
    std::iter::successors(last, |&index| best[index].1).map(|index| found[index]).collect()
}
