//! Options with their defaults filled in for one kind of query.

use std::sync::Arc;

use super::blast::Blast;
use crate::align::Mode;
use crate::align::frameshift::Codons;
use crate::error::{Error, Result};
use crate::method::Rules;
use crate::options::{Kind, Method, Options, idle_options, refuse_misfits};
use crate::prefilter::classic::Classic;
use crate::results::Cutoffs;
use crate::scoring::{Gaps, Matrix, Scoring, schemes};
use crate::sequence::Alphabet;
use crate::sequence::translate::{GeneticCode, Reading};
use crate::simd::Backend;
use crate::stats::bias::Ungapped;
use crate::stats::{Statistics, Translated, Unfit};

/// Keeps the cost of the longest possible gap within 32-bit cells.
const MAX_GLOBAL_EXTEND: i32 = 127;

/// The costs of a frameshift, and of changing a base of a codon.
const SHIFT_COSTS: Gaps = Gaps { open: 20, extend: 24 };

/// Shared by all queries that are scored alike.
pub(crate) struct Setup {
    pub kind: Kind,
    /// The ways in which the query is read, and those in which each subject is.
    pub readings: [Vec<Reading>; 2],
    pub matrix: Matrix,
    /// For kernels that take the subject's profile.
    pub transposed: Matrix,
    pub gaps: Gaps,
    pub genetic_code: GeneticCode,
    pub codons: Arc<Codons>,
    pub mode: Mode,
    pub blast: Option<Blast>,
    pub classic: Option<Classic>,
    pub rules: Rules,
    pub statistics: Model,
    pub cutoffs: Cutoffs,
    pub library_size: Option<u64>,
    /// Whether subjects are searched in windows and count by their bases, as DNA mostly does.
    pub is_windowed: bool,
    /// Whether this is lalign36's job.
    pub is_separate: bool,
    /// Whether an alignment is reported that is new only in the query.
    pub finds_query_copies: bool,
    /// The matrix's highest score.
    pub highest: i32,
    bias_correction: bool,
    pub backend: Backend,
}

/// What chance scores are judged by.
pub(crate) enum Model {
    Local(Box<Statistics>),
    /// Each query's own scores against decoys.
    Shuffles(Option<Box<Ungapped>>),
    /// Nothing, for this reason.
    None(&'static str),
}

/// The setups that a search has needed so far.
#[derive(Default)]
pub(crate) struct Setups(Vec<(&'static str, Arc<Setup>)>);

impl Setups {
    pub fn get(
        &mut self,
        options: &Options,
        kind: Kind,
        query_len: usize,
        note: &dyn Fn(&str),
    ) -> Result<Arc<Setup>> {
        let query_len = if kind.translates()[0] { query_len / 3 } else { query_len };
        let key = options.scoring.name_for(query_len);
        if let Some((_, setup)) =
            self.0.iter().find(|(name, setup)| *name == key && setup.kind == kind)
        {
            return Ok(setup.clone());
        }
        let setup = Arc::new(Setup::new(options, kind, query_len)?);
        if self.0.iter().all(|(_, other)| other.kind != kind) {
            if kind != Kind::Protein {
                note(&format!("searching {}", kind.describe()));
            }
            for option in idle_options(options, kind) {
                note(&format!("{option} has no effect on this search of {}", kind.describe()));
            }
        }
        if !setup.has_evalues() {
            note(&setup.describe_statistics());
        }
        self.0.push((key, setup.clone()));
        Ok(setup)
    }
}

impl Setup {
    fn new(options: &Options, kind: Kind, query_len: usize) -> Result<Self> {
        let backend = Backend::new(options.simd)?;
        let mode = options.method.mode();
        refuse_misfits(options, kind)?;
        let mut matrix = options.scoring.matrix(kind.compared(), query_len)?;
        let is_blast = options.method == Method::Blast;
        if is_blast && options.scoring == Scoring::Default && kind != Kind::Dna {
            matrix = Matrix::builtin("BLOSUM62").expect("it is built in");
        }
        if options.wobble {
            matrix = schemes::with_wobble(&matrix);
        }
        let mut gaps = matrix.gaps;
        if (mode == Mode::Glocal || options.habits.separate.is_some() || kind != Kind::Protein)
            && options.scoring == Scoring::Default
            && !is_blast
        {
            gaps.open = 12;
        }
        let gaps = if options.ungapped {
            Gaps::NONE
        } else {
            gaps.overridden(options.gap_open, options.gap_extend)?
        };
        if mode != Mode::Local && gaps.extend > MAX_GLOBAL_EXTEND {
            return Err(Error::usage(format_args!(
                "-g is at most {MAX_GLOBAL_EXTEND} in a global search"
            )));
        }
        let genetic_code = GeneticCode::new(options.genetic_code)?;
        let Gaps { open: shift, extend: change } =
            SHIFT_COSTS.overridden(options.frameshift_cost, options.base_change_cost)?;
        let shift = if options.ungapped { Gaps::NONE.open } else { shift };
        let codons = match (options.frameshifts_within_codons, matrix.extremes()) {
            (true, (high, low)) => Codons::within(shift, change, high - low, &genetic_code),
            (false, _) => Codons::between(shift),
        };
        let translated = Translated(kind.translates().into_iter().map(usize::from).sum());
        let shuffles = || Model::Shuffles(Ungapped::new(&matrix, translated).ok().map(Box::new));
        let statistics = match mode {
            _ if !options.statistics => Model::None("they were turned off"),
            _ if kind.has_frameshifts() && shift < gaps.first() => {
                Model::None("frameshifts that cost less than a gap are beyond the statistics")
            }
            Mode::Local => match Statistics::new(&matrix, gaps, translated, backend) {
                Ok(statistics) => Model::Local(Box::new(statistics)),
                Err(unfit) if unfit == Unfit::NoPositiveScore || translated.0 > 0 => {
                    Model::None(unfit.reason())
                }
                Err(_) => shuffles(),
            },
            _ => shuffles(),
        };
        // Without a cost for each residue of a gap, a glocal alignment may be longer than any window.
        let fits_windows = options.is_local() || (mode == Mode::Glocal && gaps.extend > 0);
        let rules = Rules::new(gaps, options.join_penalty, options.band_width);
        let classic = Classic { rules, min_initn: options.min_initn.map(i32::from), backend };
        Ok(Self {
            rules,
            classic: (options.method == Method::Classic).then_some(classic),
            blast: is_blast.then(|| Blast::new(options, kind, &statistics)),
            readings: kind.readings(options),
            transposed: matrix.transposed(),
            codons: Arc::new(codons),
            cutoffs: Cutoffs::new(
                options,
                kind.usual_evalue(),
                !matches!(statistics, Model::None(_)),
            ),
            library_size: options.library_size.map(|size| size.max(1)),
            is_windowed: kind.library() == Alphabet::Dna && fits_windows,
            is_separate: options.habits.separate.is_some(),
            finds_query_copies: !options.habits.no_query_copies,
            highest: matrix.extremes().0,
            bias_correction: options.bias_correction,
            kind,
            matrix,
            gaps,
            genetic_code,
            mode,
            statistics,
            backend,
        })
    }

    pub fn local_statistics(&self) -> Option<&Statistics> {
        if let Model::Local(statistics) = &self.statistics { Some(statistics) } else { None }
    }

    /// The matrix's ungapped scale, if there are statistics.
    pub fn lambda(&self) -> Option<f64> {
        match &self.statistics {
            Model::Local(statistics) => Some(statistics.ungapped.lambda),
            Model::Shuffles(ungapped) => ungapped.as_ref().map(|ungapped| ungapped.lambda),
            Model::None(_) => None,
        }
    }

    /// What the correction for composition needs, unless it is off.
    pub fn ungapped(&self) -> Option<&Ungapped> {
        match &self.statistics {
            _ if !self.bias_correction => None,
            Model::Local(statistics) => Some(&statistics.ungapped),
            Model::Shuffles(ungapped) => ungapped.as_deref(),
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
            Model::Shuffles(_) => "the query against seeded decoys of each length".into(),
            Model::None(reason) => format!("no E-values: {reason}"),
        }
    }

    /// How many tables of one reading against another a pair has.
    pub fn tables(&self) -> f64 {
        (self.readings[0].len() * self.readings[1].len()) as f64
    }
}
