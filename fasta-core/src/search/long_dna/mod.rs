//! Long DNA, on either side: from the seeds of windows to what is aligned. [`driver`] has the steps.

mod chains;
mod driver;
mod frameshifts;
mod gather;
mod stretches;

pub(super) use driver::{targets, targets_of_subject};
pub(super) use gather::{SeededSubject, Unfinished};
