//! Decides, once for each query, which prefilter chooses its pairs and what is aligned of them.

use crate::library::Size;
use crate::options::Kind;
use crate::plan::{BlastSettings, Heuristic, Plan, USUAL_DNA_KTUP};

/// A shorter protein has too few spaced words to rely on.
const SHORTEST_WITH_SPACED_WORDS: usize = 30;

/// A small library is searched without gates, unless there is DNA and the tables would have more
/// cells than this.
const MOST_CELLS_WITHOUT_GATES: u64 = 1 << 28;

/// Two genes of 2,000 bases are aligned whole, and so is a gene with a protein.
const MOST_CELLS_ALIGNED_WHOLE: usize = 1 << 22;
const LONGEST_TRANSLATED_WHOLE: usize = 3000;

/// The prefilters. Each has a file or a folder of its name in `prefilter/`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum FilterKind {
    Seeded,
    Words { is_fast: bool },
    Dense,
    Classic { min_initn: Option<i32> },
    Blast(BlastSettings),
}

/// What is aligned of a pair that passes the prefilter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Extent {
    /// The query with all of the subject.
    Whole,
    /// The query with each tile of the subject that passed.
    Tiles,
    /// What lies along the chains of seeds, unless the pair is small.
    Chains,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Route {
    pub ktup: usize,
    /// The prefilter that a large library gets. An exact method has none.
    pub filter: Option<FilterKind>,
    /// Whether this library gets it.
    pub is_gated: bool,
    pub extent: Extent,
    /// The longest subject that is aligned whole, where others are aligned along chains.
    pub longest_aligned_whole: usize,
}

/// What the route depends on, besides the plan.
#[derive(Clone, Copy)]
pub(super) struct Job {
    /// The query's length as it was given, and in the residues that are compared.
    pub given_len: usize,
    pub compared_len: usize,
    pub has_profile: bool,
    /// The size of the library, if it has few sequences.
    pub small_library: Option<Size>,
}

impl Route {
    pub(super) fn new(plan: &Plan, job: Job) -> Self {
        let ktup = plan.ktup.of_query(job.compared_len, job.has_profile);
        let has_fast_words = !job.has_profile && job.compared_len >= SHORTEST_WITH_SPACED_WORDS;
        let filter = plan.heuristic.map(|heuristic| match (heuristic, plan.kind) {
            (Heuristic::Classic { min_initn }, _) => FilterKind::Classic { min_initn },
            (Heuristic::Blast(settings), _) => FilterKind::Blast(settings),
            (_, Kind::Dna) if ktup == USUAL_DNA_KTUP => {
                FilterKind::Words { is_fast: matches!(heuristic, Heuristic::Fast) }
            }
            (Heuristic::Fast, kind) if kind != Kind::Dna && has_fast_words => {
                FilterKind::Words { is_fast: true }
            }
            _ if ktup == 1 => FilterKind::Dense,
            _ => FilterKind::Seeded,
        });
        let is_negligible = job.small_library.is_some_and(|size| {
            plan.kind == Kind::Protein
                || size.residues.saturating_mul(job.given_len as u64) <= MOST_CELLS_WITHOUT_GATES
        });
        let keeps_gates = matches!(filter, Some(FilterKind::Classic { .. }));
        let is_gated = plan.has_gates && (keeps_gates || !is_negligible);
        let has_seeds =
            is_gated && matches!(filter, Some(FilterKind::Words { .. } | FilterKind::Seeded));
        let extent = match plan.kind {
            kind if kind != Kind::Protein && has_seeds => Extent::Chains,
            _ if plan.is_windowed => Extent::Tiles,
            _ => Extent::Whole,
        };
        let longest_aligned_whole = match plan.kind {
            Kind::Protein => usize::MAX,
            Kind::TranslatedQuery if job.given_len <= LONGEST_TRANSLATED_WHOLE => usize::MAX,
            Kind::TranslatedQuery => 0,
            _ => MOST_CELLS_ALIGNED_WHOLE / job.given_len.max(1),
        };
        Self { ktup, filter, is_gated, extent, longest_aligned_whole }
    }

    pub fn has_spaced_words(&self) -> bool {
        matches!(self.filter, Some(FilterKind::Words { .. }))
    }
}
