//! lalign36's job: the paths of a pair, no two of which pair the same residues.

use super::trace::Tracer;
use crate::align::linear::Grid;
use crate::align::separate::{MAX_CELLS, SeparatePaths};
use crate::align::{Band, ScoredPath};
use crate::error::{Error, Result};

/// At most `most` of them, best first, while their scores are wanted.
pub(super) fn paths(
    tracer: &Tracer,
    most: usize,
    with_identity: bool,
    is_wanted: impl Fn(i32) -> bool,
) -> Result<Vec<ScoredPath>> {
    let aligner = tracer.aligner();
    let (m, n) = (aligner.profile.len(), tracer.text.len());
    if m.saturating_mul(n) > MAX_CELLS {
        return Err(Error::usage(format_args!(
            "{m} by {n} residues is too large for Waterman-Eggert alignments: the limit is {MAX_CELLS} cells"
        )));
    }
    // A sequence's table with itself is symmetric, so half of it has all that there is.
    // With the identity, lalign36 lists both halves.
    let band = if tracer.view.text == tracer.text && !with_identity {
        Band { low: 1, ..Band::ALL }
    } else {
        Band::ALL
    };
    let grid = Grid { query: &aligner.profile, subject: &tracer.codes, gaps: aligner.gaps, band };
    let paths = SeparatePaths::new(&grid).take(most);
    Ok(paths.take_while(|path| is_wanted(path.score)).map(|path| tracer.scored(&path)).collect())
}
