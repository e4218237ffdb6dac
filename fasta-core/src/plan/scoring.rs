//! The matrix and the gap costs that options stand for, in a search and in `fasta align` alike.

use crate::align::Mode;
use crate::error::Result;
use crate::options::{Kind, Method, Options};
use crate::peptides::SetKind;
use crate::scoring::{Gaps, Matrix, Scoring, schemes};
use crate::sequence::Alphabet;

/// What opening a gap costs by default in fastx36, glsearch36 and lalign36, and for DNA.
const STRICTER_GAP_OPEN: i32 = 12;

/// The scoring for a query of `query_len` residues of `alphabet`. `usual_open` replaces the
/// matrix's own default cost of opening a gap.
pub(crate) fn matrix_and_gaps(
    options: &Options,
    alphabet: Alphabet,
    query_len: usize,
    usual_open: Option<i32>,
) -> Result<(Matrix, Gaps)> {
    let mut matrix = options.scoring.matrix(alphabet, query_len)?;
    let is_default = options.scoring == Scoring::Default;
    if is_default && options.method == Method::Blast && alphabet == Alphabet::Protein {
        matrix = Matrix::builtin("BLOSUM62").expect("it is built in");
    }
    if options.wobble && alphabet == Alphabet::Dna {
        matrix = schemes::with_wobble(&matrix);
    }
    let usual = Gaps { open: usual_open.unwrap_or(matrix.gaps.open), ..matrix.gaps };
    let gaps = match options.ungapped {
        true => Gaps::NONE,
        false => usual.overridden(options.gap_open, options.gap_extend)?,
    };
    Ok((matrix, gaps))
}

/// The matrix for a set of peptides, which has no gaps. The defaults are for close relatives, as in
/// fasts36, since a short peptide can show no others.
pub(super) fn matrix_of_set(options: &Options, set: SetKind, kind: Kind) -> Result<Matrix> {
    let name = if kind == Kind::TranslatedLibrary { "MD10" } else { "MD20" };
    let matrix = match (&options.scoring, kind) {
        (Scoring::Default, Kind::Dna) => schemes::identity(Alphabet::Dna, 2, -2, None),
        (Scoring::Default, _) => Matrix::builtin(name).expect("it is built in"),
        _ => matrix_and_gaps(options, kind.compared(), 0, None)?.0,
    };
    let is_from_masses =
        set == SetKind::Unordered && kind != Kind::Dna && options.scoring == Scoring::Default;
    Ok(if is_from_masses { schemes::with_equal_masses(&matrix) } else { matrix })
}

/// The default cost of opening a gap in a search of this kind, if it is not the matrix's own.
pub(super) fn usual_gap_open(options: &Options, kind: Kind) -> Option<i32> {
    let is_stricter = options.method.mode() == Mode::Glocal
        || options.habits.lalign_max_alignments.is_some()
        || kind != Kind::Protein;
    let is_default = options.scoring == Scoring::Default && options.method != Method::Blast;
    (is_stricter && is_default).then_some(STRICTER_GAP_OPEN)
}
