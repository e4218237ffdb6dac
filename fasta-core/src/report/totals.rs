//! What a report's closing lines sum up.

use crate::library::Size;
use crate::results::Parameters;

/// What has been written so far.
#[derive(Default)]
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
