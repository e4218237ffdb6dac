//! What a search can be asked to do.

use serde::{Deserialize, Serialize};

use super::habits::Habits;
use crate::align::Mode;
use crate::library::Shard;
use crate::peptides::SetKind;
use crate::scoring::pssm::Pssm;
use crate::scoring::{ContextModel, Predictor, Scoring};
use crate::sequence::{Alphabet, Code};
use crate::simd::Simd;

/// How pairs are compared.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Method {
    /// Hot spots, runs and a band choose the pairs that get Smith-Waterman.
    #[default]
    Fasta,
    /// Smith-Waterman on every pair.
    Sw,
    /// All of the query with all of each subject.
    Global,
    /// All of the query, inside each subject.
    Glocal,
    /// Words that score well and their ungapped extensions choose the pairs, as in BLAST.
    Blast,
    /// The FASTA method as published: every pair gets `init1` and `initn`, those with a high `initn`
    /// get the band, and those with a high `opt` get Smith-Waterman.
    Classic,
    /// The query is short peptides in unknown order, parted by commas.
    Fasts,
    /// The query is peptides or oligonucleotides in their order, parted by commas.
    Fastm,
    /// The query is a mixture from Edman degradation: each position's residues are known, but not
    /// which peptide has which.
    Fastf,
}

impl Method {
    /// What its queries are, if they are sets of peptides.
    pub(crate) fn set_kind(self) -> Option<SetKind> {
        match self {
            Self::Fasts => Some(SetKind::Unordered),
            Self::Fastm => Some(SetKind::Ordered),
            Self::Fastf => Some(SetKind::Mixed),
            _ => None,
        }
    }

    pub(crate) fn is_heuristic(self) -> bool {
        matches!(self, Self::Fasta | Self::Blast | Self::Classic)
    }

    pub(crate) fn mode(self) -> Mode {
        match self {
            Self::Global => Mode::Global,
            Self::Glocal => Mode::Glocal,
            _ => Mode::Local,
        }
    }

    /// The exact method that is nearest to `mode`.
    pub(crate) fn of_mode(mode: Mode) -> Self {
        match mode {
            Mode::Local => Self::Sw,
            Mode::Glocal => Self::Glocal,
            Mode::Global | Mode::EndsFree => Self::Global,
        }
    }
}

/// The strands of DNA that are searched: the query's, or the library's if the query is a protein.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strands {
    /// Both.
    #[default]
    Both,
    /// The one in the file.
    Forward,
    /// Its reverse complement.
    Reverse,
}

impl Strands {
    /// Whether each strand that is searched is the reverse one.
    pub(crate) fn reversals(self) -> &'static [bool] {
        match self {
            Self::Both => &[false, true],
            Self::Forward => &[false],
            Self::Reverse => &[true],
        }
    }
}

/// The highest E-value of a further alignment to a subject. It is never above the best one's limit.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum FurtherAlignments {
    /// The same as for the best.
    #[default]
    Same,
    /// The best one's limit, divided by this.
    Divided(f64),
    /// This. With zero, there are none.
    UpTo(f64),
}

/// The score that puts a query's hits in order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum RankBy {
    /// The E-value of the Smith-Waterman score.
    #[default]
    Score,
    /// The best ungapped segment.
    Init1,
    /// The best chain of segments.
    Initn,
    /// The best alignment in the band.
    Opt,
    /// The raw score, as in ggsearch36. It is no part of the API.
    #[doc(hidden)]
    Raw,
}

/// What queries are scored with in their first round.
#[derive(Clone, Debug)]
pub struct StartProfile(pub(crate) Origin);

#[derive(Clone, Debug)]
pub(crate) enum Origin {
    /// Each with the one that has its residues. They are from the file of this name.
    Profiles(String, Vec<Pssm>),
    /// What other sequences have at the query's residues.
    Aligned(Vec<Vec<Code>>),
}

/// The settings of a search. Start from `Options::default()` and set the fields you need; `None`
/// stands for the default that suits the sequences.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// How pairs are compared.
    pub method: Method,
    /// Choose pairs by one table of all queries' spaced words. It is many times faster for many
    /// queries, and misses some weak hits. Scores and E-values stay the same.
    pub fast: bool,
    /// How pairs of residues are scored.
    pub scoring: Scoring,
    /// What the queries are made of. By default it is told from each one's letters.
    pub query_alphabet: Option<Alphabet>,
    /// What the library is made of. By default it is told from its first sequences.
    pub library_alphabet: Option<Alphabet>,
    /// The strands of DNA that are searched.
    pub strands: Strands,
    /// NCBI's number for the genetic code. The standard code is 1.
    pub genetic_code: u8,
    /// Compare DNA with DNA as proteins, in six frames each.
    pub translate_both: bool,
    /// The cost of a frameshift. By default 20.
    pub frameshift_cost: Option<i32>,
    /// Let frameshifts fall within codons as well as between them.
    pub frameshifts_within_codons: bool,
    /// Only subjects of these lengths are searched, and count towards E-values.
    pub subject_lengths: Option<std::ops::RangeInclusive<usize>>,
    /// The cost of opening a gap: one of `k` residues costs `gap_open + k * gap_extend`.
    pub gap_open: Option<i32>,
    /// The cost of each residue of a gap.
    pub gap_extend: Option<i32>,
    /// The length of the words that make hot spots.
    pub ktup: Option<usize>,
    /// The highest E-value to report.
    pub max_evalue: Option<f64>,
    /// The most subjects to report for a query.
    pub max_hits: Option<usize>,
    /// The least percentage of identical columns in an alignment. Like the next five, this is
    /// applied before `max_hits`.
    pub min_identity: f64,
    /// The least percentage of the query that an alignment spans.
    pub min_query_cover: f64,
    /// The least percentage of the subject that an alignment spans.
    pub min_subject_cover: f64,
    /// Leave out subjects that have the query's id.
    pub no_self_hits: bool,
    /// Report only subjects within so many percent of the query's best bit score.
    pub top_percent: Option<f64>,
    /// Report only the best so many alignments of each region of the query. `top_percent` then
    /// also holds for each region.
    pub best_per_region: Option<usize>,
    /// Report the matches of each local alignment, without the unrelated sequence that the optimum
    /// runs through. By default this is on wherever DNA is searched, except by [`Method::Sw`], and
    /// wherever identity, cover or `best_per_region` decide what is reported.
    pub trim: Option<bool>,
    /// In a glocal search, report every site with at most this many mismatches and gap positions,
    /// whatever its E-value. A compatible IUPAC code is no difference.
    pub max_differences: Option<usize>,
    /// Keep each subject's matched stretch with so many residues on each side, for the `fasta`
    /// format. A translated library needs it even with no flanks.
    pub flank: Option<usize>,
    /// Score each protein query by a profile that is predicted from its own sequence. This finds more
    /// remote relatives.
    pub predict: bool,
    /// Predict with this model and not the built-in one. It implies `predict`.
    pub predict_model: Option<ContextModel>,
    /// Work out E-values as if the library had this many sequences.
    pub library_size: Option<u64>,
    /// Let a shared bias in composition raise a hit's E-value. On by default.
    pub bias_correction: bool,
    /// Mask the query's low-complexity stretches: they start no hit and add nothing to its E-value.
    pub mask_low_complexity: bool,
    /// Mask lower-case residues likewise, in queries and subjects.
    pub mask_lower_case: bool,
    /// The most rounds. After each, a profile is made of the hits for the next to search with.
    pub iterations: usize,
    /// The highest E-value of a hit that goes into a profile. By default 0.005, or 0.002 with
    /// `predict`.
    pub inclusion_evalue: Option<f64>,
    /// Take every pair through to Smith-Waterman.
    pub no_gate: bool,
    /// Work out `init1`, `initn` and `opt` for each hit. On by default.
    pub stage_scores: bool,
    /// Worker threads. By default, one for each CPU that the process may use.
    pub threads: Option<usize>,
    /// The instruction set.
    pub simd: Simd,
    /// Leave out subjects with a lower E-value.
    pub min_evalue: Option<f64>,
    /// Report at least so many subjects, whatever their E-values.
    pub min_hits: usize,
    /// Which further alignments to a subject are reported.
    pub further_alignments: FurtherAlignments,
    /// Work out E-values and bit scores. On by default.
    pub statistics: bool,
    /// Allow no gaps.
    pub ungapped: bool,
    /// Score G with U as a pair that RNA can form.
    pub wobble: bool,
    /// For frameshifts within codons, the cost of changing a base. By default 24.
    pub base_change_cost: Option<i32>,
    /// For [`Method::Blast`], what a word must score against the query's.
    pub word_threshold: Option<i32>,
    /// For [`Method::Blast`], the most that two hits may be apart. With 0, one hit is enough.
    pub hit_window: Option<usize>,
    /// For [`Method::Blast`], how far an extension's score may fall below its best.
    pub x_drop: Option<i32>,
    /// For [`Method::Classic`], the diagonals in the band. By default 16, or 32 at ktup 1.
    pub band_width: Option<u16>,
    /// For [`Method::Classic`], what joining two runs costs. By default, what a gap of two does.
    pub join_penalty: Option<u16>,
    /// For [`Method::Classic`], the `initn` that a pair needs to get the band. By default it is a
    /// level of chance for the pair's lengths.
    pub min_initn: Option<u16>,
    /// The order of the hits, which also decides the ones that `max_hits` keeps.
    pub rank_by: RankBy,
    /// What queries are scored with in their first round, if not the matrix.
    pub start_profile: Option<StartProfile>,
    /// Keep in each result the profile that its last round searched with.
    pub keep_profile: bool,
    /// Count the scores of all pairs, for a report's histogram.
    pub histogram: bool,
    /// Keep the score of every subject in each result.
    pub all_scores: bool,
    /// Residues that reports show on each side of an alignment.
    pub context: usize,
    /// Refuse any search but that of DNA against DNA, as a SAM report needs.
    pub require_dna: bool,
    /// Search only this share of the library.
    pub shard: Option<Shard>,
    /// The bytes that hits may take before they wait in a temporary file. By default 256 MB.
    pub hit_memory: Option<usize>,
    #[doc(hidden)]
    pub habits: Habits,
}

impl Options {
    /// Whether each alignment is the best local one of what others have left.
    pub(crate) fn is_local(&self) -> bool {
        self.method.mode() == Mode::Local && self.habits.separate.is_none()
    }

    /// Whether alignments are trimmed, in a search that has DNA or has none.
    pub(crate) fn trims(&self, has_dna: bool) -> bool {
        let least = [self.min_identity, self.min_query_cover, self.min_subject_cover];
        let is_implied = least != [0.0; 3] || self.best_per_region.is_some();
        let is_reference = self.method == Method::Sw || self.habits.reports_optimum;
        self.can_trim() && self.trim.unwrap_or(is_implied || (has_dna && !is_reference))
    }

    pub(crate) fn can_trim(&self) -> bool {
        self.is_local() && self.method.set_kind().is_none()
    }

    pub(crate) fn worker_threads(&self) -> usize {
        self.threads.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from))
    }

    /// What predicts the queries' profiles, if they are predicted.
    pub(crate) fn predictor(&self) -> Option<&Predictor> {
        let given = self.predict_model.as_ref().map(|model| &*model.0);
        given.or_else(|| self.predict.then(Predictor::built_in))
    }

    /// Whether the queries' profiles are predicted, now or before they were saved.
    pub(crate) fn has_predictions(&self) -> bool {
        let were_predicted = matches!(&self.start_profile, Some(StartProfile(Origin::Profiles(_, all))) if all[0].is_predicted);
        were_predicted || self.predictor().is_some()
    }

    /// Whether the options need every pair's exact score.
    pub(crate) fn scores_all(&self) -> bool {
        !self.method.is_heuristic()
            || self.no_gate
            || self.histogram
            || self.all_scores
            || self.min_hits > 0
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            method: Method::Fasta,
            fast: false,
            scoring: Scoring::Default,
            query_alphabet: None,
            library_alphabet: None,
            strands: Strands::Both,
            genetic_code: 1,
            translate_both: false,
            frameshift_cost: None,
            frameshifts_within_codons: false,
            subject_lengths: None,
            gap_open: None,
            gap_extend: None,
            ktup: None,
            max_evalue: None,
            max_hits: None,
            min_identity: 0.0,
            min_query_cover: 0.0,
            min_subject_cover: 0.0,
            no_self_hits: false,
            top_percent: None,
            best_per_region: None,
            trim: None,
            max_differences: None,
            flank: None,
            predict: false,
            predict_model: None,
            library_size: None,
            bias_correction: true,
            mask_low_complexity: false,
            mask_lower_case: false,
            iterations: 1,
            inclusion_evalue: None,
            no_gate: false,
            stage_scores: true,
            threads: None,
            simd: Simd::Auto,
            min_evalue: None,
            min_hits: 0,
            further_alignments: FurtherAlignments::Same,
            statistics: true,
            ungapped: false,
            wobble: false,
            base_change_cost: None,
            word_threshold: None,
            hit_window: None,
            x_drop: None,
            band_width: None,
            join_penalty: None,
            min_initn: None,
            rank_by: RankBy::Score,
            start_profile: None,
            keep_profile: false,
            histogram: false,
            all_scores: false,
            context: 0,
            require_dna: false,
            shard: None,
            hit_memory: None,
            habits: Habits::default(),
        }
    }
}
