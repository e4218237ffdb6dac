//! The prefilter of `--fast` and of DNA: tables of the spaced words of all queries in a batch, and one pass
//! of the library over it. Its time hardly depends on the number of queries.
//!
//! A pair passes if it shares a word, has enough identities around that, and has a good ungapped
//! segment there. DNA also needs a good gapped alignment there. All tests look at that pair alone.

mod filter;
mod gates;
mod reference;
mod scan;
mod shape;
mod table;
#[cfg(test)]
mod tests;

pub(super) use filter::Words;
