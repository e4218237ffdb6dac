//! A view of a query, or a stretch of a very long one, as the scans take it.

use super::word_lists::MAX_ROWS;
use crate::method::ktup::{QueryWords, WordCode};
use crate::query::Query;
use crate::scoring::Profile;
use crate::sequence::{Code, windows};

/// Residues that consecutive probes of a long query share.
const OVERLAP: usize = 256;

pub(super) struct Probe {
    pub view: usize,
    /// Its first position in the view.
    pub start: usize,
    pub codes: Vec<Code>,
    pub profile: Profile,
    pub words: QueryWords,
}

impl Probe {
    /// Those of all views of `query`.
    pub fn all(query: &Query) -> impl Iterator<Item = Self> {
        query.views.iter().enumerate().flat_map(move |(number, view)| {
            windows(view.codes.len(), MAX_ROWS - OVERLAP, OVERLAP).map(move |rows| {
                let codes = view.codes[rows.clone()].to_vec();
                Self {
                    view: number,
                    start: rows.start,
                    profile: view.profile().slice(rows),
                    words: QueryWords::new(
                        WordCode::new(query.plan.kind.compared(), query.ktup),
                        &codes,
                    ),
                    codes,
                }
            })
        })
    }
}
