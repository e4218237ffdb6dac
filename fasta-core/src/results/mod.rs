//! What a search found, as reports take it.

mod alignment;
mod counts;
mod cutoffs;
mod discounts;
mod features;
mod filters;
mod hit;
mod parameters;
mod path;
mod program;
mod result;
mod scorer;
mod side;
mod stored;

pub use alignment::Alignment;
pub(crate) use alignment::{Rank, Significance, mark, pair_mark};
pub(crate) use counts::{Counts, Gate};
pub(crate) use cutoffs::Cutoffs;
pub(crate) use discounts::DiscountNote;
pub(crate) use features::{Feature, FeatureKind, Features};
pub(crate) use filters::Filters;
pub use hit::Hit;
pub(crate) use parameters::Parameters;
pub(crate) use path::{cigar_of, runs};
pub(crate) use program::Program;
pub use result::QueryResult;
pub(crate) use result::{Bar, Discount, SubjectScores};
pub(crate) use scorer::Scorer;
pub(crate) use side::Excerpt;
pub use side::Side;
pub(crate) use stored::{HitFile, StoredHits, Stub};
