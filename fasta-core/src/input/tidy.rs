//! A quick parser for FASTA that holds nothing but headers and letters, as most libraries do.
//!
//! It gives up on whatever [`super::fasta`] would have to think about, and otherwise reads the same.

use super::pir;
use super::record::{MAX_PROTEIN, MAX_TITLE, is_tidy};
use crate::sequence::Block;

/// The records of `text`, which starts with a header and ends with a line end, and its lines.
pub(super) fn parse(text: &[u8]) -> Option<(Block, u64)> {
    let mut block = Block::default();
    block.text.reserve(text.len());
    let mut lines = 0;
    let mut start = 0;
    for end in memchr::memchr_iter(b'\n', text) {
        let line = &text[start..end];
        let line = line.strip_suffix(b"\r").unwrap_or(line);
        match line {
            [b'>', title @ ..] => {
                if pir::has_marker(line)
                    || title.len() > MAX_TITLE
                    || memchr::memchr(b'\r', title).is_some()
                {
                    return None;
                }
                if start > 0 {
                    end_record(&mut block)?;
                }
                block.titles.extend_from_slice(title);
            }
            _ if is_tidy(line) => block.text.extend_from_slice(line),
            // A final stop is dropped.
            [letters @ .., b'*']
                if is_tidy(letters) && matches!(text.get(end + 1), None | Some(b'>')) =>
            {
                block.text.extend_from_slice(letters)
            }
            _ => return None,
        }
        lines += 1;
        start = end + 1;
    }
    end_record(&mut block)?;
    (text.starts_with(b">") && start == text.len()).then_some((block, lines))
}

/// None if the record is empty, or so long that its type must be known.
fn end_record(block: &mut Block) -> Option<()> {
    let len = block.text.len() - block.starts(block.len())[0];
    block.ends.push([block.text.len(), block.titles.len()]);
    (1..MAX_PROTEIN).contains(&len).then_some(())
}
