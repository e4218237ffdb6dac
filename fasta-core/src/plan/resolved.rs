//! The plan for one kind of query.

use std::sync::{Arc, OnceLock};

use super::heuristic::{Heuristic, Ktup, Tier};
use super::scoring::{matrix_and_gaps, matrix_of_set, usual_gap_open};
use crate::align::Mode;
use crate::align::chained::Goal;
use crate::align::frameshift::Codons;
use crate::align::trim::Trim;
use crate::error::{Error, Result};
use crate::method::Rules;
use crate::options::{Kind, Method, Options, RankBy, check_for_kind};
use crate::peptides::SetKind;
use crate::results::Cutoffs;
use crate::scoring::{Gaps, Matrix};
use crate::sequence::Alphabet;
use crate::sequence::translate::{GeneticCode, Reading};
use crate::simd::Backend;
use crate::stats::bias::Ungapped;
use crate::stats::{Calibration, Statistics, Translated, Unfit};

/// Keeps the cost of the longest possible gap within 32-bit cells.
const MAX_GLOBAL_EXTEND: i32 = 127;

/// The default cost of a frameshift.
pub(crate) const FRAMESHIFT_COST: i32 = 20;

/// The default cost of changing a base of a codon.
pub(crate) const BASE_CHANGE_COST: i32 = 24;

/// Everything that a search needs to know, shared by all queries that are scored alike.
pub(crate) struct Plan {
    pub kind: Kind,
    /// The ways in which the query is read, and those in which each subject is.
    pub readings: [Vec<Reading>; 2],
    /// Whether subjects are searched in windows and count by their bases, as DNA mostly does.
    pub is_windowed: bool,
    pub genetic_code: GeneticCode,
    pub masks: Masks,

    pub matrix: Matrix,
    /// For kernels that take the subject's profile.
    pub transposed: Matrix,
    /// The matrix's highest score.
    pub highest: i32,
    /// Whether the matrix scores G with U as a pair.
    pub has_wobble: bool,
    /// Whether a context model has a part in the queries' profiles.
    pub has_predictions: bool,
    pub gaps: Gaps,
    pub codons: Arc<Codons>,
    pub mode: Mode,
    pub backend: Backend,

    /// What the queries are, if they are sets of peptides.
    pub set_kind: Option<SetKind>,
    /// None for an exact method.
    pub heuristic: Option<Heuristic>,
    /// Whether the heuristic may drop pairs.
    pub has_gates: bool,
    pub ktup: Ktup,
    /// What the join and the band work with.
    pub rules: Rules,

    pub statistics: Model,
    /// The matrix's ungapped scale among sequences that are not translated.
    pub untranslated_lambda: Option<f64>,
    /// It is made for the first query that has a profile.
    calibration: OnceLock<Calibration>,
    bias_correction: bool,
    pub library_size: Option<u64>,
    pub library_residues: Option<u64>,
    pub cutoffs: Cutoffs,
    /// If it is given, a glocal search looks for sites and not for scores.
    pub max_differences: Option<usize>,
    /// Whether the best subject beyond `max_hits` is wanted, for SAM's mapping quality.
    pub keeps_runner_up: bool,
    pub is_shard: bool,
    pub further: Further,
    /// What tells the related parts of a path, and whether only those are reported.
    pub trim: Trim,
    pub trims: bool,
    /// Whether subjects of quite another length than the query are passed over, as in ggsearch36.
    pub needs_similar_lengths: bool,
    pub outputs: Outputs,
}

/// What starts no hit and adds nothing to an E-value.
#[derive(Clone, Copy)]
pub(crate) struct Masks {
    pub low_complexity: bool,
    pub lower_case: bool,
}

/// Which alignments of a pair are reported after the best.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Further {
    /// Those that pair residues anew.
    NewPairs,
    /// Those to new residues of the subject, as in fasta36.
    NewInSubject,
    /// At most this many that share no pair, as in lalign36.
    Separate {
        most: usize,
        /// Whether a sequence's whole alignment with itself is among them.
        with_identity: bool,
    },
}

/// What results hold besides the alignments.
#[derive(Clone, Copy)]
pub(crate) struct Outputs {
    pub stage_scores: bool,
    /// Whether pairs with a seed are told from those without. Only reports with stage scores show it.
    pub seed_counts: bool,
    pub histogram: bool,
    /// How many bars the histogram has, if their number is fixed.
    pub histogram_bars: Option<u8>,
    pub all_scores: bool,
    /// Whether alignments keep their residues. Those with frameshifts always do.
    pub rows: bool,
    /// Residues that are kept on each side of an alignment.
    pub context: usize,
    /// The flanks that the subject's matched stretch is kept with, if it is kept.
    pub flank: Option<usize>,
}

/// What chance scores are judged by.
pub(crate) enum Model {
    Local(Box<Statistics>),
    /// Each query's own scores against decoys.
    Shuffles(Option<Box<Ungapped>>),
    /// The chances of the placements of a set of peptides.
    Placements,
    /// Nothing, for this reason.
    None(&'static str),
}

impl Model {
    fn local(&self) -> Option<&Statistics> {
        if let Self::Local(statistics) = self { Some(statistics) } else { None }
    }
}

impl Further {
    fn new(options: &Options) -> Self {
        match options.habits.lalign_max_alignments {
            Some(most) => Self::Separate { most, with_identity: options.habits.with_identity },
            None if options.habits.no_query_copies || options.method.set_kind().is_some() => {
                Self::NewInSubject
            }
            None => Self::NewPairs,
        }
    }
}

impl Outputs {
    /// Whether the exact score of every pair is wanted.
    pub fn has_every_score(self) -> bool {
        self.histogram || self.all_scores
    }

    fn new(options: &Options) -> Self {
        let has_stages = matches!(options.method, Method::Fasta | Method::Classic);
        Self {
            stage_scores: has_stages && (options.stage_scores || options.rank_by != RankBy::Score),
            seed_counts: options.stage_scores,
            histogram: options.histogram,
            histogram_bars: options.habits.histogram_bars,
            all_scores: options.all_scores,
            rows: !options.habits.omits_rows,
            context: options.context,
            // A part file serves every format.
            flank: options.flank.or(options.shard.map(|_| 0)),
        }
    }
}

/// A cost that may be given with either sign, and has the limits of a gap cost.
fn checked_cost(given: Option<i32>, usual: i32) -> Result<i32> {
    Ok(Gaps { open: usual, extend: 1 }.overridden(given, None)?.open)
}

fn translated_sides(kind: Kind) -> Translated {
    Translated(kind.translates().into_iter().map(usize::from).sum())
}

impl Plan {
    pub(super) fn new(options: &Options, kind: Kind, query_len: usize) -> Result<Self> {
        let backend = Backend::new(options.simd)?;
        let mode = options.method.mode();
        check_for_kind(options, kind)?;
        let set_kind = options.method.set_kind();
        let (matrix, gaps) = match set_kind {
            Some(set) => (matrix_of_set(options, set, kind)?, Gaps::NONE),
            None => {
                matrix_and_gaps(options, kind.compared(), query_len, usual_gap_open(options, kind))?
            }
        };
        if mode != Mode::Local && gaps.extend > MAX_GLOBAL_EXTEND {
            return Err(Error::usage(format_args!(
                "`gap_extend` is at most {MAX_GLOBAL_EXTEND} in a global search"
            )));
        }
        let genetic_code = GeneticCode::new(options.genetic_code)?;
        let shift = checked_cost(options.frameshift_cost, FRAMESHIFT_COST)?;
        let change = checked_cost(options.base_change_cost, BASE_CHANGE_COST)?;
        let shift = if options.ungapped { Gaps::NONE.open } else { shift };
        let codons = match (options.frameshifts_within_codons, matrix.extremes()) {
            (true, (high, low)) => Codons::within(shift, change, high - low, &genetic_code),
            (false, _) => Codons::between(shift),
        };
        let translated = translated_sides(kind);
        let shuffles = || Model::Shuffles(Ungapped::new(&matrix, translated).ok().map(Box::new));
        let statistics = match mode {
            _ if !options.statistics => Model::None("they were turned off"),
            _ if set_kind.is_some() => Model::Placements,
            _ if kind.has_frameshifts() && shift < gaps.first().min(FRAMESHIFT_COST) => {
                Model::None("frameshifts that cost less than a gap are beyond the statistics")
            }
            Mode::Local => match Statistics::new(&matrix, gaps, translated, backend) {
                Ok(statistics) => Model::Local(Box::new(statistics)),
                Err(unfit)
                    if unfit == Unfit::NoPositiveScore
                        || (unfit == Unfit::CheapGaps && translated.0 > 0) =>
                {
                    Model::None(unfit.reason())
                }
                Err(_) => shuffles(),
            },
            _ => shuffles(),
        };
        let has_evalues = !matches!(statistics, Model::None(_));
        // Without a cost for each residue of a gap, a glocal alignment may be longer than any window.
        let fits_windows = options.is_local() || (mode == Mode::Glocal && gaps.extend > 0);
        // A scoring without a scale is taken to have a nat in its best pair.
        let lambda = Ungapped::new(&matrix, translated)
            .map_or(1.0 / f64::from(matrix.extremes().0.max(1)), |ungapped| ungapped.lambda);
        let trim = Trim::new(&matrix, lambda);
        let is_windowed = kind.library() == Alphabet::Dna && fits_windows;
        let mut cutoffs = Cutoffs::new(options, kind.usual_evalue(), has_evalues);
        // The originals' significance knows no length. In windows, a strong hit's knows none here.
        if options.habits.reports_optimum && mode != Mode::Local && !is_windowed {
            cutoffs.rank_by = RankBy::Raw;
        }
        Ok(Self {
            kind,
            max_differences: options.max_differences,
            keeps_runner_up: options.require_dna || (options.shard.is_some() && kind == Kind::Dna),
            untranslated_lambda: Ungapped::new(&matrix, Translated(0)).ok().map(|own| own.lambda),
            trim: options.habits.x_drop_bits.map_or(trim, |bits| trim.like_blast(bits)),
            trims: options.trims(kind != Kind::Protein),
            readings: kind.readings(options),
            is_windowed,
            genetic_code,
            masks: Masks {
                low_complexity: options.mask_low_complexity,
                lower_case: options.mask_lower_case,
            },
            transposed: matrix.transposed(),
            highest: matrix.extremes().0,
            matrix,
            has_wobble: options.wobble,
            has_predictions: options.has_predictions(),
            gaps,
            codons: Arc::new(codons),
            mode,
            backend,
            set_kind,
            heuristic: Heuristic::new(options, kind, statistics.local()),
            has_gates: !options.scores_all() && statistics.local().is_some(),
            ktup: Ktup::new(options, kind.compared())?,
            rules: Rules {
                // Where the band chooses hits, it has the width of the vector kernel.
                is_band_doubled: options.method != Method::Classic,
                ..Rules::new(gaps, options.join_penalty, options.band_width)
            },
            statistics,
            calibration: OnceLock::new(),
            bias_correction: options.bias_correction,
            library_size: options.library_size.map(|size| size.max(1)),
            library_residues: options.habits.library_residues,
            cutoffs,
            is_shard: options.shard.is_some(),
            further: Further::new(options),
            needs_similar_lengths: options.habits.similar_lengths,
            outputs: Outputs::new(options),
        })
    }

    /// What gives a profile statistics of its own.
    pub fn calibration(&self) -> &Calibration {
        self.calibration.get_or_init(|| Calibration::new(translated_sides(self.kind), self.backend))
    }

    /// Those of the matrix.
    pub fn local_statistics(&self) -> Option<&Statistics> {
        self.statistics.local()
    }

    /// Whether a further alignment of a pair needs only new pairs of residues.
    pub fn takes_new_pairs(&self) -> bool {
        self.further == Further::NewPairs && self.mode == Mode::Local
    }

    /// Whether those are sought even among residues that are aligned already in both sequences.
    /// Untrimmed proteins are spared the cost, and the kernel for frameshifts cannot follow a seed.
    pub fn seeks_repeats(&self) -> bool {
        self.takes_new_pairs()
            && !self.kind.has_frameshifts()
            && (self.trims || self.kind != Kind::Protein)
    }

    /// The tier of a sequence of which `len` residues are compared.
    pub fn length_tier(&self, len: usize) -> Tier {
        Tier::of(len, self.kind, self.heuristic)
    }

    /// What the paths along chains of seeds are for.
    pub fn goal(&self) -> Goal {
        if self.trims { Goal::Matches } else { Goal::Optimum }
    }

    /// ln of the chance that a subject of `len` residues has an alignment of this `rank`.
    pub fn ln_p_of_pair(&self, rank: f64, len: usize) -> f64 {
        if self.is_windowed { rank + libm::log(len as f64) } else { rank }
    }

    /// Whether this is lalign36's job.
    pub fn is_separate(&self) -> bool {
        matches!(self.further, Further::Separate { .. })
    }

    /// The matrix's ungapped scale, if there are statistics.
    pub fn lambda(&self) -> Option<f64> {
        match &self.statistics {
            Model::Local(statistics) => Some(statistics.ungapped.lambda),
            Model::Shuffles(ungapped) => ungapped.as_ref().map(|ungapped| ungapped.lambda),
            Model::Placements | Model::None(_) => None,
        }
    }

    /// What the correction for composition needs, unless it is off.
    pub fn ungapped(&self) -> Option<&Ungapped> {
        match &self.statistics {
            _ if !self.bias_correction => None,
            Model::Local(statistics) => Some(&statistics.ungapped),
            Model::Shuffles(ungapped) => ungapped.as_deref(),
            Model::Placements | Model::None(_) => None,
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
            Model::Placements => "the chances of each placement, combined".into(),
            Model::None(reason) => format!("no E-values: {reason}"),
        }
    }

    /// How many tables of one reading against another a pair has.
    pub fn tables(&self) -> f64 {
        (self.readings[0].len() * self.readings[1].len()) as f64
    }
}
