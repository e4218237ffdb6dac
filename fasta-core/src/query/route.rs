//! Decides, once for each query, which prefilter chooses its pairs and what is aligned of them.

use crate::library::Size;
use crate::options::Kind;
use crate::plan::{BlastSettings, Heuristic, Plan, Tier, USUAL_DNA_KTUP};

/// A small library is searched without gates, unless there is DNA and the tables would have more
/// cells than this. They take under a millisecond.
const MOST_CELLS_WITHOUT_GATES: u64 = 1 << 22;

/// Two genes of 2,000 bases are aligned whole, and so is a gene with a protein.
const MOST_CELLS_ALIGNED_WHOLE: usize = 1 << 22;
const LONGEST_ALIGNED_WHOLE: usize = 4096;
const LONGEST_TRANSLATED_WHOLE: usize = 3000;

/// Longer DNA takes heavier words, since its chance hits grow with its length.
pub(crate) const LONGEST_WITH_LIGHT_WORDS: usize = 10_000;

/// The prefilters. Each has a file or a folder of its name in `prefilter/`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum FilterKind {
    Seeded,
    /// `len` is the length that its words are chosen for.
    Words {
        is_fast: bool,
        len: usize,
    },
    Dense,
    Classic {
        min_initn: Option<i32>,
    },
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
    has_usual_ktup: bool,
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
pub(super) struct RouteInputs {
    /// The query's length as it was given, and in the residues that are compared.
    pub given_len: usize,
    pub compared_len: usize,
    pub has_profile: bool,
    /// The size of the library, if it has few sequences.
    pub small_library: Option<Size>,
}

impl Route {
    pub(super) fn new(plan: &Plan, inputs: RouteInputs) -> Self {
        let ktup = plan.ktup.of_query(inputs.compared_len, inputs.has_profile);
        let has_fast_words =
            !inputs.has_profile && plan.length_tier(inputs.compared_len) != Tier::Tiny;
        let filter = plan.heuristic.map(|heuristic| match (heuristic, plan.kind) {
            (Heuristic::Classic { min_initn }, _) => FilterKind::Classic { min_initn },
            (Heuristic::Blast(settings), _) => FilterKind::Blast(settings),
            (_, Kind::Dna) if ktup == USUAL_DNA_KTUP => FilterKind::Words {
                is_fast: matches!(heuristic, Heuristic::Fast),
                len: inputs.compared_len,
            },
            (Heuristic::Fast, kind) if kind != Kind::Dna && has_fast_words => {
                FilterKind::Words { is_fast: true, len: inputs.compared_len }
            }
            _ if ktup == 1 => FilterKind::Dense,
            _ => FilterKind::Seeded,
        });
        let is_negligible = inputs.small_library.is_some_and(|size| {
            plan.kind == Kind::Protein
                || size.residues.saturating_mul(inputs.given_len as u64) <= MOST_CELLS_WITHOUT_GATES
        });
        let keeps_gates =
            matches!(plan.heuristic, Some(Heuristic::Fast | Heuristic::Classic { .. }));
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
            Kind::TranslatedQuery if inputs.given_len <= LONGEST_TRANSLATED_WHOLE => usize::MAX,
            Kind::TranslatedQuery => 0,
            Kind::Dna if inputs.given_len > LONGEST_ALIGNED_WHOLE => 0,
            Kind::Dna => {
                LONGEST_ALIGNED_WHOLE.min(MOST_CELLS_ALIGNED_WHOLE / inputs.given_len.max(1))
            }
            _ => MOST_CELLS_ALIGNED_WHOLE / inputs.given_len.max(1),
        };
        Self {
            ktup,
            has_usual_ktup: plan.ktup.is_usual(),
            filter,
            is_gated,
            extent,
            longest_aligned_whole,
        }
    }

    /// The prefilter for the subjects of a tier. What a seed needs follows the shorter of the two
    /// sequences, so it is the one that they would get as queries.
    pub fn filter_of(&self, tier: Tier) -> Option<FilterKind> {
        self.filter.map(|filter| match (filter, tier) {
            (FilterKind::Seeded | FilterKind::Words { .. }, Tier::Tiny) if self.has_usual_ktup => {
                FilterKind::Dense
            }
            (FilterKind::Words { is_fast, len }, Tier::Short) if len > LONGEST_WITH_LIGHT_WORDS => {
                FilterKind::Words { is_fast, len: LONGEST_WITH_LIGHT_WORDS }
            }
            _ => filter,
        })
    }

    pub fn has_spaced_words(&self) -> bool {
        matches!(self.filter, Some(FilterKind::Words { .. }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::options::{Method, Options};
    use crate::plan::Plans;

    fn route(kind: Kind, len: usize, small: Option<u64>, change: fn(&mut Options)) -> Route {
        let mut options = Options::default();
        change(&mut options);
        let plan = Plans::default().get(&options, kind, len, &|_| ()).unwrap();
        let small_library = small.map(|residues| Size { sequences: 1, residues });
        Route::new(
            &plan,
            RouteInputs { given_len: len, compared_len: len, has_profile: false, small_library },
        )
    }

    #[test]
    fn the_prefilter_follows_the_method_and_the_shorter_sequence() {
        let words = |is_fast, len| Some(FilterKind::Words { is_fast, len });
        let protein = route(Kind::Protein, 300, None, |_| ());
        assert_eq!((protein.filter, protein.extent), (Some(FilterKind::Seeded), Extent::Whole));
        assert_eq!(protein.filter_of(Tier::Tiny), Some(FilterKind::Dense));
        assert_eq!(
            route(Kind::Protein, 20, None, |o| o.fast = true).filter,
            Some(FilterKind::Dense)
        );
        assert_eq!(route(Kind::Protein, 35, None, |o| o.fast = true).filter, words(true, 35));
        let genome = route(Kind::Dna, 5_000_000, None, |_| ());
        assert_eq!((genome.filter, genome.extent), (words(false, 5_000_000), Extent::Chains));
        assert_eq!(genome.filter_of(Tier::Short), words(false, LONGEST_WITH_LIGHT_WORDS));
        assert_eq!(route(Kind::Dna, 20, None, |_| ()).extent, Extent::Tiles);
        let exact = route(Kind::Dna, 500, None, |o| o.method = Method::Sw);
        assert_eq!((exact.filter, exact.is_gated, exact.extent), (None, false, Extent::Tiles));
    }

    #[test]
    fn only_the_default_drops_its_gates_and_only_for_a_negligible_job() {
        assert!(!route(Kind::Protein, 300, Some(30_000), |_| ()).is_gated);
        assert!(!route(Kind::Dna, 500, Some(2000), |_| ()).is_gated);
        assert!(route(Kind::Dna, 500, Some(200_000), |_| ()).is_gated);
        assert!(route(Kind::Dna, 500, Some(2000), |o| o.fast = true).is_gated);
        assert!(route(Kind::Protein, 300, Some(300), |o| o.fast = true).is_gated);
    }
}
