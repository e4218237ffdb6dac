//! The domains, sites and variants of a result's sequences.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

/// A named stretch of a sequence, or one residue of it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Feature {
    pub kind: FeatureKind,
    /// The first and last position, as reports number them. Only a domain's differ.
    pub start: i64,
    pub end: i64,
    /// It has no character that could break a line or a table.
    pub name: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum FeatureKind {
    Domain,
    /// With the ASCII symbol that marks it.
    Site(char),
    /// With the letter that some copies of the sequence have in this place.
    Variant(char),
}

/// The features of a query and of its hits.
#[derive(Clone, Debug, Default)]
pub(crate) struct Features {
    pub query: Arc<[Feature]>,
    /// By the subject's place in the library.
    pub subjects: BTreeMap<u64, Arc<[Feature]>>,
}
