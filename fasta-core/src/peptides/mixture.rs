//! Peptides that were sequenced together by Edman degradation (fastf). Each cycle's residues are
//! known, but not which peptide has which.
//!
//! The best placement of any choice of residues is found, its residues are used up, and so on with
//! the rest. Each step has its own P-value, and [`Steps`] makes one of them all.

use libm::log;

use super::chance::Cumulants;
use super::placement::{Joined, Placement};
use super::places::{NO_PLACE, Shortfalls, Subject, shortfall};
use super::steps::Steps;
use crate::scoring::{Matrix, Row};
use crate::sequence::{CODES, Code, Composition};
use crate::simd::Backend;
use crate::stats::ln_p;

/// There is a table for each subset of a cycle's residues, so their number is limited.
pub(super) const MOST_PEPTIDES: usize = 8;

/// Steps are compared at the score that chance gives at one position in about 10,000.
const LN_TYPICAL_TAIL: f64 = -9.0;

struct Cycle {
    /// Each with its scores.
    residues: Vec<(Code, Row)>,
    /// By the residues that are left, a bit for each: the best of their scores, and its chances.
    subsets: Vec<(Shortfalls, Cumulants)>,
}

pub(crate) struct Mixture {
    cycles: Vec<Cycle>,
    peptides: usize,
    steps: Steps,
}

impl Cycle {
    fn new(
        residues: impl Iterator<Item = Code>,
        matrix: &Matrix,
        background: &Composition,
    ) -> Self {
        let residues: Vec<_> =
            residues.map(|code| (code, matrix.rows[usize::from(code)])).collect();
        let subset = |left: usize| {
            let rows = || residues.iter().enumerate().filter(move |(bit, _)| left >> bit & 1 == 1);
            let best: Row = std::array::from_fn(|code| {
                rows().map(|(_, (_, row))| row[code]).max().unwrap_or(0)
            });
            let shortfalls = Shortfalls::new(&best);
            (shortfalls, Cumulants::new(&best, shortfalls.highest, background))
        };
        Self { subsets: (0..1 << residues.len()).map(subset).collect(), residues }
    }
}

/// How much more evidence a score is at `step` than at the step before, if each step used up the
/// residues that were written first.
fn lead(cycles: &[Cycle], step: usize) -> f64 {
    let after = |used: usize| {
        let (mut highest, mut cumulants) = (0, Cumulants::default());
        for cycle in cycles {
            let left = (cycle.subsets.len() - 1) >> used << used;
            if left != 0 {
                highest += cycle.subsets[left].0.highest;
                cumulants.add(&cycle.subsets[left].1);
            }
        }
        (highest, cumulants)
    };
    let [(earlier_highest, earlier), (highest, later)] = [step - 1, step].map(after);
    let is_typical = |&shortfall: &u8| later.ln_tail(shortfall) >= LN_TYPICAL_TAIL;
    let shortfall = (0..NO_PLACE).find(is_typical).unwrap_or(NO_PLACE);
    let same_score = (i32::from(shortfall) + earlier_highest - highest).clamp(0, NO_PLACE.into());
    (earlier.ln_tail(same_score as u8) - later.ln_tail(shortfall)).max(0.0)
}

impl Mixture {
    /// A peptide that is shorter than the others adds nothing to the later cycles.
    pub(super) fn new(peptides: &[&[Code]], matrix: &Matrix, background: &Composition) -> Self {
        let len = peptides.iter().map(|peptide| peptide.len()).max().unwrap_or(0);
        let cycle = |position| {
            Cycle::new(
                peptides.iter().filter_map(|peptide| peptide.get(position).copied()),
                matrix,
                background,
            )
        };
        let cycles: Vec<_> = (0..len).map(cycle).collect();
        let leads: Vec<_> = (1..peptides.len()).map(|step| lead(&cycles, step)).collect();
        Self { cycles, peptides: peptides.len(), steps: Steps::new(&leads) }
    }

    pub(super) fn join(&self, subject: &mut Subject, backend: Backend) -> Option<Joined> {
        let mut left: Vec<_> = self.cycles.iter().map(|cycle| cycle.subsets.len() - 1).collect();
        let mut peptide = Vec::with_capacity(left.len());
        let mut placements: Vec<Placement> = Vec::new();
        let mut evidence = 0.0;
        for _ in 0..self.peptides {
            let mut cumulants = Cumulants::default();
            peptide.clear();
            for (cycle, &left) in self.cycles.iter().zip(&left).take_while(|(_, left)| **left != 0)
            {
                peptide.push(cycle.subsets[left].0);
                cumulants.add(&cycle.subsets[left].1);
            }
            let Some(shortfalls) = subject.place(&peptide, NO_PLACE - 1, backend) else { break };
            let mut free_places = shortfalls.len();
            for Placement { start, residues, .. } in &placements {
                let overlapping = (start + 1).saturating_sub(peptide.len())
                    ..shortfalls.len().min(start + residues.len());
                free_places = free_places.saturating_sub(overlapping.len()).max(1);
                shortfalls.get_mut(overlapping).unwrap_or_default().fill(i8::MAX);
            }
            let least = shortfalls.iter().fold(i8::MAX, |a, &b| a.min(b));
            let score = peptide.iter().map(|residue| residue.highest).sum::<i32>()
                - i32::from(shortfall(least));
            let start = memchr::memchr(least as u8, bytemuck::cast_slice(shortfalls));
            let Some(start) = start.filter(|_| shortfall(least) < NO_PLACE) else { break };
            evidence -= ln_p(log(free_places as f64) + cumulants.ln_tail(shortfall(least)));
            let residues = self.use_up(&mut left, &subject.codes()[start..][..peptide.len()]);
            placements.push(Placement { start, residues, score });
        }
        // A poor step counts towards the P-value, as it does for chance, but is no match to show.
        placements.retain(|placement| placement.score > 0);
        placements.sort_by_key(|placement| placement.start);
        (!placements.is_empty()).then(|| Joined { placements, ln_p: self.steps.ln_tail(evidence) })
    }

    /// Takes from each cycle the residue that suits the subject's best.
    fn use_up(&self, left: &mut [usize], subject: &[Code]) -> Vec<Code> {
        let take = |((cycle, left), &code): ((&Cycle, &mut usize), &Code)| {
            let choices =
                cycle.residues.iter().enumerate().filter(|(bit, _)| *left >> bit & 1 == 1);
            let (bit, (residue, _)) = choices
                .max_by_key(|(_, (_, row))| row[usize::from(code) % CODES])
                .expect("one is left");
            *left &= !(1 << bit);
            *residue
        };
        self.cycles.iter().zip(left).zip(subject).map(take).collect()
    }
}
