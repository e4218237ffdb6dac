//! Gathers the seeds of a query with a whole subject, whose windows may lie in several chunks.

use std::sync::Mutex;

use ahash::AHashMap;

use crate::chunk::{Chunk, Region, WINDOW_OVERLAP, WINDOW_STEP};
use crate::prefilter::{Candidate, Seed};
use crate::query::Query;
use crate::sequence::translate::Reading;
use crate::sequence::windows;
use crate::threads::lock;

/// One view and one reading of a whole subject, with all their seeds. Where frames can shift, these
/// are strands, and the seeds of all three frames count in codons.
pub(super) struct SeededPair {
    pub view: usize,
    pub reading: Reading,
    pub seeds: Vec<Seed>,
    pub estimate: i32,
}

/// The seeded pairs of one subject.
pub(crate) struct SeededSubject {
    /// All of it, in the chunk at hand.
    pub(super) whole: Region,
    pub(super) pairs: Vec<SeededPair>,
}

/// The subjects of which some windows are yet to be searched.
#[derive(Default)]
pub(crate) struct Unfinished {
    /// By the places of the query and of the subject.
    subjects: Mutex<AHashMap<(u64, u64), Searched>>,
}

/// How many windows of a subject have been searched, and their pairs.
type Searched = (usize, Vec<SeededPair>);

impl Unfinished {
    /// The subjects that lie wholly in `chunk`, and those longer ones that it was the last chunk of.
    pub(super) fn gather(
        &self,
        query: &Query,
        chunk: &Chunk,
        mut candidates: Vec<Candidate>,
    ) -> [Vec<SeededSubject>; 2] {
        candidates.sort_unstable_by_key(|candidate| candidate.region);
        let mut subjects: Vec<SeededSubject> = Vec::new();
        for candidate in candidates {
            let whole = chunk.whole(&candidate.region);
            let pair = in_whole_subject(query, candidate, whole.len());
            match subjects.last_mut() {
                Some(last) if last.whole == whole => last.pairs.push(pair),
                _ => subjects.push(SeededSubject { whole, pairs: vec![pair] }),
            }
        }
        let mut finished = Vec::new();
        let mut ends = vec![
            chunk.whole(&chunk.regions[0]),
            chunk.whole(&chunk.regions[chunk.regions.len() - 1]),
        ];
        ends.dedup();
        for whole in ends.into_iter().filter(|_| query.plan.is_windowed) {
            let all = windows(whole.len(), WINDOW_STEP, WINDOW_OVERLAP).size_hint().0;
            let here = chunk.windows_of(&whole);
            if here < all {
                let own = subjects
                    .extract_if(.., |subject| subject.whole == whole)
                    .flat_map(|subject| subject.pairs);
                let key = (query.record.label.number, chunk.number(&whole));
                let unfinished = &mut *lock(&self.subjects);
                let (seen, pairs) = unfinished.entry(key).or_default();
                pairs.extend(own);
                *seen += here;
                if *seen == all {
                    finished.extend(
                        unfinished.remove(&key).map(|(_, pairs)| SeededSubject { whole, pairs }),
                    );
                }
            }
        }
        subjects.iter_mut().chain(&mut finished).for_each(SeededSubject::merge_windows);
        [subjects, finished]
    }
}

impl SeededSubject {
    /// Leaves one pair for each view and reading, with its seeds in an order that no timing changes.
    fn merge_windows(&mut self) {
        self.pairs.sort_by_key(|pair| (pair.view, pair.reading));
        self.pairs.dedup_by(|next, first| {
            let is_same = (next.view, next.reading) == (first.view, first.reading);
            if is_same {
                first.seeds.append(&mut next.seeds);
                first.estimate = first.estimate.max(next.estimate);
            }
            is_same
        });
        self.pairs.iter_mut().for_each(|pair| pair.seeds.sort_unstable());
    }
}

/// Moves the seeds of a window to where they are in the whole subject, which has `len` residues.
fn in_whole_subject(query: &Query, candidate: Candidate, len: usize) -> SeededPair {
    let Candidate { mut view, region, mut seeds, estimate } = candidate;
    let mut reading = region.reading;
    let mut offset = if reading.is_reverse { len - region.end } else { region.start };
    if let Some(frame) = &mut reading.frame {
        let first_base = offset + usize::from(*frame);
        *frame = (first_base % 3) as u8;
        offset = first_base / 3;
    }
    seeds.iter_mut().for_each(|seed| seed.diagonal += offset as isize);
    if query.plan.kind.has_frameshifts() {
        view = view / 3 * 3;
        reading = reading.strand();
    }
    SeededPair { view, reading, seeds, estimate }
}
