//! What a report's closing lines sum up.

use crate::library::Size;
use crate::results::{Parameters, QueryResult};

/// What has been written so far.
#[derive(Clone, Default)]
pub(super) struct Totals {
    pub queries: u64,
    pub query_residues: u64,
    /// Whether any query has had a hit.
    pub has_hits: bool,
    pub library: Size,
    pub library_file: String,
    /// Those of the last query.
    pub parameters: Parameters,
}

impl Totals {
    pub fn add(&mut self, result: &QueryResult) {
        self.queries += 1;
        self.query_residues += result.query.len as u64;
        self.has_hits |= result.hit_count() > 0;
        self.library = result.library;
        self.library_file.clone_from(&result.library_file);
        self.parameters.clone_from(&result.parameters);
    }
}
