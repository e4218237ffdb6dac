//! Hot spots and runs as bits, for proteins at ktup 2: eight cells to a byte, and no index to build.
//!
//! The query's rows fall into groups of 16. A diagonal has a *seed* at a group if, in it and the
//! group before, it has a hot spot and enough identities around it. Identities are counted
//! because they tell relatives from chance far better than a second or third hot spot does.
//! [`slots`] says which of them count.
//!
//! [`Scan`] finds the places with enough identities. Most of them have a hot spot too, so
//! [`Pattern::has_hot_spot`] is asked only of the few that would go on.

mod pattern;
mod scan;
mod slices;
mod slots;

pub(crate) use pattern::{Pattern, seeds};
pub(crate) use scan::{Planes, Scan};
pub(crate) use slices::Slices;
