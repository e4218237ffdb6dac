//! Where a gap is shown if it could stand at several places in a repeat.

use crate::results::Alignment;
use crate::results::mark::GAP;

/// Where the method of Myers and Miller (1988) starts a gap that `len` residues of the query face,
/// if it could start at any of `rows` among `all`. That method halves the query again and again.
fn start_by_halving(rows: [usize; 2], len: usize, all: usize) -> usize {
    let ([mut first, mut last], [mut from, mut to]) = (rows, [0, all]);
    while first < last && to - from > 1 {
        let middle = usize::midpoint(from, to);
        if middle <= last {
            (first, from) = (first.max(middle), middle);
        } else if middle >= first + len {
            (last, to) = (last.min(middle - len), middle);
        } else {
            break;
        }
    }
    last
}

/// Moves each gap along its repeat to where the original has it, which is at or near the end. The same letters stay
/// paired, so the score is the same.
pub(super) fn move_right(alignment: &mut Alignment) {
    let Alignment { query, subject, marks, .. } = alignment;
    let mut texts = [&mut query.row, &mut subject.row, marks];
    let mut lines = texts.each_mut().map(|text| std::mem::take(*text).into_bytes());
    let len = lines[2].len();
    // A gap before the first pair stays there.
    let mut end = lines[2].iter().take_while(|&&mark| mark == GAP).count();
    let gaps_in = |letters: &[u8]| letters.iter().filter(|&&letter| letter == b'-').count();
    let (query_len, mut gaps_in_query) = (len - gaps_in(&lines[0]), gaps_in(&lines[0][..end]));
    while let Some(pairs) = lines[2][end..].iter().position(|&mark| mark == GAP) {
        let start = end + pairs;
        let gapped = usize::from(lines[0][start] != b'-');
        let whole = 1 - gapped;
        end = start + lines[gapped][start..].iter().take_while(|&&letter| letter == b'-').count();
        // A pair must stay between this gap and the next, or the alignment's end.
        let can_pass = |&by: &usize| {
            end + by + 1 < len
                && !lines[2][end + by..][..2].contains(&GAP)
                && lines[whole][start + by] == lines[whole][end + by]
        };
        let mut shift = (0..).take_while(can_pass).count();
        if whole == 0 {
            let row = start - gaps_in_query;
            shift = start_by_halving([row, row + shift], end - start, query_len) - row;
        } else {
            gaps_in_query += end - start;
        }
        for by in 0..shift {
            lines[gapped].swap(start + by, end + by);
            lines[2].swap(start + by, end + by);
        }
        end += shift;
    }
    for (text, line) in texts.into_iter().zip(lines) {
        *text = String::from_utf8(line).expect("residues are ASCII");
    }
}
