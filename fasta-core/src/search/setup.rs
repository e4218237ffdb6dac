//! Options with their defaults filled in for one kind of query.

use std::sync::Arc;

use super::Options;
use super::cutoffs::Cutoffs;
use crate::align::Mode;
use crate::error::{Error, Result};
use crate::scoring::{Gaps, Matrix, Scoring};
use crate::sequence::Alphabet;
use crate::simd::Backend;
use crate::stats::Statistics;
use crate::stats::bias::Ungapped;

/// Keeps the cost of the longest possible gap within 32-bit cells.
const MAX_GLOBAL_EXTEND: i32 = 127;

/// Shared by all queries that are scored alike.
pub(super) struct Setup {
    pub matrix: Matrix,
    pub gaps: Gaps,
    pub mode: Mode,
    pub statistics: Model,
    pub cutoffs: Cutoffs,
    pub library_size: Option<u64>,
    bias_correction: bool,
    pub backend: Backend,
}

/// The setups that a search has needed so far.
#[derive(Default)]
pub(super) struct Setups(Vec<(&'static str, Arc<Setup>)>);

impl Setups {
    pub fn get(
        &mut self,
        options: &Options,
        query_len: usize,
        note: &dyn Fn(&str),
    ) -> Result<Arc<Setup>> {
        let key = options.scoring.name_for(query_len);
        if let Some((_, setup)) = self.0.iter().find(|known| known.0 == key) {
            return Ok(setup.clone());
        }
        let setup = Arc::new(Setup::new(options, query_len)?);
        if !setup.has_evalues() {
            note(&setup.describe_statistics());
        }
        self.0.push((key, setup.clone()));
        Ok(setup)
    }
}

impl Setup {
    fn new(options: &Options, query_len: usize) -> Result<Self> {
        let backend = Backend::new(options.simd)?;
        let matrix = options.scoring.matrix(Alphabet::Protein, query_len)?;
        let mode = options.method.mode();
        let mut gaps = matrix.gaps;
        if (mode == Mode::Glocal || options.extras.separate.is_some())
            && options.scoring == Scoring::Default
        {
            gaps.open = 12;
        }
        let gaps = gaps.overridden(options.gap_open, options.gap_extend)?;
        if mode != Mode::Local && gaps.extend > MAX_GLOBAL_EXTEND {
            return Err(Error::usage(format_args!(
                "-g is at most {MAX_GLOBAL_EXTEND} in a global search"
            )));
        }
        let statistics = match mode {
            _ if options.extras.no_statistics => Model::None("they were turned off"),
            Mode::Local => Statistics::new(&matrix, gaps, backend)
                .map_or_else(|unfit| Model::None(unfit.reason()), |s| Model::Local(Box::new(s))),
            _ => Model::Global(Ungapped::ordinary(&matrix).ok().map(Box::new)),
        };
        let cutoffs = Cutoffs::new(options, 10.0, !matches!(statistics, Model::None(_)));
        Ok(Self {
            matrix,
            gaps,
            mode,
            statistics,
            cutoffs,
            library_size: options.library_size.map(|size| size.max(1)),
            bias_correction: options.bias_correction,
            backend,
        })
    }

    pub fn local_statistics(&self) -> Option<&Statistics> {
        if let Model::Local(statistics) = &self.statistics { Some(statistics) } else { None }
    }

    /// What the correction for composition needs, unless it is off.
    pub fn ungapped(&self) -> Option<&Ungapped> {
        match &self.statistics {
            _ if !self.bias_correction => None,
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
