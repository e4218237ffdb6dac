//! Gap costs of any shape, for pairwise alignment.

use std::path::Path;

use super::Gaps;
use crate::error::{Error, Result};

/// How a gap's cost grows with its length `k`.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum GapShape {
    /// `open + k * extend`.
    #[default]
    Affine,
    /// `open + extend * (1 + log2 k)`, rounded to the nearest whole number.
    Logarithmic,
    /// The cost of length 1, 2 and so on. Longer gaps go on at the slope of the last two, or level.
    Table(Vec<i32>),
}

impl GapShape {
    /// Reads a table: a line for each length from 1, with the cost or with the length and the cost.
    pub fn from_file(path: &Path) -> Result<Self> {
        let text = crate::text::read_small_file(path)?.replace([',', ';'], " ");
        let mut costs = Vec::new();
        for (line, words) in crate::text::data_lines(&text) {
            let fail = |cause: String| {
                let help =
                    "each line has a length and its cost, as whole numbers, from length 1 up";
                Error::input(path.display(), cause).at_line(line).help(help)
            };
            let numbers: Option<Vec<i32>> = words.iter().map(|word| word.parse().ok()).collect();
            let is_heading =
                costs.is_empty() && !words.iter().any(|word| word.parse::<f64>().is_ok());
            let cost = match numbers.as_deref() {
                None if is_heading => continue,
                Some(&[cost]) => cost,
                Some(&[length, cost]) if length as usize == costs.len() + 1 => cost,
                Some(&[length, _]) => {
                    return Err(fail(format!("expected length {}, not {length}", costs.len() + 1)));
                }
                _ => {
                    return Err(fail(format!(
                        "\"{}\" is not a length and a cost",
                        words.join(" ")
                    )));
                }
            };
            if cost.saturating_abs() > Gaps::MAX {
                return Err(fail(format!("the cost is above the limit of {}", Gaps::MAX)));
            }
            costs.push(cost.abs());
        }
        if costs.is_empty() {
            return Err(Error::input(path.display(), "the table of gap costs is empty"));
        }
        Ok(Self::Table(costs))
    }

    /// The cost of a gap of `len` residues, at least one.
    pub(crate) fn cost(&self, gaps: Gaps, len: usize) -> i64 {
        match self {
            Self::Affine => gaps.cost(len),
            Self::Logarithmic => {
                gaps.cost(1) + (f64::from(gaps.extend) * libm::log2(len as f64)).round() as i64
            }
            Self::Table(costs) if len <= costs.len() => costs[len - 1].into(),
            Self::Table(costs) => {
                let last = costs[costs.len() - 1];
                let slope = (last - costs[costs.len().saturating_sub(2)]).max(0);
                i64::from(last) + i64::from(slope) * (len - costs.len()) as i64
            }
        }
    }

    pub(crate) fn describe(&self, gaps: Gaps) -> String {
        match self {
            Self::Affine => format!("{} + {} k", gaps.open, gaps.extend),
            Self::Logarithmic => format!("{} + {} (1 + log2 k), rounded", gaps.open, gaps.extend),
            Self::Table(costs) => format!("what the table of {} lengths gives", costs.len()),
        }
    }
}
