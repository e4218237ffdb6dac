//! Settings of the `fasta` command that are no part of the API.

use super::focus::Focus;
use super::start::Start;

/// All are off by default.
#[derive(Clone, Debug, Default)]
pub struct Extras {
    /// Count the scores of all pairs.
    pub histogram: bool,
    /// Refuse any search but that of DNA against DNA, as an output is SAM.
    pub only_dna: bool,
    /// Search only this share of the library.
    pub shard: Option<crate::library::Shard>,
    /// The bytes that a batch's hits may take before they go to a temporary file.
    pub hit_memory: Option<usize>,
    /// Let only one pair in, and keep what each stage makes of it.
    pub focus: Option<Focus>,
    /// BLAST's word threshold, its window for two hits (0 for one hit), and its X-drop.
    pub word_threshold: Option<i32>,
    pub hit_window: Option<usize>,
    pub x_drop: Option<i32>,
    /// Keep the profile of the last round.
    pub keep_profile: bool,
    /// Allow no gaps.
    pub ungapped: bool,
    /// What queries are scored with in their first round, if not the matrix.
    pub start: Option<Start>,
    /// Score G with U as a pair that RNA can form.
    pub wobble: bool,
    /// For frameshifts within codons, the cost of changing a base.
    pub base_change_cost: Option<i32>,
    /// Keep the score of every pair.
    pub all_scores: bool,
    /// Report at least so many subjects, whatever their E-values.
    pub min_hits: usize,
    /// Leave out subjects with a lower E-value.
    pub min_evalue: Option<f64>,
    /// Which further alignments to a subject are reported.
    pub repeats: Repeats,
    /// Report no further alignment that is new only in the query, as in the FASTA package.
    pub no_query_copies: bool,
    /// How many subjects are reported where there are no E-values, if not the usual number.
    pub hits_without_statistics: Option<usize>,
    /// Let `-S` mask no DNA subject that is all in lower case.
    pub spares_lower_case_dna: bool,
    /// Work out no E-values.
    pub no_statistics: bool,
    /// Residues to show on each side of an alignment.
    pub context: usize,
    /// In a global search, pass over subjects of quite another length than the query.
    pub similar_lengths: bool,
    /// Do lalign36's job: list at most so many alignments that share no pair.
    pub separate: Option<usize>,
    /// Among those, list a sequence's whole alignment with itself too.
    pub with_identity: bool,
}

/// The highest E-value of a further alignment to a subject. It is never above the best one's limit.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Repeats {
    /// The same as for the best.
    #[default]
    Same,
    /// The best one's limit, divided by this.
    Divided(f64),
    /// This. With zero, there are none.
    UpTo(f64),
}
