//! What every prefilter does.

use std::ops::Range;

use super::audit::Audit;
use super::candidate::Chosen;
use super::layout::Layout;
use super::seed_filter::Scratch;
use crate::chunk::Chunk;
use crate::sequence::Code;

/// A prefilter, prepared for one query or for several that share it.
pub(super) trait Filter: Send + Sync {
    /// What it chooses among the windows of `layout` for each of its queries, in their order.
    fn select(&self, chunk: &Chunk, layout: &Layout, scratch: &mut Scratch) -> Vec<Chosen>;

    /// The scalar reference of `select`: how far some `views` of its first query get with one window.
    fn audit(&self, views: Range<usize>, window: &[Code], effective_len: usize) -> Option<Audit>;
}
