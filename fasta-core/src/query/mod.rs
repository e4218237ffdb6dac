//! A query, ready to be aligned and to have its scores judged.

mod chance;
mod length_cache;
mod prepared;
mod profiles;
mod route;
mod sets;
mod view;

pub(crate) use chance::LN_P_OF_CLEAR_MATCH;
pub(crate) use length_cache::{LENGTH_CLASSES, LengthCache, length_class, rounded_length};
pub(crate) use prepared::Query;
pub(crate) use profiles::{columns_of_hits, first_profile, profile_of_columns, profile_of_rows};
pub(crate) use route::{Extent, FilterKind, LONGEST_WITH_LIGHT_WORDS};
pub(crate) use view::{Form, View};
