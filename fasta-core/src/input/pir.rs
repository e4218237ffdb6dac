//! PIR (NBRF): a header such as `>P1;CCHU`, a title line, residues up to a `*`, and annotation.

use super::{lines, prose};

/// The length of a header's `>P1;`, which is not part of the id.
pub(super) const MARKER: usize = 4;

/// How many bytes of a record [`starts_record`] looks at.
pub(super) const LOOKAHEAD: usize = 4096;

const SEQUENCE_TYPES: [&[u8; 2]; 10] =
    [b"P1", b"F1", b"D1", b"DL", b"DC", b"RL", b"RC", b"N1", b"N3", b"XX"];

/// A line of this many letters is not taken for a title of one word.
const MIN_FULL_LINE: usize = 30;

/// Whether `text` starts with `>`, one of PIR's sequence types and `;`.
#[inline]
pub(super) fn has_marker(text: &[u8]) -> bool {
    matches!(*text, [b'>', a, b, b';', ..] if SEQUENCE_TYPES.contains(&&[a, b]))
}

/// Whether `text` starts with a PIR record. A FASTA header such as `>P1;size=8` has the same
/// marker, but is followed by residues where PIR has a title.
pub(super) fn starts_record(text: &[u8]) -> bool {
    if !has_marker(text) {
        return false;
    }
    let mut lines = lines::split(&text[..text.len().min(LOOKAHEAD)]);
    let has_attributes = lines.next().is_some_and(|header| {
        header.iter().take_while(|byte| !byte.is_ascii_whitespace()).any(|&byte| byte == b'=')
    });
    let mut lines = lines.take_while(|line| !line.starts_with(b">"));
    let Some(second) = lines.next() else { return false };
    if !second.is_empty() && !could_be_residues(second) {
        return true;
    }
    let rest: Vec<_> = lines.filter(|line| !line.is_empty() && !is_annotation(line)).collect();
    let Some(third) = rest.first().filter(|_| !has_attributes) else { return false };
    let has_lower_case = |line: &[u8]| line.iter().any(u8::is_ascii_lowercase);
    let is_closed = rest.iter().any(|line| line.ends_with(b"*"));
    // In FASTA, the first line of residues is never shorter than the second.
    second.len() < third.len()
        || (second.len() < MIN_FULL_LINE
            && (is_closed || has_lower_case(second) != has_lower_case(third)))
}

/// Whether `line` is annotation, such as `C;Species: Homo sapiens`.
pub(super) fn is_annotation(line: &[u8]) -> bool {
    matches!(line, [b'A'..=b'Z', b';', ..])
}

fn could_be_residues(line: &[u8]) -> bool {
    let line = crate::text::decode(line);
    let words: Vec<_> =
        line.split_whitespace().filter(|word| word.parse::<u64>().is_err()).collect();
    let is_residue = |byte: u8| byte.is_ascii_alphabetic() || b"*-.~".contains(&byte);
    !words.is_empty()
        && words.iter().all(|word| word.bytes().all(is_residue))
        && prose::are_blocks(&words)
        && !prose::is_prose(&line, b"")
}
