//! A protein against one strand of DNA, in all three frames at once.
//!
//! A residue is paired with three bases or, at the cost of a frameshift, with two or four. Gaps are
//! of whole residues and codons. With `i` residues and `j` bases taken:
//!
//! ```text
//! E[i][j] = max(E[i][j-3] - extend, H[i][j-3] - open - extend)      a codon against a gap
//! F[i][j] = max(F[i-1][j] - extend, H[i-1][j] - open - extend)      a residue against a gap
//! H[i][j] = max(0, E[i][j], F[i][j], H[i-1][j-3] + s3, H[i-1][j-2] + s2 - shift, H[i-1][j-4] + s4 - shift)
//! ```
//!
//! Between codons (Zhang, Pearson and Miller 1997; fastx), all three `s` are the score of the codon
//! that ends at `j`. Within codons (fasty), each is the best codon that its bases can be made into.

mod codons;
mod kernel;
#[cfg(test)]
mod tests;
mod traceback;

pub(crate) use codons::{Codon, Codons};
pub(crate) use kernel::ShiftAligner;
pub(crate) use traceback::scored_path;
