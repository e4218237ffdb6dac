//! The one way in which the library starts threads.

use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// With fewer, a reader that does little with each item keeps waiting for the thread to be woken.
const ITEMS_AHEAD: usize = 4;

/// A lock whose holder panicked is taken all the same, since that panic ends the search.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs `main` beside `count` threads that each run `work`, and waits for them. `main` is told
/// whether all could be started. A panic of any of them is raised here.
pub(crate) fn beside<T>(
    count: usize,
    work: impl Fn() + Sync,
    main: impl FnOnce(io::Result<()>) -> T,
) -> T {
    let outcome = crossbeam::scope(|scope| {
        main((0..count).try_for_each(|_| scope.builder().spawn(|_| work()).map(drop)))
    });
    outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

/// `change` of each item, in their order, worked out on up to `count` threads.
pub(crate) fn map<A: Send, B: Send>(
    count: usize,
    items: Vec<A>,
    change: impl Fn(A) -> B + Sync,
) -> Vec<B> {
    let helpers = count.min(items.len()).saturating_sub(1);
    let (waiting, done) = (Mutex::new(items.into_iter().enumerate()), Mutex::new(Vec::new()));
    let work = || {
        for (number, item) in std::iter::from_fn(|| lock(&waiting).next()) {
            let changed = change(item);
            lock(&done).push((number, changed));
        }
    };
    // If the system has no more threads to give, the others do their share.
    beside(helpers, work, |_| work());
    let mut done = std::mem::take(&mut *lock(&done));
    done.sort_unstable_by_key(|&(number, _)| number);
    done.into_iter().map(|(_, item)| item).collect()
}

/// What `items` gives on a thread of its own, which keeps [`ITEMS_AHEAD`]. It ends once the receiver
/// is dropped, so a reader can own it. If it cannot start, the receiver gives nothing.
pub(crate) fn ahead<T: Send + 'static>(
    mut items: impl Iterator<Item = T> + Send + 'static,
) -> crossbeam::channel::Receiver<T> {
    let (sender, receiver) = crossbeam::channel::bounded(ITEMS_AHEAD);
    _ = std::thread::Builder::new().spawn(move || items.all(|item| sender.send(item).is_ok()));
    receiver
}

/// All of `items`, each made on another thread while the one before is in use. If that thread cannot
/// start, they are made here. Its panic is raised here.
pub(crate) fn in_advance<T: Send + 'static>(
    items: impl Iterator<Item = T> + Send + 'static,
) -> impl Iterator<Item = T> {
    let items = Arc::new(Mutex::new(items));
    let (own, (sender, receiver)) = (items.clone(), crossbeam::channel::bounded(0));
    let make = move || _ = lock(&own).all(|item| sender.send(item).is_ok());
    let mut thread = std::thread::Builder::new().spawn(make).ok();
    std::iter::from_fn(move || {
        receiver.recv().ok().or_else(|| match thread.take() {
            Some(ended) => ended.join().err().map(|panic| std::panic::resume_unwind(panic)),
            None => lock(&items).next(),
        })
    })
}
