//! What a search found for one query.

use std::borrow::Cow;
use std::io;

use ahash::AHashSet;
use serde::{Deserialize, Serialize};

use super::alignment::{Alignment, Rank};
use super::counts::Counts;
use super::features::Features;
use super::hit::Hit;
use super::parameters::Parameters;
use super::scorer::Scorer;
use super::stored::StoredHits;
use crate::library::Size;
use crate::options::Kind;
use crate::sequence::Label;

/// A hit that the correction for composition takes away is counted if it had this E-value or less.
const STRONG_EVALUE: f64 = 0.01;

/// One query's hits, with all that shaped them.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct QueryResult {
    pub(crate) query: Label,
    /// The query's residues. Part files of the first release have them only for DNA against DNA.
    pub(crate) bases: String,
    /// FASTQ's quality for each of them, or none.
    #[serde(default)]
    pub(crate) qualities: String,
    /// In a shard's result, checksums of the query and of the library.
    pub(crate) digests: [u32; 2],
    pub(crate) query_file: String,
    pub(crate) library_file: String,
    pub(crate) library: Size,
    pub(crate) parameters: Parameters,
    pub(crate) counts: Counts,
    pub(crate) histogram: Vec<Bar>,
    /// Every subject's score, if that was asked for.
    #[serde(skip)]
    pub(crate) all_scores: Vec<SubjectScores>,
    /// In an iterated search, how many new subjects each round found for the profile.
    #[serde(default)]
    pub(crate) rounds: Vec<usize>,
    /// What the last round searched with, if that was asked for.
    #[serde(skip)]
    pub(crate) profile: Option<crate::scoring::pssm::Pssm>,
    /// The subjects that were strong hits before the correction for composition, and are none after.
    #[serde(default)]
    pub(crate) discounted: Vec<Discount>,
    /// What the alignments were scored with. A part file does not keep it.
    #[serde(skip)]
    pub(crate) scorer: Option<Scorer>,
    /// The features of the query and the hits, once the result has been annotated.
    #[serde(skip)]
    pub(crate) features: Option<Features>,
    pub(crate) hits: Vec<Hit>,
    /// The best subject that the limit on their number left out. SAM's mapping quality needs it.
    #[serde(skip)]
    pub(crate) runner_up: Option<Hit>,
    /// Takes the place of `hits` if they are very many and [`crate::options::Habits::stores_hits`].
    #[serde(skip)]
    pub(crate) stored: Option<StoredHits>,
}

/// One subject's scores, whether it is a hit or not.
#[derive(Clone, Debug)]
pub(crate) struct SubjectScores {
    pub subject: Label,
    pub score: i32,
    /// Only the classic method works these out for every pair.
    pub stages: Option<crate::method::StageScores>,
}

/// What the correction for composition did to a subject's best raw alignment.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Discount {
    /// The subject's place in the library.
    pub subject: u64,
    /// ln of the E-value without the correction, and with it.
    pub before: f64,
    pub after: f64,
}

impl QueryResult {
    /// The query.
    pub fn query(&self) -> &Label {
        &self.query
    }

    /// The hits, by E-value, then score, then place in the library.
    pub fn hits(&self) -> &[Hit] {
        &self.hits
    }

    /// Keeps only the hits that `is_wanted`. None may be stored.
    #[doc(hidden)]
    pub fn retain_hits(&mut self, is_wanted: impl FnMut(&Hit) -> bool) {
        self.hits.retain(is_wanted);
        self.runner_up = None;
    }

    /// The same result, as that of a file's first query.
    #[doc(hidden)]
    pub fn as_first_query(&self) -> Self {
        Self { query: Label { number: 0, ..self.query.clone() }, ..self.clone() }
    }

    /// The hits, whether they are held or stored.
    pub(crate) fn each_hit(&self) -> impl Iterator<Item = io::Result<Cow<'_, Hit>>> {
        let stored = self.stored.iter().flat_map(|StoredHits { file, stubs }| {
            stubs.iter().map(|stub| file.read(stub).map(Cow::Owned))
        });
        self.hits.iter().map(|hit| Ok(Cow::Borrowed(hit))).chain(stored)
    }

    /// The rank, the subject and the number of alignments of each of those.
    fn outlines(&self) -> impl DoubleEndedIterator<Item = (Rank, u64, usize)> {
        let held = self
            .hits
            .iter()
            .map(|hit| (hit.best().rank(), hit.subject.number, hit.alignments.len()));
        let stubs = self.stored.iter().flat_map(|stored| &stored.stubs);
        held.chain(stubs.map(|stub| (stub.rank, stub.subject, stub.alignments as usize)))
    }

    pub(crate) fn hit_count(&self) -> usize {
        self.hits.len() + self.stored.as_ref().map_or(0, |stored| stored.stubs.len())
    }

    pub(crate) fn alignment_count(&self) -> usize {
        self.outlines().map(|(_, _, alignments)| alignments).sum()
    }

    /// The same result with all hits in memory.
    pub(crate) fn held(&self) -> io::Result<Cow<'_, Self>> {
        if self.stored.is_none() {
            return Ok(Cow::Borrowed(self));
        }
        let hits =
            self.each_hit().map(|hit| hit.map(Cow::into_owned)).collect::<io::Result<_>>()?;
        Ok(Cow::Owned(Self { hits, stored: None, ..self.clone() }))
    }

    /// Ranks the hits, whose E-values are final, and keeps those that the cut-offs allow.
    ///
    /// In a shard, filters that set hits against each other wait for the merge.
    pub(crate) fn apply_cutoffs(&mut self, is_shard: bool) {
        let cutoffs = self.parameters.cutoffs;
        cutoffs.apply_to_each(&self.query, &mut self.hits, self.parameters.is_separate);
        if !(is_shard && cutoffs.filters.are_relative()) {
            let runner_up = cutoffs.keep_best(&self.query, &mut self.hits);
            self.runner_up = runner_up.filter(|_| self.parameters.kind == Kind::Dna);
        }
        self.keep_lost_discounts();
    }

    /// Keeps the discounts of the subjects that would have been strong hits without them.
    fn keep_lost_discounts(&mut self) {
        let cutoffs = self.parameters.cutoffs;
        // A subject that would have ranked after a full list was not lost to the correction.
        let last = self.outlines().next_back().filter(|_| self.hit_count() >= cutoffs.max_hits);
        let strong = libm::log(cutoffs.max_evalue.min(STRONG_EVALUE));
        let limit = last.map_or(strong, |(rank, ..)| rank.0.min(strong));
        self.discounted.retain(|discount| {
            discount.before <= limit && discount.after > libm::log(cutoffs.max_evalue)
        });
        // Under `--top`, spaced words leave it to timing which of the lesser pairs are aligned at all.
        let is_cut_at_top = cutoffs.filters.top_percent.is_some() && self.hit_count() > 0;
        if is_cut_at_top && self.parameters.has_spaced_words {
            self.discounted.clear();
        }
        if !self.discounted.is_empty() {
            let reported: AHashSet<_> = self.outlines().map(|(_, subject, _)| subject).collect();
            self.discounted.retain(|one| cutoffs.max_hits > 0 && !reported.contains(&one.subject));
            self.discounted
                .sort_by(|a, b| a.subject.cmp(&b.subject).then(a.before.total_cmp(&b.before)));
            self.discounted.dedup_by_key(|discount| discount.subject);
        }
    }

    /// The number of sequences that the E-values are for.
    pub(crate) fn effective_size(&self) -> u64 {
        self.parameters.library_size.unwrap_or(self.library.sequences)
    }

    /// Every alignment with its subject, in the order of a report.
    pub(crate) fn alignments(&self) -> impl Iterator<Item = (&Label, &Alignment)> {
        self.hits
            .iter()
            .flat_map(|hit| hit.alignments.iter().map(|alignment| (&hit.subject, alignment)))
    }
}

/// The pairs that scored from `from` up to the next bar's. The first and last are open-ended.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Bar {
    pub from: i32,
    pub observed: u64,
    pub expected: Option<f64>,
}
