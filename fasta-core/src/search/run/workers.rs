//! One pass over the library: this thread reads, and the workers search each part with each query.

use std::ops::Range;
use std::sync::{Arc, Condvar, Mutex, OnceLock};

use crossbeam::channel::{Receiver, Sender, unbounded};

use crate::chunk::{Part, WINDOW_OVERLAP, WINDOW_STEP};
use crate::error::{Error, Result};
use crate::library::{LibraryReader, Size};
use crate::options::{Options, is_wanted};
use crate::query::Query;
use crate::results::FoundBefore;
use crate::search::pipeline::{Gates, Task};
use crate::search::top_hits::{BestHits, lock};
use crate::sequence::{Alphabet, windows};

/// Residues in a part. A few queries need small parts to keep all workers busy; many do better
/// with large ones, whose candidates fill more lanes.
const SMALL_PART: usize = 1 << 17;
const LARGE_PART: usize = 1 << 22;

/// Queries are grouped into tasks of about so many cells.
const TASK_CELLS: usize = 1 << 28;

pub(crate) struct Pass<'a> {
    pub options: &'a Options,
    pub found_before: Option<&'a FoundBefore>,
    pub threads: usize,
    pub queries: &'a [Query],
    pub best: &'a [BestHits<'a>],
    pub size: &'a Mutex<Size>,
    /// The library's size, if it was measured beforehand.
    pub whole_size: Option<Size>,
    /// A guess at its residues.
    pub expected_residues: u64,
    /// Is told the share of the pass that is done, if the library's size is known.
    pub progress: &'a (dyn Fn(Option<f64>) + Sync),
}

/// Residues that are read and not yet searched. It keeps the reader from running far ahead.
#[derive(Default)]
struct Backlog {
    residues: Mutex<usize>,
    shrunk: Condvar,
}

/// A part that counts towards the backlog until its last task is done.
struct Pending<'a> {
    part: Part,
    backlog: &'a Backlog,
}

impl Drop for Pending<'_> {
    fn drop(&mut self) {
        *lock(&self.backlog.residues) -= self.part.residues;
        self.backlog.shrunk.notify_one();
    }
}

struct Job<'a> {
    pending: Arc<Pending<'a>>,
    queries: Range<usize>,
    /// Its share of the pass.
    share: Option<f64>,
}

impl Pass<'_> {
    pub fn run(&self, library: &mut LibraryReader) -> Result<()> {
        let (backlog, done, failure) = (Backlog::default(), Mutex::new(0.0), OnceLock::new());
        let work = |jobs: Receiver<Job>| {
            let mut gates = Gates::default();
            for job in jobs.iter().filter(|_| failure.get().is_none()) {
                for number in job.queries {
                    let (query, best) = (&self.queries[number], &self.best[number]);
                    Task {
                        options: self.options,
                        query,
                        part: &job.pending.part,
                        best,
                        found_before: self.found_before,
                    }
                    .run(&mut gates)
                    .unwrap_or_else(|error| _ = failure.set(error));
                }
                let mut done = lock(&done);
                *done += job.share.unwrap_or(0.0);
                (self.progress)(job.share.map(|_| *done));
            }
        };
        let outcome = crossbeam::scope(|scope| {
            let (sender, receiver) = unbounded();
            for _ in 0..self.threads {
                let jobs = receiver.clone();
                scope.builder().spawn(|_| work(jobs)).map_err(|cause| {
                    Error::usage(format_args!("cannot start {} threads: {cause}", self.threads))
                })?;
            }
            drop(receiver);
            self.read(library, &backlog, &sender, &failure)
                .inspect_err(|error| _ = failure.set(error.clone()))
        });
        outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
        failure.into_inner().map_or(Ok(()), Err)
    }

    fn read<'b>(
        &self,
        library: &mut LibraryReader,
        backlog: &'b Backlog,
        jobs: &Sender<Job<'b>>,
        failure: &OnceLock<Error>,
    ) -> Result<()> {
        let views: usize = self.queries.iter().map(|query| query.views.len()).sum();
        let least = (self.expected_residues as usize / (16 * self.threads))
            .clamp(SMALL_PART, 4 * SMALL_PART);
        let part_size = (views * SMALL_PART / self.threads).clamp(least, LARGE_PART);
        let most_ahead =
            part_size * (2 * self.threads + 1).min(4 + self.threads * LARGE_PART / part_size / 4);
        let is_windowed = self.queries[0].setup.is_windowed;
        let spares_lower_case = self.options.mask_lower_case
            && self.options.habits.spares_lower_case_dna
            && library.alphabet == Alphabet::Dna;
        let (mut part, mut sent, mut read) = (Part::default(), Some(0.0), Some(0.0));
        let mut has_focused = false;
        let mut send = |part: &mut Part, reached: Option<f64>| {
            let part = std::mem::replace(part, Part::default());
            let is_full =
                |residues: &mut usize| *residues > 0 && *residues + part.residues > most_ahead;
            let waited = backlog.shrunk.wait_while(lock(&backlog.residues), is_full);
            *waited.unwrap_or_else(std::sync::PoisonError::into_inner) += part.residues;
            self.send(
                &Arc::new(Pending { part, backlog }),
                reached
                    .zip(std::mem::replace(&mut sent, reached))
                    .map(|(now, before)| now - before),
                jobs,
            );
        };
        while let Some((block, share)) = library.next()?.filter(|_| failure.get().is_none()) {
            *lock(self.size) = self.whole_size.unwrap_or(library.size());
            for record in (0..block.len())
                .filter(|&record| library.lengths.contains(&block.residues(record).len()))
            {
                if let Some(focus) = &self.options.focus {
                    if has_focused || !is_wanted(focus.subject.as_ref(), &block.label(record)) {
                        continue;
                    }
                    has_focused = true;
                }
                let len = block.residues(record).len();
                let is_spared =
                    spares_lower_case && !block.residues(record).iter().any(u8::is_ascii_uppercase);
                let has_masks = self.options.mask_lower_case && !is_spared;
                for window in
                    windows(len, if is_windowed { WINDOW_STEP } else { len }, WINDOW_OVERLAP)
                {
                    if part.residues >= part_size {
                        let within = (block.starts(record)[0] + window.start) as f64
                            / block.all_residues().len() as f64;
                        send(
                            &mut part,
                            read.zip(share)
                                .map(|(before, after)| before + within * (after - before)),
                        );
                    }
                    part.add(&block, record, window, has_masks);
                }
            }
            read = share;
        }
        *lock(self.size) = library.size();
        if part.residues > 0 {
            send(&mut part, read);
        }
        Ok(())
    }

    /// Sends the tasks of one part, which is `share` of the library.
    fn send<'b>(&self, pending: &Arc<Pending<'b>>, share: Option<f64>, jobs: &Sender<Job<'b>>) {
        let all: usize = self.queries.iter().map(Query::len).sum();
        let enough = (TASK_CELLS / pending.part.residues).min(all / (8 * self.threads));
        let (mut first, mut residues) = (0, 0);
        for (number, query) in self.queries.iter().enumerate() {
            residues += query.len();
            if residues >= enough || number + 1 == self.queries.len() {
                let share = share.map(|share| share * residues as f64 / all as f64);
                // This fails only if every worker has panicked, which `run` goes on to raise.
                _ = jobs.send(Job { pending: pending.clone(), queries: first..number + 1, share });
                (first, residues) = (number + 1, 0);
            }
        }
    }
}
