//! One query's results, and the original's names for what they are about.

use crate::options::{Kind, Method};
use crate::report::style::{OriginalStyle, Style};
use crate::results::{Parameters, QueryResult};
use crate::scoring::Scoring;

/// All that the lines for one query are made from.
#[derive(Clone, Copy)]
pub(super) struct Page<'a> {
    pub result: &'a QueryResult,
    pub style: &'a Style,
    pub original: &'a OriginalStyle,
}

impl<'a> Page<'a> {
    pub fn parameters(self) -> &'a Parameters {
        &self.result.parameters
    }

    /// The unit of every length. The original has `aa` even for DNA that it translates.
    pub fn unit(self) -> &'static str {
        self.parameters().kind.compared().unit()
    }

    /// The query's length, and for a set its number of pieces.
    pub fn query_size(self) -> String {
        let pieces = self.parameters().pieces.filter(|&count| count > 1);
        let pieces = pieces.map(|count| format!(" in {count} fragments")).unwrap_or_default();
        format!("{} {}{pieces}", self.result.query.len, self.unit())
    }

    /// Whether the program is one of those that have a ktup and stage scores.
    pub fn is_heuristic(self) -> bool {
        !matches!(self.parameters().method, Method::Sw | Method::Global | Method::Glocal)
    }

    /// Whether the program is one of those for sets of peptides.
    pub fn is_for_sets(self) -> bool {
        self.parameters().pieces.is_some()
    }

    /// The matrix's highest and lowest score, and the original's mark for `-S`.
    pub fn extremes(self) -> String {
        let (highest, lowest) = self.parameters().extremes;
        format!(
            "({highest}:{lowest}){}",
            if self.original.options.mask_lower_case { "xS" } else { "" }
        )
    }
}

/// The matrix's name as the original spells it.
pub(super) fn matrix_name(parameters: &Parameters, original: &OriginalStyle) -> String {
    let name = parameters.matrix.trim_end_matches(" (RNA)");
    match (name, name.strip_prefix("BLOSUM")) {
        _ if matches!(original.options.scoring, Scoring::Identity { .. })
            && parameters.kind == Kind::Dna =>
        {
            "DNA".into()
        }
        (_, Some(number)) => format!("BL{number}"),
        ("P120" | "P250", _) => name.replace('P', "PAM"),
        ("OPT5", _) => "OPTIMA5".into(),
        _ => name.into(),
    }
}
