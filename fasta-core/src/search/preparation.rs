//! Prepares the queries of a batch. A profile takes milliseconds to predict and to calibrate, so
//! this is done on all threads.

use std::cell::RefCell;
use std::sync::{Arc, Mutex};

use super::hooks::Hooks;
use super::top_hits::lock;
use crate::error::Result;
use crate::library::Size;
use crate::options::Options;
use crate::plan::Plan;
use crate::query::{Query, first_profile, profile_of_columns};
use crate::scoring::Columns;
use crate::sequence::Record;

/// A query that has its plan.
pub(super) struct Planned {
    pub record: Record,
    /// What its last round found, if it had one.
    pub columns: Option<Columns>,
    pub plan: Arc<Plan>,
}

/// The queries in their order, which is also that of their notes. Only a first round has notes.
pub(super) fn prepare_all(
    batch: Vec<Planned>,
    options: &Options,
    small_library: Option<Size>,
    threads: usize,
    hooks: &Hooks,
) -> Result<Vec<Query>> {
    let cancel = &hooks.cancel;
    let prepare = |Planned { record, columns, plan }, note: &dyn Fn(&str)| {
        cancel.check()?;
        if let Some(columns) = columns {
            let pssm = profile_of_columns(&record.text, &columns, &plan, options.predictor())?;
            return Query::new(record, Some(pssm), plan, small_library, &|_| ());
        }
        let pssm = first_profile(&record, &plan, options, note)?;
        Query::new(record, pssm, plan, small_library, note)
    };
    let helpers = threads.min(batch.len()).saturating_sub(1);
    let waiting = Mutex::new(batch.into_iter().enumerate());
    let done = Mutex::new(Vec::new());
    let work = || {
        for (number, planned) in std::iter::from_fn(|| lock(&waiting).next()) {
            let notes = RefCell::new(Vec::new());
            let query = prepare(planned, &|text| notes.borrow_mut().push(text.to_owned()));
            lock(&done).push((number, query, notes.into_inner()));
        }
    };
    std::thread::scope(|scope| {
        for _ in 0..helpers {
            // If the system has no more threads to give, the others do this one's share.
            _ = std::thread::Builder::new().spawn_scoped(scope, work);
        }
        work();
    });
    let mut done = std::mem::take(&mut *lock(&done));
    done.sort_unstable_by_key(|&(number, ..)| number);
    let with_notes = done.into_iter().map(|(_, query, notes)| {
        notes.iter().for_each(|note| (hooks.on_note)(note));
        query
    });
    with_notes.collect()
}
