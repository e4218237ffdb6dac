//! Prepares the queries of a batch. A profile takes milliseconds to predict and to calibrate, so
//! this is done on all threads.

use std::cell::RefCell;
use std::sync::Arc;

use super::hooks::Hooks;
use crate::error::Result;
use crate::library::Size;
use crate::options::Options;
use crate::plan::Plan;
use crate::query::{Query, first_profile, profile_of_columns};
use crate::scoring::Columns;
use crate::sequence::Record;
use crate::threads;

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
    let done = threads::map(threads, batch, |planned| {
        let notes = RefCell::new(Vec::new());
        (prepare(planned, &|text| notes.borrow_mut().push(text.to_owned())), notes.into_inner())
    });
    let with_notes = done.into_iter().map(|(query, notes)| {
        notes.iter().for_each(|note| (hooks.on_note)(note));
        query
    });
    with_notes.collect()
}
