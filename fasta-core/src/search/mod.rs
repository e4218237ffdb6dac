//! A search, from the top down:
//!
//! | file | job |
//! | --- | --- |
//! | [`request`] | [`Search`], the way in |
//! | [`batches`] | reads the queries, a batch at a time |
//! | [`rounds`] | repeats a batch with the profiles of its hits |
//! | [`passes`] | prepares a batch, and gathers its results from one pass over the library |
//! | [`workers`] | hands out the chunks of that pass; each job is the prefilter and then a task |
//! | [`targets`], [`long_dna`] | decide what is aligned of each candidate |
//! | [`task`] | takes one query's candidates in one chunk through all later stages: start at `Task::run` |
//! | [`pair`] | traces, judges and keeps the alignments of one candidate |
//! | [`top_hits`] | keeps each query's best hits |

mod batches;
mod hooks;
mod library;
mod long_dna;
mod pair;
mod parameters;
mod passes;
mod peaks;
mod peptide_sets;
mod preparation;
mod request;
mod rounds;
mod sites;
mod targets;
mod task;
mod top_hits;
mod workers;

pub use hooks::Cancel;
pub use library::Library;
pub(crate) use pair::{ReadingPair, Rectangle, reading_pairs};
pub(crate) use passes::cutter;
pub use request::Search;
pub(crate) use targets::tile_around;
