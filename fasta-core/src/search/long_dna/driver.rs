//! The steps from the candidates of a chunk to the targets of long pairs.

use super::gather::{SeededSubject, Unfinished};
use super::{chains, frameshifts};
use crate::chunk::Chunk;
use crate::error::Result;
use crate::prefilter::Candidate;
use crate::query::Query;
use crate::search::hooks::Cancel;
use crate::search::targets::Target;

/// The targets of the subjects that lie in `chunk`.
///
/// The seeds of a subject that spans several chunks wait in `unfinished` for the last of them. Each
/// of its pairs may be more work than a whole chunk, so `defer` makes a job of each, which calls
/// [`targets_of_subject`].
pub(crate) fn targets(
    query: &Query,
    chunk: &Chunk,
    candidates: Vec<Candidate>,
    unfinished: &Unfinished,
    cancel: &Cancel,
    defer: &dyn Fn(SeededSubject),
) -> Result<Vec<Target>> {
    let [here, spanning] = unfinished.gather(query, chunk, candidates);
    for SeededSubject { whole, pairs } in spanning {
        pairs.into_iter().for_each(|pair| defer(SeededSubject { whole, pairs: vec![pair] }));
    }
    let mut targets = Vec::new();
    for subject in here {
        cancel.check()?;
        targets.extend(targets_of_subject(query, chunk, subject, 1));
    }
    targets.sort_by_key(|target| target.view);
    Ok(targets)
}

/// A long pair may use this many `threads`.
pub(crate) fn targets_of_subject(
    query: &Query,
    chunk: &Chunk,
    subject: SeededSubject,
    threads: usize,
) -> Vec<Target> {
    let mut targets = Vec::new();
    for pair in subject.pairs {
        let region = subject.whole.read(pair.reading);
        if region.len() <= query.route.longest_aligned_whole {
            targets.push(Target { estimate: pair.estimate, ..Target::new(pair.view, region) });
        } else if query.plan.kind.has_frameshifts() {
            targets.extend(frameshifts::targets(query, region, &pair));
        } else {
            targets.extend(chains::targets(query, chunk, region, &pair, threads));
        }
    }
    targets
}
