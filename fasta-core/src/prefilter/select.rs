//! Takes a batch of queries through a chunk, each by the prefilter of its route.

use std::iter::once;
use std::ops::Range;
use std::sync::OnceLock;

use super::audit::Audit;
use super::blast::Blast;
use super::candidate::{Chosen, Selection};
use super::classic::Classic;
use super::dense::{Dense, SwappedDense};
use super::filter::Filter;
use super::layout::{IndexedChunk, windows_of};
use super::seed_filter::Scratch;
use super::seeded::Seeded;
use super::thresholds::WordRules;
use super::words::Words;
use crate::chunk::{Chunk, Region};
use crate::error::Result;
use crate::plan::Tier;
use crate::query::{FilterKind, Query};
use crate::results::Gate;

/// Queries are grouped into jobs of about this many cells.
const JOB_CELLS: usize = 1 << 28;

/// A prefilter of this kind for one query alone.
fn filter_for(query: &Query, kind: FilterKind) -> Box<dyn Filter + '_> {
    match kind {
        FilterKind::Seeded => Box::new(Seeded::new(query)),
        FilterKind::Words { is_fast, len } => {
            Box::new(Words::new(WordRules::new(query, is_fast, len), once(query)))
        }
        FilterKind::Dense => Box::new(Dense::new(query)),
        FilterKind::Classic { min_initn } => Box::new(Classic::new(query, min_initn)),
        FilterKind::Blast(settings) => Box::new(Blast::new(query, &settings)),
    }
}

/// The prefilters of one batch of queries.
pub(crate) struct Prefilter<'a> {
    queries: &'a [Query],
    shared: Vec<Shared<'a>>,
    /// The places of the other queries, which are taken one by one.
    alone: Vec<usize>,
    /// For each query, the prefilters that it does not share, by the first tier that takes each. The
    /// first worker that needs one makes it.
    own: Vec<[OnceLock<Box<dyn Filter + 'a>>; 3]>,
}

/// Queries that share a table of spaced words.
struct Shared<'a> {
    /// Their places in the batch.
    members: Vec<usize>,
    words: Words<'a>,
    /// It is made for the first chunk that has peptides.
    for_peptides: OnceLock<Option<SwappedDense<'a>>>,
}

impl<'a> Shared<'a> {
    /// The prefilter that they share for the subjects of a tier, if they do. `query` is any of them.
    fn filter(&self, batch: &'a [Query], query: &Query, tier: Tier) -> Option<&dyn Filter> {
        if query.route.filter_of(tier) == query.route.filter {
            return Some(&self.words);
        }
        let swapped = || SwappedDense::new(self.members.iter().map(|&one| &batch[one]).collect());
        let swapped = (tier == Tier::Tiny).then(|| self.for_peptides.get_or_init(swapped))?;
        Some(swapped.as_ref()?)
    }
}

/// Queries that go through a chunk in one job.
#[derive(Clone)]
pub(crate) enum Group {
    /// All that share the word table of this index.
    Shared(usize),
    /// Some of those that are taken one by one.
    Alone(Range<usize>),
}

impl<'a> Prefilter<'a> {
    pub fn new(queries: &'a [Query]) -> Self {
        let mut sharing: Vec<(WordRules, Vec<usize>)> = Vec::new();
        let mut alone = Vec::new();
        for (number, query) in queries.iter().enumerate() {
            match WordRules::of(query).filter(|_| query.route.is_gated) {
                None => alone.push(number),
                Some(rules) => match sharing.iter_mut().find(|known| known.0 == rules) {
                    Some((_, members)) => members.push(number),
                    None => sharing.push((rules, vec![number])),
                },
            }
        }
        let shared = sharing.into_iter().map(|(rules, members)| {
            let own = members.iter().map(|&number| &queries[number]);
            Shared { words: Words::new(rules, own), for_peptides: OnceLock::new(), members }
        });
        let own = queries.iter().map(|_| Default::default()).collect();
        Self { queries, shared: shared.collect(), alone, own }
    }

    fn residues(&self, members: &[usize]) -> usize {
        members.iter().map(|&number| self.queries[number].len()).sum()
    }

    /// Whether most of the work is in jobs that each take a whole table of words.
    pub fn is_mostly_words(&self) -> bool {
        self.shared.iter().map(|shared| self.residues(&shared.members)).sum::<usize>()
            >= self.residues(&self.alone)
    }

    /// The groups for a chunk of this many residues, each with its share of the batch's residues.
    pub fn groups(&self, chunk_residues: usize, threads: usize) -> Vec<(Group, f64)> {
        let all: usize = self.queries.iter().map(Query::len).sum();
        let share = |residues: usize| residues as f64 / all as f64;
        let shared = self.shared.iter().enumerate();
        let mut groups: Vec<_> = shared
            .map(|(index, Shared { members, .. })| {
                (Group::Shared(index), share(self.residues(members)))
            })
            .collect();
        let enough = (JOB_CELLS / chunk_residues).min(all / (8 * threads));
        let mut first = 0;
        let mut residues = 0;
        for (index, &number) in self.alone.iter().enumerate() {
            residues += self.queries[number].len();
            if residues >= enough || index + 1 == self.alone.len() {
                groups.push((Group::Alone(first..index + 1), share(residues)));
                first = index + 1;
                residues = 0;
            }
        }
        groups
    }

    /// Hands `take` the place in the batch of each query of `group`, and what is chosen for it.
    pub fn select(
        &self,
        group: Group,
        indexed: &IndexedChunk,
        scratch: &mut Scratch,
        mut take: impl FnMut(usize, Selection) -> Result<()>,
    ) -> Result<()> {
        let (together, members) = match group {
            Group::Shared(index) => (Some(&self.shared[index]), &self.shared[index].members[..]),
            Group::Alone(indices) => (None, &self.alone[indices]),
        };
        // For each layout that a shared prefilter is for, what it chose for each member.
        let mut shared = [None, None, None];
        for (index, &number) in members.iter().enumerate() {
            let query = &self.queries[number];
            if !query.route.is_gated {
                take(number, Selection::Everything)?;
                continue;
            }
            let mut chosen = Chosen::default();
            for (tier, layout) in indexed.layouts(&query.plan) {
                chosen.append(
                    match together.and_then(|shared| shared.filter(self.queries, query, *tier)) {
                        Some(filter) => {
                            let select = || filter.select(&indexed.chunk, layout, scratch);
                            std::mem::take(
                                &mut shared[*tier as usize].get_or_insert_with(select)[index],
                            )
                        }
                        None => self
                            .own_filter(number, *tier)
                            .select(&indexed.chunk, layout, scratch)
                            .remove(0),
                    },
                );
            }
            take(number, Selection::Chosen(chosen))?;
        }
        Ok(())
    }

    fn own_filter(&self, number: usize, tier: Tier) -> &dyn Filter {
        let query = &self.queries[number];
        let kind = query.route.filter_of(tier);
        let first = Tier::ALL.iter().position(|&other| query.route.filter_of(other) == kind);
        let make = || filter_for(query, kind.expect("a query with gates has a prefilter"));
        self.own[number][first.unwrap_or(tier as usize)].get_or_init(make).as_ref()
    }
}

/// What the gates make of some `views` of a query with some `regions`: the first pair of them that
/// passes, or else the one that gets furthest. None if the search has no statistics to set gates by.
pub(crate) fn audit(
    query: &Query,
    views: Range<usize>,
    chunk: &Chunk,
    regions: &[Region],
) -> Option<Audit> {
    query.plan.local_statistics()?;
    let tier = query.plan.length_tier(chunk.compared_len(regions.first()?, &query.plan));
    let filter = filter_for(query, query.route.filter_of(tier)?);
    let mut furthest = None;
    for region in regions {
        let codes = chunk.codes(region, &query.plan);
        for window in windows_of(codes.len()).map(|window| &codes[window]) {
            let len = chunk.effective_len(region, window.len(), &query.plan);
            furthest = furthest.max(filter.audit(views.clone(), window, len));
            if furthest.is_some_and(|audit| audit.stage == Gate::Passed) {
                return furthest;
            }
        }
    }
    furthest
}
