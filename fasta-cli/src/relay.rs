//! Runs a search on a thread of its own, so that it goes on with the next batch while the results of
//! the last are written.

use std::collections::VecDeque;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use fasta_core::{Cancel, Error, Options, QueryResult, Result, Source};

use crate::progress::{Progress, note};

/// The search waits while results of about this many bytes do.
const MOST_WAITING: usize = 32 << 20;

/// Results of about this many bytes are written together.
const WRITTEN_TOGETHER: usize = MOST_WAITING / 4;

/// Notes go the same way as results, so that they keep their places on a terminal.
enum Message {
    /// With about its number of bytes.
    Result(Box<QueryResult>, usize),
    Note(String),
}

#[derive(Default)]
struct Waiting {
    messages: VecDeque<Message>,
    bytes: usize,
    /// Whether the search or the writer has ended.
    is_closed: bool,
}

#[derive(Default)]
struct Relay {
    waiting: Mutex<Waiting>,
    changed: Condvar,
}

/// Closes the relay when either side ends, even by a panic.
struct Closer<'a>(&'a Relay, &'a Cancel);

impl Drop for Closer<'_> {
    fn drop(&mut self) {
        self.1.cancel();
        self.0.when(|_| true).is_closed = true;
        self.0.changed.notify_all();
    }
}

impl Relay {
    /// Waits until `is_ready`, or until it is closed.
    fn when(&self, is_ready: impl Fn(&Waiting) -> bool) -> MutexGuard<'_, Waiting> {
        let waiting = self.waiting.lock().unwrap_or_else(PoisonError::into_inner);
        let waited = self.changed.wait_while(waiting, |now| !now.is_closed && !is_ready(now));
        waited.unwrap_or_else(PoisonError::into_inner)
    }

    fn send(&self, message: Message) {
        let mut waiting = self.when(|now| now.bytes < MOST_WAITING);
        if !waiting.is_closed {
            waiting.bytes += if let Message::Result(_, bytes) = message { bytes } else { 0 };
            waiting.messages.push_back(message);
            self.changed.notify_all();
        }
    }

    /// The next results, and the note that follows them if one does. None at the end.
    fn receive(&self) -> Option<(Vec<QueryResult>, Option<String>)> {
        let mut waiting = self.when(|now| !now.messages.is_empty());
        waiting.messages.front()?;
        let (mut results, mut note, mut taken) = (Vec::new(), None, 0);
        while taken < WRITTEN_TOGETHER && note.is_none() {
            match waiting.messages.pop_front() {
                Some(Message::Result(result, bytes)) => {
                    results.push(*result);
                    taken += bytes;
                }
                Some(Message::Note(text)) => note = Some(text),
                None => break,
            }
        }
        waiting.bytes -= taken;
        self.changed.notify_all();
        Some((results, note))
    }
}

fn weight(result: &QueryResult) -> usize {
    let alignments = result.hits().iter().flat_map(|hit| hit.alignments());
    let of_hits: usize = alignments.map(|one| 600 + 3 * one.length()).sum();
    1000 + result.query().length() + of_hits
}

/// Searches the library with the queries, and hands `write` the results in order, some at a time.
pub fn search(
    options: Options,
    [queries, library]: &[Source; 2],
    progress: &Progress,
    mut write: impl FnMut(&mut [QueryResult]) -> Result<()>,
) -> Result<()> {
    let (relay, cancel) = (Relay::default(), Cancel::new());
    // Results with a score for every subject are too large to wait together.
    let least_weight = if options.all_scores { MOST_WAITING } else { 0 };
    let search = progress.search(options).cancel_with(&cancel);
    let search = search.on_note(|text| relay.send(Message::Note(text.into())));
    std::thread::scope(|scope| {
        let run = || {
            let _closer = Closer(&relay, &cancel);
            search.run(queries, library, |result| {
                let bytes = weight(&result).max(least_weight);
                relay.send(Message::Result(Box::new(result), bytes));
                Ok(())
            })
        };
        let searching = std::thread::Builder::new().spawn_scoped(scope, run);
        let searching = searching
            .map_err(|cause| Error::usage(format_args!("cannot start a thread: {cause}")))?;
        let _closer = Closer(&relay, &cancel);
        while let Some((mut results, text)) = relay.receive() {
            progress
                .hidden(|| write(&mut results).map(|()| text.iter().for_each(|text| note(text))))?;
        }
        searching.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
