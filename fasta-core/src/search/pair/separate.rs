//! lalign36's job: the paths of a pair, no two of which pair the same residues.

use super::trace::Tracer;
use crate::align::linear::Grid;
use crate::align::table::{self, Table};
use crate::align::{Band, Mode, ScoredPath};
use crate::error::{Error, Result};
use crate::scoring::GapShape;

/// At most `most` of them, best first, while their scores are wanted.
pub(super) fn paths(
    tracer: &Tracer,
    most: usize,
    with_identity: bool,
    is_wanted: impl Fn(i32) -> bool,
) -> Result<Vec<ScoredPath>> {
    let aligner = tracer.aligner();
    let (m, n) = (aligner.profile.len(), tracer.text.len());
    if m * n > table::MAX_CELLS {
        return Err(Error::usage(format_args!(
            "{m} by {n} residues is too large for Waterman-Eggert alignments: the limit is {} cells",
            table::MAX_CELLS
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
    let paths = Table::new(&grid, Mode::Local, &GapShape::Affine).separate_paths().take(most);
    Ok(paths.take_while(|path| is_wanted(path.score)).map(|path| tracer.scored(&path)).collect())
}
