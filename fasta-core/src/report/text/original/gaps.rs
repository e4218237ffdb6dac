//! Where a gap is shown if it could stand at several places in a repeat.

use crate::results::Alignment;
use crate::results::mark::GAP;

/// Moves each gap to the end of its repeat, where the original mostly has it. The same letters stay
/// paired, so the score is the same.
pub(super) fn move_right(alignment: &mut Alignment) {
    let Alignment { query, subject, marks, .. } = alignment;
    let mut texts = [&mut query.row, &mut subject.row, marks];
    let mut lines = texts.each_mut().map(|text| std::mem::take(*text).into_bytes());
    let len = lines[2].len();
    // A gap before the first pair stays there.
    let mut end = lines[2].iter().take_while(|&&mark| mark == GAP).count();
    while let Some(pairs) = lines[2][end..].iter().position(|&mark| mark == GAP) {
        let mut start = end + pairs;
        let gapped = usize::from(lines[0][start] != b'-');
        let whole = 1 - gapped;
        end = start + lines[gapped][start..].iter().take_while(|&&letter| letter == b'-').count();
        // A pair must stay between this gap and the next, or the alignment's end.
        while end + 1 < len
            && !lines[2][end..end + 2].contains(&GAP)
            && lines[whole][start] == lines[whole][end]
        {
            lines[gapped].swap(start, end);
            lines[2].swap(start, end);
            start += 1;
            end += 1;
        }
    }
    for (text, line) in texts.into_iter().zip(lines) {
        *text = String::from_utf8(line).expect("residues are ASCII");
    }
}
