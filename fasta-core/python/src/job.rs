//! Work on a thread of its own, which never touches the interpreter. Python waits for its events
//! without the interpreter's lock, a moment at a time, and so stays free to handle signals.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use fasta_core::{Cancel, Error, Options, Result, Search};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::error::exception;

/// The work waits while so many events have not been taken.
const EVENTS_AHEAD: usize = 16;

const LONGEST_WAIT: Duration = Duration::from_millis(50);

/// As much as a program's main thread has.
const STACK_BYTES: usize = 8 << 20;

/// Makes a Python object, once the interpreter's lock is held.
type Value = Box<dyn FnOnce(Python) -> PyResult<Py<PyAny>> + Send>;

enum Event {
    Value(Value),
    Note(String),
    Done,
    Failed(Error),
    Panicked(String),
}

/// The working thread's end of a [`Job`].
pub struct Outbox {
    events: SyncSender<Event>,
    share: Arc<AtomicU64>,
    cancel: Cancel,
}

impl Outbox {
    /// Fails if nobody is left to take `value`, which ends the work.
    pub fn send(&self, value: impl for<'py> IntoPyObject<'py> + Send + 'static) -> Result<()> {
        let sent = self.events.send(Event::Value(Box::new(move |py| value.into_py_any(py))));
        sent.map_err(|_| Error::output("Python", &std::io::ErrorKind::BrokenPipe.into()))
    }

    pub fn note(&self, text: &str) {
        _ = self.events.send(Event::Note(text.into()));
    }

    /// A search that reports to the job, and stops with it.
    pub fn search(&self, options: Options) -> Search<'_> {
        let store = |share: f64| self.share.store(share.to_bits(), Ordering::Relaxed);
        Search::new(options)
            .cancel_with(&self.cancel)
            .on_note(|text| self.note(text))
            .on_progress(move |share| share.into_iter().for_each(store))
    }
}

#[pyclass(frozen, module = "fasta_search._native")]
pub struct Job {
    /// None once the job is closed.
    events: Mutex<Option<Receiver<Event>>>,
    /// The bits of a float.
    share: Arc<AtomicU64>,
    cancel: Cancel,
}

impl Job {
    pub fn start(work: impl FnOnce(&Outbox) -> Result<()> + Send + 'static) -> PyResult<Self> {
        let (sender, receiver) = sync_channel(EVENTS_AHEAD);
        let job = Self {
            events: Mutex::new(Some(receiver)),
            share: Arc::default(),
            cancel: Cancel::new(),
        };
        let outbox =
            Outbox { events: sender, share: job.share.clone(), cancel: job.cancel.clone() };
        let run = move || {
            let last = match catch_unwind(AssertUnwindSafe(|| work(&outbox))) {
                Ok(Ok(())) => Event::Done,
                Ok(Err(error)) => Event::Failed(error),
                Err(panic) => {
                    let text = panic.downcast_ref::<String>().map(String::as_str);
                    let text = text.or(panic.downcast_ref::<&str>().copied());
                    Event::Panicked(text.unwrap_or("see standard error").into())
                }
            };
            _ = outbox.events.send(last);
        };
        std::thread::Builder::new().name("fasta".into()).stack_size(STACK_BYTES).spawn(run)?;
        Ok(job)
    }
}

#[pymethods]
impl Job {
    /// The next event and its content: "value", "note", "done" or "closed"; or "waiting" if there
    /// is none for a moment. Raises what the work failed with.
    fn poll(&self, py: Python) -> PyResult<(&'static str, Py<PyAny>)> {
        let event = py.detach(|| {
            let events = self.events.lock().unwrap_or_else(PoisonError::into_inner);
            let events = events.as_ref().ok_or(RecvTimeoutError::Disconnected)?;
            events.recv_timeout(LONGEST_WAIT)
        });
        match event {
            Ok(Event::Value(value)) => Ok(("value", value(py)?)),
            Ok(Event::Note(text)) => Ok(("note", text.into_py_any(py)?)),
            Ok(Event::Done) => Ok(("done", py.None())),
            Ok(Event::Failed(error)) if error.kind() != fasta_core::ErrorKind::Cancelled => {
                Err(exception(error))
            }
            Ok(Event::Panicked(text)) => {
                Err(PyRuntimeError::new_err(format!("this is a bug in fasta: {text}")))
            }
            Err(RecvTimeoutError::Timeout) => Ok(("waiting", py.None())),
            Ok(Event::Failed(_)) | Err(RecvTimeoutError::Disconnected) => Ok(("closed", py.None())),
        }
    }

    /// The share of the work that is done.
    fn share(&self) -> f64 {
        f64::from_bits(self.share.load(Ordering::Relaxed)).clamp(0.0, 1.0)
    }

    /// Stops the work, without waiting for it.
    fn close(&self, py: Python) {
        self.cancel.cancel();
        py.detach(|| *self.events.lock().unwrap_or_else(PoisonError::into_inner) = None);
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.cancel.cancel();
    }
}
