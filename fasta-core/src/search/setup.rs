//! Options with their defaults filled in for one kind of query.

use super::Options;
use crate::error::{Error, Result};
use crate::scoring::{Gaps, Matrix};
use crate::sequence::Alphabet;
use crate::simd::Backend;
use crate::stats::{Statistics, Unfit};

/// How many hits are shown when there are no E-values to cut the list.
const HITS_WITHOUT_STATISTICS: usize = 20;

/// Shared by all queries that are scored alike.
pub(super) struct Setup {
    pub matrix: Matrix,
    pub gaps: Gaps,
    pub statistics: std::result::Result<Statistics, Unfit>,
    pub max_evalue: f64,
    pub max_hits: usize,
    pub backend: Backend,
}

impl Setup {
    pub fn new(options: &Options, backend: Backend) -> Result<Self> {
        let matrix =
            options.matrix.clone().or_else(|| Matrix::builtin("BLOSUM50")).expect("it is built in");
        if matrix.alphabet != Alphabet::Protein {
            return Err(Error::usage(format_args!("{} is not a matrix for proteins", matrix.name)));
        }
        let gaps = matrix.gaps.overridden(options.gap_open, options.gap_extend)?;
        let statistics = Statistics::new(&matrix, gaps, backend);
        let unlimited = if statistics.is_ok() { usize::MAX } else { HITS_WITHOUT_STATISTICS };
        let (max_evalue, max_hits) =
            (options.max_evalue.unwrap_or(10.0), options.max_hits.unwrap_or(unlimited));
        Ok(Self { matrix, gaps, statistics, max_evalue, max_hits, backend })
    }

    /// Where the E-values come from, or why there are none.
    pub fn describe_statistics(&self) -> String {
        match &self.statistics {
            Ok(Statistics { tail, .. }) => format!(
                "Lambda= {:.4};  K={:.4}; corrected for lengths and composition",
                tail.lambda,
                libm::exp(tail.ln_k)
            ),
            Err(unfit) => format!("no E-values: {}", unfit.reason()),
        }
    }
}
