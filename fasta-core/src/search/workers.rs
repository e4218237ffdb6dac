//! The threads of one pass. The calling thread reads the library, and the workers take jobs: each is
//! one chunk with some of the queries.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Condvar, Mutex, PoisonError};

use crossbeam::channel::{Sender, unbounded};

use super::hooks::Cancel;
use super::long_dna::{self, SeededSubject, Unfinished};
use super::task::Task;
use super::top_hits::BestHits;
use crate::chunk::Cutter;
use crate::error::{Error, Result};
use crate::library::{LibraryReader, Size};
use crate::prefilter::{Group, IndexedChunk, Prefilter, Scratch};
use crate::query::Query;
use crate::sequence::Block;
use crate::threads::{self, lock};

/// Residues in a chunk. A few queries need small chunks to keep all workers busy; many do better
/// with large ones, whose candidates fill more lanes.
const SMALL_CHUNK: usize = 1 << 17;
const LARGE_CHUNK: usize = 1 << 22;

pub(super) struct Workers<'a> {
    pub threads: usize,
    pub queries: &'a [Query],
    pub prefilter: Prefilter<'a>,
    /// Where each query's hits go.
    pub best: &'a [BestHits<'a>],
    pub cancel: &'a Cancel,
    /// Is told the share of the pass that is done, if the library's size is known.
    pub progress: &'a (dyn Fn(Option<f64>) + Sync),
}

/// Residues that are read and not yet searched. It keeps the reader from running far ahead.
#[derive(Default)]
struct Backlog {
    residues: Mutex<usize>,
    shrunk: Condvar,
}

/// A chunk that counts towards the backlog until its last job is done.
struct Pending<'a> {
    /// Its place among the chunks.
    number: usize,
    indexed: Arc<IndexedChunk>,
    backlog: &'a Backlog,
}

impl Backlog {
    /// Waits until there is room for `indexed` among `most` residues.
    fn admit(&self, number: usize, indexed: Arc<IndexedChunk>, most: usize) -> Pending<'_> {
        let more = indexed.chunk.residues;
        let is_full = |residues: &mut usize| *residues > 0 && *residues + more > most;
        let waited = self.shrunk.wait_while(lock(&self.residues), is_full);
        *waited.unwrap_or_else(PoisonError::into_inner) += more;
        Pending { number, indexed, backlog: self }
    }
}

impl Drop for Pending<'_> {
    fn drop(&mut self) {
        *lock(&self.backlog.residues) -= self.indexed.chunk.residues;
        self.backlog.shrunk.notify_one();
    }
}

/// The error of the earliest chunk that had one, so that a library with several faults always gets
/// the same message.
#[derive(Default)]
struct Failure(Mutex<Option<(usize, Error)>>);

impl Failure {
    fn note(&self, chunk: usize, error: Error) {
        let known = &mut *lock(&self.0);
        if known.as_ref().is_none_or(|&(earlier, _)| chunk < earlier) {
            *known = Some((chunk, error));
        }
    }

    /// Whether this chunk, or one before it, has failed.
    fn has_reached(&self, chunk: usize) -> bool {
        lock(&self.0).as_ref().is_some_and(|&(failed, _)| failed <= chunk)
    }
}

/// What the workers of a pass have in common.
struct Shared<'a> {
    /// Refuses a block that is not sound.
    check: &'a (dyn Fn(&Block) -> Result<()> + Sync),
    unfinished: Unfinished,
    /// How many workers have a job.
    busy: AtomicUsize,
}

struct Job<'a> {
    pending: Arc<Pending<'a>>,
    work: Work,
    /// Its share of the pass.
    share: Option<f64>,
    /// For the jobs that follow from it. Workers stop once no job is left to hold one.
    sender: Sender<Job<'a>>,
}

enum Work {
    /// Takes some queries through the prefilter, and aligns their candidates.
    Search(Group),
    /// Aligns the query with this place in the batch with a subject that spans several chunks.
    Align(usize, SeededSubject),
}

/// Takes a chunk and the share of the library up to its end, and tells whether more are wanted.
type Submit<'a> = dyn FnMut(Arc<IndexedChunk>, Option<f64>) -> bool + 'a;

impl Workers<'_> {
    /// Searches chunks that are in memory.
    pub fn search_loaded(&self, chunks: &[(Arc<IndexedChunk>, Option<f64>)]) -> Result<()> {
        self.run(usize::MAX, &|_| Ok(()), |submit| {
            _ = chunks.iter().all(|(chunk, share)| submit(chunk.clone(), *share));
            Ok(())
        })
    }

    /// Searches a library as it is read, and tells `on_size` how much of it there is so far.
    pub fn search_stream(
        &self,
        reader: &mut LibraryReader,
        cutter: Cutter,
        file_size: Option<u64>,
        on_size: impl Fn(Size),
    ) -> Result<()> {
        let residues = self.chunk_residues(file_size);
        let chunks_ahead =
            (2 * self.threads + 1).min(4 + self.threads * LARGE_CHUNK / residues / 4);
        reader.allow_uneven_blocks();
        self.run(residues * chunks_ahead, &reader.leave_checks(), |submit| {
            cutter.cut(reader, residues, |chunk, share, size| {
                on_size(size);
                submit(Arc::new(IndexedChunk::new(chunk)), share)
            })
        })
    }

    fn chunk_residues(&self, file_size: Option<u64>) -> usize {
        let sixteenth = file_size.unwrap_or(0) as usize / (16 * self.threads);
        if self.prefilter.is_mostly_words() {
            // Such a chunk is one job, so there must be enough of them to end together.
            return sixteenth.clamp(SMALL_CHUNK, LARGE_CHUNK / 2);
        }
        let views: usize = self.queries.iter().map(|query| query.views.len()).sum();
        (views * SMALL_CHUNK / self.threads)
            .clamp(sixteenth.clamp(SMALL_CHUNK, 4 * SMALL_CHUNK), LARGE_CHUNK)
    }

    /// Starts the workers, and has `read` submit the chunks, at most `most_ahead` residues ahead.
    fn run(
        &self,
        most_ahead: usize,
        check: &(dyn Fn(&Block) -> Result<()> + Sync),
        read: impl FnOnce(&mut Submit) -> Result<()>,
    ) -> Result<()> {
        let shared = Shared { check, unfinished: Unfinished::default(), busy: AtomicUsize::new(0) };
        let backlog = Backlog::default();
        let done = Mutex::new(0.0);
        let failure = Failure::default();
        let (sender, jobs) = unbounded::<Job>();
        let work = || {
            let mut scratch = Scratch::default();
            for job in jobs.iter().filter(|job| !failure.has_reached(job.pending.number)) {
                let (share, chunk) = (job.share, job.pending.number);
                shared.busy.fetch_add(1, Ordering::Relaxed);
                // After a panic the other jobs must still be taken, or the reader would wait for ever.
                match catch_unwind(AssertUnwindSafe(|| self.work(job, &shared, &mut scratch))) {
                    Ok(outcome) => outcome.unwrap_or_else(|error| failure.note(chunk, error)),
                    Err(panic) => {
                        failure.note(0, Error::cancelled());
                        jobs.iter().for_each(drop);
                        resume_unwind(panic)
                    }
                }
                shared.busy.fetch_sub(1, Ordering::Relaxed);
                let mut done = lock(&done);
                *done += share.unwrap_or(0.0);
                (self.progress)(share.map(|_| *done));
            }
        };
        threads::beside(self.threads, work, |started| {
            // Workers stop once this is dropped and no job is left.
            let sender = sender;
            started.map_err(|cause| {
                Error::usage(format_args!("cannot start {} threads: {cause}", self.threads))
            })?;
            let (mut sent, mut chunks) = (Some(0.0), 0);
            let mut submit = |chunk, reached: Option<f64>| {
                let share = reached
                    .zip(std::mem::replace(&mut sent, reached))
                    .map(|(now, before)| now - before);
                self.send(&Arc::new(backlog.admit(chunks, chunk, most_ahead)), share, &sender);
                chunks += 1;
                !failure.has_reached(chunks)
            };
            read(&mut submit).unwrap_or_else(|error| failure.note(chunks, error));
            Ok(())
        })?;
        lock(&failure.0).take().map_or(Ok(()), |(_, error)| Err(error))
    }

    fn work(&self, job: Job, shared: &Shared, scratch: &mut Scratch) -> Result<()> {
        let Job { pending, work, share, sender } = job;
        let chunk = &pending.indexed.chunk;
        let task = |number: usize| Task {
            query: &self.queries[number],
            chunk,
            best: &self.best[number],
            cancel: self.cancel,
        };
        match work {
            Work::Align(number, subject) => {
                // One long pair may be all that is left, and then takes the idle workers' share.
                let threads = || 1 + self.threads - shared.busy.load(Ordering::Relaxed);
                let query = &self.queries[number];
                let targets = long_dna::targets_of_subject(query, chunk, subject, threads());
                task(number).align_side_by_side(targets, threads())
            }
            Work::Search(group) => {
                chunk.blocks().try_for_each(shared.check)?;
                self.prefilter.select(group, &pending.indexed, scratch, |number, selection| {
                    let defer = |subject| {
                        let (work, share) = (Work::Align(number, subject), share.map(|_| 0.0));
                        _ = sender.send(Job {
                            pending: pending.clone(),
                            work,
                            share,
                            sender: sender.clone(),
                        });
                    };
                    task(number).run(selection, &shared.unfinished, &defer)
                })
            }
        }
    }

    /// Sends the jobs of one chunk, which is `share` of the library.
    fn send<'b>(&self, pending: &Arc<Pending<'b>>, share: Option<f64>, jobs: &Sender<Job<'b>>) {
        for (group, of_batch) in self.prefilter.groups(pending.indexed.chunk.residues, self.threads)
        {
            _ = jobs.send(Job {
                pending: pending.clone(),
                work: Work::Search(group),
                sender: jobs.clone(),
                share: share.map(|share| share * of_batch),
            });
        }
    }
}
