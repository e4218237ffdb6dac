//! The settings of BLAST's method, with their defaults filled in.

use super::setup::Model;
use crate::options::{Kind, Options};
use crate::prefilter::neighbours::Rule;

pub(crate) struct Blast {
    pub rule: Rule,
    pub x_drop: i32,
}

impl Blast {
    pub fn describe(&self) -> String {
        let words = self
            .rule
            .threshold
            .map_or("exact words".into(), |threshold| format!("words that score {threshold}"));
        let hits =
            self.rule.window.map_or("one hit".into(), |window| format!("two hits within {window}"));
        format!("{words}, {hits}, X-drop {}", self.x_drop)
    }

    /// The usual ones are for BLOSUM62's scale, and grow with a matrix's.
    pub fn new(options: &Options, kind: Kind, statistics: &Model) -> Self {
        let is_dna = kind == Kind::Dna;
        let scale = if let Model::Local(statistics) = statistics {
            0.32 / statistics.ungapped.lambda
        } else {
            1.0
        };
        let scale = if (0.85..1.15).contains(&scale) { 1.0 } else { scale.clamp(0.5, 3.0) };
        let usual = (scale * (2.0 + 3.0 * options.ktup.unwrap_or(3) as f64)).round() as i32;
        let window = Some(options.hit_window.unwrap_or(40)).filter(|&window| window > 0 && !is_dna);
        let threshold = (!is_dna).then_some(options.word_threshold.unwrap_or(usual));
        Self {
            rule: Rule { threshold, window },
            x_drop: options.x_drop.unwrap_or((scale * if is_dna { 44.0 } else { 16.0 }) as i32),
        }
    }
}
