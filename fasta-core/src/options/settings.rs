//! Every option of a search, declared once. [`super::declare`] explains an entry.

use super::choices::{FurtherAlignments, Method, Origin, RankBy, StartProfile, Strands};
use super::declare::declare_options;
use super::habits::Habits;
use crate::align::Mode;
use crate::library::Shard;
use crate::scoring::{ContextModel, Predictor, Scoring};
use crate::sequence::Alphabet;
use crate::simd::Simd;

const FILTERS: &str = "Filters, applied before -b";
const BLAST: &str = "BLAST's method";
const CLASSIC: &str = "The classic method";

declare_options! {
    /// How pairs are compared.
    method: Method = Method::Fasta => "--method";
    /// Choose pairs by one table of all queries' spaced words. It is many times faster for many
    /// queries, and misses some hits of low identity. Scores and E-values stay the same.
    fast: bool = false => "--fast";
    /// How pairs of residues are scored.
    scoring: Scoring = Scoring::Default => "-s";
    /// What the queries are made of. By default it is told from each one's letters.
    query_alphabet: Option<Alphabet> = None => "-p or -n";
    /// What the library is made of. By default it is told from its first sequences.
    library_alphabet: Option<Alphabet> = None => "--library-type";
    /// The strands of DNA that are searched.
    strands: Strands = Strands::Both => "-3 or -i";
    /// NCBI's number for the genetic code. The standard code is 1.
    genetic_code: u8 = 1 => "-t";
    /// Compare DNA with DNA as proteins, in six frames each.
    translate_both: bool = false => "--translate" help("DNA", "");
    /// The cost of a frameshift. By default 20.
    frameshift_cost: Option<i32> = None => "-j";
    /// Let frameshifts fall within codons as well as between them.
    frameshifts_within_codons: bool = false => "--within-codons" help("DNA", "");
    /// Only subjects of these lengths are searched, and count towards E-values.
    subject_lengths: Option<std::ops::RangeInclusive<usize>> = None => "-M";
    /// The cost of opening a gap: one of `k` residues costs `gap_open + k * gap_extend`.
    gap_open: Option<i32> = None => "-f";
    /// The cost of each residue of a gap.
    gap_extend: Option<i32> = None => "-g";
    /// The length of the words that make hot spots.
    ktup: Option<usize> = None => "KTUP";
    /// The highest E-value to report.
    max_evalue: Option<f64> = None => "-E" in(0.0, f64::INFINITY);
    /// The most subjects to report for a query.
    max_hits: Option<usize> = None => "-b" [Filter];
    /// The least percentage of identical columns in an alignment.
    min_identity: f64 = 0.0 => "--min-identity" [Filter] in(0.0, 100.0) help(FILTERS, "PERCENT");
    /// The least percentage of the query that an alignment spans.
    min_query_cover: f64 = 0.0 => "--min-query-cover" [Filter] in(0.0, 100.0) help(FILTERS, "PERCENT");
    /// The least percentage of the subject that an alignment spans.
    min_subject_cover: f64 = 0.0 => "--min-subject-cover" [Filter] in(0.0, 100.0) help(FILTERS, "PERCENT");
    /// Leave out subjects that have the query's id.
    no_self_hits: bool = false => "--no-self-hits" [Filter] help(FILTERS, "");
    /// The most alignments to report for each subject.
    max_hsps: Option<usize> = None => "--max-hsps" [Filter] in(1.0, f64::INFINITY) help(FILTERS, "N");
    /// Report only subjects within this many percent of the query's best bit score.
    top_percent: Option<f64> = None => "--top" [Filter] in(0.0, 100.0) help(FILTERS, "PERCENT");
    /// For long queries: how many of the best alignments to report for each region of the query.
    ///
    /// An alignment is left out if that many better ones cover more than half of it in the query.
    /// `top_percent` then also holds for each region.
    best_per_region: Option<usize> = None => "--best-per-region" [Filter] in(1.0, f64::INFINITY) help(FILTERS, "N");
    /// Report the matches of each local alignment, without the unrelated sequence that the optimum
    /// runs through. By default this is on wherever DNA is searched, except by [`Method::Sw`], and
    /// wherever identity, cover or `best_per_region` decide what is reported.
    trim: Option<bool> = None => "--trim";
    /// In a glocal search, report every site with at most this many mismatches and gap positions,
    /// whatever its E-value. A compatible IUPAC code is no difference.
    max_differences: Option<usize> = None => "--max-differences" in(0.0, 99.0) help(FILTERS, "N");
    /// Keep each subject's matched stretch with this many residues on each side, for the `fasta`
    /// format. A translated library needs it even with no flanks.
    flank: Option<usize> = None => "--flank";
    /// Score each protein query by a profile that is predicted from its own sequence. This finds more
    /// remote relatives.
    predict: bool = false => "--predict" help("Search", "");
    /// Predict with this model and not the built-in one. It implies `predict`.
    predict_model: Option<ContextModel> = None => "--predict-model";
    /// Work out E-values as if the library had this many sequences.
    library_size: Option<u64> = None => "-Z";
    /// Let a shared bias in composition raise a hit's E-value. On by default.
    bias_correction: bool = true => "--no-bias-correction";
    /// Mask the query's low-complexity stretches: they start no hit and add nothing to its E-value.
    mask_low_complexity: bool = false => "--mask" help("Search", "");
    /// Mask lower-case residues likewise, in queries and subjects.
    mask_lower_case: bool = false => "-S";
    /// The most rounds. After each, a profile is made of the hits for the next to search with.
    iterations: usize = 1 => "--iterations";
    /// The highest E-value of a hit that goes into a profile. By default 0.005, or 0.002 with
    /// `predict`.
    inclusion_evalue: Option<f64> = None => "--inclusion" in(0.0, f64::INFINITY);
    /// Take every pair through to Smith-Waterman.
    no_gate: bool = false => "--no-gate" help("Search", "");
    /// Work out `init1`, `initn` and `opt` for each hit. On by default.
    stage_scores: bool = true => "-m";
    /// Worker threads. By default, one for each CPU that the process may use.
    threads: Option<usize> = None => "-T" [OwnToAShard] in(1.0, 4096.0);
    /// The instruction set.
    simd: Simd = Simd::Auto => "--simd" [OwnToAShard];
    /// Leave out subjects with a lower E-value.
    min_evalue: Option<f64> = None => "-F" [Filter] in(0.0, f64::INFINITY);
    /// Report at least this many subjects, whatever their E-values.
    min_hits: usize = 0 => "-b";
    /// Which further alignments to a subject are reported.
    further_alignments: FurtherAlignments = FurtherAlignments::Same => "-E" [Filter];
    /// Work out E-values and bit scores. On by default.
    statistics: bool = true => "-z";
    /// Allow no gaps.
    ungapped: bool = false => "--ungapped";
    /// Score G with U as a pair that RNA can form.
    wobble: bool = false => "-U";
    /// For frameshifts within codons, the cost of changing a base. By default 24.
    base_change_cost: Option<i32> = None => "-j";
    /// For the method blast, what a word must score against the query's. By default 11.
    word_threshold: Option<i32> = None => "--word-threshold" in(1.0, 999.0) help(BLAST, "SCORE");
    /// For the method blast, the most that two hits may be apart. By default 40; with 0, one hit is enough.
    hit_window: Option<usize> = None => "--hit-window" help(BLAST, "N");
    /// For the method blast, how far an extension's score may fall below its best. By default 16.
    x_drop: Option<i32> = None => "--x-drop" in(0.0, 999_999.0) help(BLAST, "SCORE");
    /// For the method classic, the diagonals in the band. By default 16, or 32 at ktup 1.
    band_width: Option<u16> = None => "--band-width" in(1.0, f64::INFINITY) help(CLASSIC, "N");
    /// For the method classic, what joining two runs costs. By default, what a gap of two does.
    join_penalty: Option<u16> = None => "--join-penalty" help(CLASSIC, "SCORE");
    /// For the method classic, the initn that a pair needs to get the band. By default it is a
    /// level of chance for the pair's lengths.
    min_initn: Option<u16> = None => "--min-initn" help(CLASSIC, "SCORE");
    /// The order of the hits, which also decides the ones that `max_hits` keeps.
    rank_by: RankBy = RankBy::Score => "--rank-by";
    /// What queries are scored with in their first round, if not the matrix.
    start_profile: Option<StartProfile> = None => "-P or --msa";
    /// Keep in each result the profile that its last round searched with.
    keep_profile: bool = false => "--save-profile";
    /// Count the scores of all pairs, for a report's histogram.
    histogram: bool = false => "-H";
    /// Keep the score of every subject in each result.
    all_scores: bool = false => "-R";
    /// Residues that reports show on each side of an alignment.
    context: usize = 0 => "-W";
    /// Refuse any search but that of DNA against DNA, as a SAM report needs.
    require_dna: bool = false => "-m sam";
    /// Search only this share of the library.
    shard: Option<Shard> = None => "--shard" [OwnToAShard];
    /// The bytes that hits may take before they wait in a temporary file. By default 256 MB.
    hit_memory: Option<usize> = None => "--hit-memory" [OwnToAShard];
}

impl Options {
    /// Whether each alignment is the best local one of what others have left.
    pub(crate) fn is_local(&self) -> bool {
        self.method.mode() == Mode::Local && self.habits.lalign_max_alignments.is_none()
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

    #[doc(hidden)]
    pub fn worker_threads(&self) -> usize {
        self.threads.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from))
    }

    /// What predicts the queries' profiles, if they are predicted.
    pub(crate) fn predictor(&self) -> Option<&Predictor> {
        let given = self.predict_model.as_ref().map(|model| &*model.0);
        given.or_else(|| self.predict.then(Predictor::built_in))
    }

    /// Whether the queries are scored by profiles of their relatives.
    pub(crate) fn has_own_profile(&self) -> bool {
        self.start_profile.is_some() || self.iterations > 1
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
