//! Hits past a batch's budget of memory wait in a temporary file.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use crate::error::{Error, Result};
use crate::results::{Hit, HitFile, Side, StoredHits, Stub};

const BUDGET: usize = 256 << 20;

pub(crate) struct Spill {
    budget: usize,
    held: AtomicUsize,
    file: Arc<HitFile>,
    is_in_use: AtomicBool,
    /// Whether a result may leave its hits in the file.
    may_store: bool,
}

/// About what `hits` take in memory.
fn weight<'a>(hits: impl IntoIterator<Item = &'a Hit>) -> usize {
    let of_hit = |hit: &Hit| {
        let letters = |side: &Side| {
            side.row.len()
                + side.flanks[0].len()
                + side.flanks[1].len()
                + side.excerpt.as_ref().map_or(0, |excerpt| excerpt.residues.len())
        };
        let alignments = hit
            .alignments
            .iter()
            .map(|one| 400 + one.marks.len() + letters(&one.query) + letters(&one.subject));
        200 + hit.subject.title.len() + alignments.sum::<usize>()
    };
    hits.into_iter().map(of_hit).sum()
}

fn failed(cause: io::Error) -> Error {
    Error::output("a temporary file of hits", &cause)
        .help("set TMPDIR to a folder with room, or lower `max_evalue` or `max_hits`")
}

impl Spill {
    pub fn new(budget: Option<usize>, may_store: bool) -> Self {
        Self {
            budget: budget.unwrap_or(BUDGET),
            held: AtomicUsize::new(0),
            file: Arc::default(),
            is_in_use: AtomicBool::new(false),
            may_store,
        }
    }

    /// Counts a hit as held, and tells whether the budget is then passed.
    pub fn hold(&self, hit: &Hit) -> bool {
        self.held.fetch_add(weight([hit]), Ordering::Relaxed) >= self.budget
    }

    pub fn release<'a>(&self, hits: impl IntoIterator<Item = &'a Hit>) {
        self.held.fetch_sub(weight(hits), Ordering::Relaxed);
    }

    pub fn write(&self, hits: &[Hit]) -> Result<Vec<Stub>> {
        self.is_in_use.store(true, Ordering::Relaxed);
        self.file.write(hits).map_err(failed)
    }

    /// Whether any hit has been written to the file.
    pub fn is_in_use(&self) -> bool {
        self.is_in_use.load(Ordering::Relaxed)
    }

    pub fn read(&self, stubs: &[Stub]) -> Result<Vec<Hit>> {
        stubs.iter().map(|stub| self.file.read(stub).map_err(failed)).collect()
    }

    /// Whether one query's hits had better stay in the file.
    pub fn should_store(&self, stubs: &[Stub]) -> bool {
        self.may_store && stubs.iter().map(|stub| stub.bytes).sum::<usize>() > self.budget / 8
    }

    pub fn stored(&self, stubs: Vec<Stub>) -> StoredHits {
        StoredHits { file: self.file.clone(), stubs }
    }
}
