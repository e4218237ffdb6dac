//! Hits past a batch's budget of memory wait in a temporary file, which has no name and so is gone
//! however the process ends.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::lock::lock;
use crate::error::{Error, Result};
use crate::results::{Hit, Side};

const BUDGET: usize = 256 << 20;

pub(crate) struct Spill {
    budget: usize,
    held: AtomicUsize,
    file: Mutex<Option<File>>,
}

/// About what `hits` take in memory.
fn weight<'a>(hits: impl IntoIterator<Item = &'a Hit>) -> usize {
    let of_hit = |hit: &Hit| {
        let flanks = |side: &Side| {
            side.flanks[0].len()
                + side.flanks[1].len()
                + side.excerpt.as_ref().map_or(0, |excerpt| excerpt.residues.len())
        };
        let alignments = hit
            .alignments
            .iter()
            .map(|one| 400 + 3 * one.marks.len() + flanks(&one.query) + flanks(&one.subject));
        200 + hit.subject.title.len() + alignments.sum::<usize>()
    };
    hits.into_iter().map(of_hit).sum()
}

fn failed(cause: io::Error) -> Error {
    Error::output("a temporary file of hits", &cause)
        .help("set TMPDIR to a folder with room, or lower `max_evalue` or `max_hits`")
}

impl Spill {
    pub fn new(budget: Option<usize>) -> Self {
        Self { budget: budget.unwrap_or(BUDGET), held: AtomicUsize::new(0), file: Mutex::new(None) }
    }

    /// Counts a hit as held, and tells whether the budget is then passed.
    pub fn hold(&self, hit: &Hit) -> bool {
        self.held.fetch_add(weight([hit]), Ordering::Relaxed) >= self.budget
    }

    pub fn release<'a>(&self, hits: impl IntoIterator<Item = &'a Hit>) {
        self.held.fetch_sub(weight(hits), Ordering::Relaxed);
    }

    /// Moves `hits` to the file, and gives their place there.
    pub fn write(&self, hits: Vec<Hit>) -> Result<Range<u64>> {
        self.release(&hits);
        let write = || {
            let (bytes, file) = (serde_json::to_vec(&hits)?, &mut *lock(&self.file));
            let file = match file {
                Some(file) => file,
                None => file.insert(tempfile::tempfile()?),
            };
            let start = file.seek(SeekFrom::End(0))?;
            file.write_all(&bytes).map(|()| start..start + bytes.len() as u64)
        };
        write().map_err(failed)
    }

    pub fn read(&self, place: Range<u64>) -> Result<Vec<Hit>> {
        let read = || {
            let (mut bytes, file) = (vec![0; (place.end - place.start) as usize], lock(&self.file));
            let mut file = file.as_ref().expect("something was written");
            file.seek(SeekFrom::Start(place.start))?;
            file.read_exact(&mut bytes)?;
            Ok(serde_json::from_slice(&bytes)?)
        };
        read().map_err(failed)
    }
}
