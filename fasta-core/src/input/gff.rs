//! GFF3, whose sequences follow the features, in FASTA format after a `##FASTA` line.

use super::lines::{Lines, is_comment};
use crate::error::Result;

/// How the first line of a GFF3 file starts.
pub(super) const VERSION_LINE: &[u8] = b"##gff-version";

/// Skips comments, empty lines and features, however many. Returns whether there were features.
pub(super) fn skip_annotation(lines: &mut Lines) -> Result<bool> {
    let mut has_features = false;
    while let Some(first) = lines.skip_blank()? {
        if !is_comment(first) {
            if matches!(first, b'>' | b'@') || !is_feature(lines.peek_line()?) {
                break;
            }
            has_features = true;
        }
        lines.skip()?;
    }
    Ok(has_features)
}

/// Whether `line` has a feature's columns: sequence, source, type, start, end, score, strand, phase.
fn is_feature(line: &[u8]) -> bool {
    let is_number = |column: &[u8]| !column.is_empty() && column.iter().all(u8::is_ascii_digit);
    let columns: Vec<_> = line.split(|&byte| byte == b'\t').collect();
    matches!(columns[..], [_, _, _, start, end, _, [b'+' | b'-' | b'.' | b'?'], _, ..]
        if is_number(start) && is_number(end))
}
