//! Scoring systems that have no extreme-value statistics.

/// Why a scoring system follows no extreme-value law.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unfit {
    NoPositiveScore,
    PositiveExpectation,
    CheapGaps,
}

impl Unfit {
    pub fn reason(self) -> &'static str {
        match self {
            Self::NoPositiveScore => "no pair of residues scores above zero",
            Self::PositiveExpectation => {
                "the matrix's expected score is not negative, so chance scores grow with length"
            }
            Self::CheapGaps => "gaps are so cheap that chance scores grow with length",
        }
    }
}
