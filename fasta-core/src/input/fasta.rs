//! FASTA: a `>` line, then residues.

use super::lines::Lines;
use super::record::Builder;
use crate::error::Result;

/// Passes over what stands before the first header.
pub(super) fn skip_preamble(lines: &mut Lines, _notes: &mut Vec<String>) -> Result<()> {
    loop {
        match lines.first_byte()? {
            None | Some(b'>') => return Ok(()),
            Some(b';' | b'#' | b'\r' | b'\n') => lines.skip()?,
            Some(_) => {
                return Err(lines
                    .error("this is not a sequence file: expected a header that starts with '>'"));
            }
        }
    }
}

/// Reads the record that starts at the next line. False at the end of the file.
pub(super) fn read(lines: &mut Lines, record: &mut Builder) -> Result<bool> {
    let Some(first) = lines.first_byte()? else {
        return Ok(false);
    };
    if first == b'>' {
        let mut marker = 1;
        lines.take(|piece| record.add_title(&piece[std::mem::take(&mut marker)..]))?;
    }
    loop {
        match lines.first_byte()? {
            None | Some(b'>') => return Ok(true),
            Some(b';' | b'#') => lines.skip()?,
            Some(_) => lines.take(|piece| record.add_residues(piece))?,
        }
    }
}
