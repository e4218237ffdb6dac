//! Reports as one HTML file that needs no network.
//!
//! A search's page holds each query's JSON as inert text, and its script builds an overview and
//! the view of one query at a time. Users' text reaches the page only escaped, or as a text node.

mod comparison;
mod page;
mod search;

pub(in crate::report) use comparison::comparison;
pub(in crate::report) use search::{end, query};
