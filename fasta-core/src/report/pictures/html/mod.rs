//! Reports as one HTML file that needs no network.
//!
//! A search's page holds each query's JSON as inert text, and its script builds the view of one
//! query at a time. Users' text reaches the page only escaped, or through `textContent`.

mod comparison;
mod page;

pub(in crate::report) use comparison::comparison;
pub(in crate::report) use page::{end, query};
