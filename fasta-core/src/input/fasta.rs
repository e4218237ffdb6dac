//! FASTA: a `>` line, then residues.

use super::detect::is_comment;
use super::lines::Lines;
use super::record::Builder;
use crate::error::Result;

/// Reads the record that starts at the next line. False at the end of the file.
pub(super) fn read(lines: &mut Lines, record: &mut Builder) -> Result<bool> {
    let Some(first) = lines.first_byte()? else {
        return Ok(false);
    };
    if first == b'>' {
        // PIR's headers, such as `>P1;CCHU`, go on for a second line.
        let is_pir = matches!(
            *lines.peek(4)?,
            [_, b'P' | b'F' | b'D' | b'R' | b'N', b'1' | b'3' | b'L' | b'C', b';', ..]
        );
        record.add_title_line(lines, if is_pir { 4 } else { 1 })?;
        if is_pir && lines.first_byte()? != Some(b'>') {
            record.add_title_line(lines, 0)?;
        }
    }
    loop {
        match lines.first_byte()? {
            None | Some(b'>') => return Ok(true),
            Some(byte) if is_comment(byte) => lines.skip()?,
            Some(_) => lines.take(|piece| record.add_residues(piece))?,
        }
    }
}
