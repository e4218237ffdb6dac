//! Options with their defaults filled in for one kind of query.

use super::Options;
use crate::align::Mode;
use crate::error::{Error, Result};
use crate::scoring::{Gaps, Matrix, Scoring};
use crate::sequence::Alphabet;
use crate::simd::Backend;
use crate::stats::Statistics;
use crate::stats::bias::Ungapped;

/// How many hits are shown when there are no E-values to cut the list.
const HITS_WITHOUT_STATISTICS: usize = 20;

/// Keeps the cost of the longest possible gap within 32-bit cells.
const MAX_GLOBAL_EXTEND: i32 = 127;

/// Shared by all queries that are scored alike.
pub(super) struct Setup {
    pub matrix: Matrix,
    pub gaps: Gaps,
    pub mode: Mode,
    pub statistics: Model,
    pub max_evalue: f64,
    pub max_hits: usize,
    pub backend: Backend,
}

impl Setup {
    pub fn new(options: &Options, backend: Backend) -> Result<Self> {
        let matrix = options.scoring.matrix(Alphabet::Protein)?;
        let mode = options.method.mode();
        let mut gaps = matrix.gaps;
        if mode == Mode::Glocal && options.scoring == Scoring::Default {
            gaps.open = 12;
        }
        let gaps = gaps.overridden(options.gap_open, options.gap_extend)?;
        if mode != Mode::Local && gaps.extend > MAX_GLOBAL_EXTEND {
            return Err(Error::usage(format_args!(
                "-g is at most {MAX_GLOBAL_EXTEND} in a global search"
            )));
        }
        let statistics = match mode {
            Mode::Local => Statistics::new(&matrix, gaps, backend)
                .map_or_else(|unfit| Model::None(unfit.reason()), |s| Model::Local(Box::new(s))),
            _ => Model::Global(Ungapped::ordinary(&matrix).ok().map(Box::new)),
        };
        let unlimited =
            if let Model::None(_) = statistics { HITS_WITHOUT_STATISTICS } else { usize::MAX };
        let (max_evalue, max_hits) =
            (options.max_evalue.unwrap_or(10.0), options.max_hits.unwrap_or(unlimited));
        Ok(Self { matrix, gaps, mode, statistics, max_evalue, max_hits, backend })
    }

    pub fn local_statistics(&self) -> Option<&Statistics> {
        if let Model::Local(statistics) = &self.statistics { Some(statistics) } else { None }
    }

    /// What the correction for composition needs, unless it is off.
    pub fn ungapped(&self) -> Option<&Ungapped> {
        match &self.statistics {
            Model::Local(statistics) => Some(&statistics.ungapped),
            Model::Global(ungapped) => ungapped.as_deref(),
            Model::None(_) => None,
        }
    }

    pub fn has_evalues(&self) -> bool {
        !matches!(self.statistics, Model::None(_))
    }

    /// Where the E-values come from, or why there are none.
    pub fn describe_statistics(&self) -> String {
        match &self.statistics {
            Model::Local(statistics) => statistics.describe(),
            Model::Global(_) => "the query against seeded decoys of each length".into(),
            Model::None(reason) => format!("no E-values: {reason}"),
        }
    }
}

/// What chance scores are judged by.
pub(super) enum Model {
    Local(Box<Statistics>),
    /// Each query has its own.
    Global(Option<Box<Ungapped>>),
    /// Nothing, for this reason.
    None(&'static str),
}
