//! The gates of the spaced words for one pair, in scalar code.

use std::ops::Range;

use ahash::AHashMap;

use super::gates::Gates;
use super::scan::{AROUND, BEFORE, MIDDLE};
use super::shape::{Shape, WordPicker, classes, comparable};
use crate::prefilter::audit::Audit;
use crate::prefilter::candidate::Seed;
use crate::prefilter::seed_scores;
use crate::prefilter::thresholds::WordRules;
use crate::results::Gate;
use crate::scoring::Profile;
use crate::sequence::{Alphabet, Code};

/// Every seed of one view with one window: the scalar reference of the scan.
pub(super) fn seeds(gates: &Gates, view: usize, rules: &WordRules, window: &[Code]) -> Vec<Seed> {
    let view = &gates.query.views[view];
    let profile = Profile::new(&gates.matrix, &view.codes);
    let ([in_all, in_middle], extra) = (rules.least_identities, u32::from(gates.extra_identities));
    let classes = classes(rules.alphabet);
    let picker = WordPicker::new(rules.alphabet);
    let as_laid_out =
        |code| if rules.alphabet == Alphabet::Dna { Alphabet::Dna.canonical(code) } else { code };
    let is_identity = |row: usize, diagonal: isize| {
        let pair = view.codes.get(row).zip(window.get(row.wrapping_add_signed(diagonal)));
        pair.is_some_and(|(&own, &other)| {
            comparable(rules.alphabet, &classes, own) == as_laid_out(other)
        })
    };
    let mut seeds = Vec::new();
    for shape in rules.shapes.iter().map(|&pattern| Shape::new(pattern)) {
        let mut columns = AHashMap::<_, Vec<_>>::new();
        (0..window.len())
            .for_each(|j| columns.entry(shape.word(&classes, &window[..=j])).or_default().push(j));
        picker.for_each(&view.codes, shape, rules, gates.word_strides, |word, row| {
            for &column in columns.get(&word).into_iter().flatten() {
                let diagonal = column as isize - row as isize;
                let has_enough = |(pairs, least): (Range<usize>, u32)| {
                    let rows = (row + pairs.start).saturating_sub(BEFORE)..row + pairs.end - BEFORE;
                    rows.filter(|&i| is_identity(i, diagonal)).count() >= least as usize
                };
                if [(0..AROUND, in_all + extra), (MIDDLE, in_middle + extra / 2)]
                    .into_iter()
                    .any(has_enough)
                {
                    let score = seed_scores::score(&profile, window, row, diagonal);
                    seeds.push(Seed { diagonal, row, score });
                }
            }
        });
    }
    seeds
}

/// What the gates make of some views of a query with one window.
pub(super) fn audit(
    gates: &Gates,
    views: Range<usize>,
    rules: &WordRules,
    window: &[Code],
    effective_len: usize,
) -> Audit {
    let of_view =
        |view| seeds(gates, view, rules, window).into_iter().map(move |seed| (view, seed));
    let seeds: Vec<_> = views.flat_map(of_view).collect();
    let audit = Audit::of_seeds(Some(seeds.len()));
    let Some(best) = seeds.iter().map(|(_, seed)| seed.score).max() else { return audit };
    let thresholds = &gates.thresholds;
    let floor = thresholds.ungapped(effective_len);
    let audit = audit.with_ungapped(best.into(), floor, Gate::Passed);
    let good = seeds
        .iter()
        .filter(|(_, seed)| rules.alphabet == Alphabet::Dna && i32::from(seed.score) >= floor);
    let score = good.map(|&(view, seed)| gates.around(view, window, seed, 255)).max();
    score.map_or(audit, |score| audit.with_band(score, thresholds.banded(effective_len)))
}
