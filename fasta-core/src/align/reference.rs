//! Gotoh's recurrence as the textbook has it. Every kernel is tested against this.

use super::{Band, End, Mode, NEVER};
use crate::scoring::{Gaps, Profile};
use crate::sequence::Code;

/// The best alignment in `mode` that stays inside `band`.
///
/// ```text
/// E[i][j] = max(E[i][j-1] - extend, H[i][j-1] - open - extend)      gap in the query
/// F[i][j] = max(F[i-1][j] - extend, H[i-1][j] - open - extend)      gap in the subject
/// H[i][j] = max(H[i-1][j-1] + score(i, j), E[i][j], F[i][j], 0 where a start is free)
/// ```
pub(crate) fn best_end(
    query: &Profile,
    subject: &[Code],
    gaps: Gaps,
    mode: Mode,
    band: Band,
) -> End {
    let (m, n) = (query.len(), subject.len());
    let mut best = End { score: if mode == Mode::Local { 0 } else { NEVER }, query: 0, subject: 0 };
    let mut h = vec![NEVER; n + 1];
    let mut f = vec![NEVER; n + 1];
    for i in 0..=m {
        let columns = band.columns(i, n);
        let mut diagonal = columns.start.checked_sub(1).map_or(NEVER, |j| h[j]);
        let mut left = NEVER;
        let mut e = NEVER;
        for j in columns {
            e = (e - gaps.extend).max(left - gaps.first());
            f[j] = (f[j] - gaps.extend).max(h[j] - gaps.first());
            let pair =
                if i > 0 && j > 0 { diagonal + query.score(i - 1, subject[j - 1]) } else { NEVER };
            let start = if mode.may_skip(i, j) { 0 } else { NEVER };
            left = pair.max(e).max(f[j]).max(start);
            diagonal = std::mem::replace(&mut h[j], left);
            let is_better = left > best.score || (left == best.score && j < best.subject);
            if is_better && mode.may_skip(m - i, n - j) {
                best = End { score: left, query: i, subject: j };
            }
        }
    }
    best
}
