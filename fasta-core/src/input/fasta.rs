//! FASTA: a `>` line, then residues. PIR records may stand among FASTA's.

use super::lines::{Lines, is_comment};
use super::record::Builder;
use super::{gff, pir};
use crate::error::Result;

/// Reads the record that starts at the next line. False at the end of the file.
pub(super) fn read(lines: &mut Lines, record: &mut Builder) -> Result<bool> {
    let Some(first) = lines.first_byte()? else {
        return Ok(false);
    };
    let is_pir = pir::has_marker(lines.peek(pir::MARKER)?)
        && pir::starts_record(lines.peek(pir::LOOKAHEAD)?);
    if is_pir {
        record.add_title_line(lines, pir::MARKER)?;
        record.add_title_line(lines, 0)?;
        record.read_as_pir();
    } else if first == b'>' {
        record.add_title_line(lines, 1)?;
    }
    loop {
        match lines.first_byte()? {
            None | Some(b'>') => return Ok(true),
            Some(byte) if is_comment(byte) => skip_comment(lines)?,
            Some(_) if is_pir && pir::is_annotation(lines.peek(2)?) => lines.skip()?,
            Some(_) => lines.take(|fragment| record.add_residues(fragment))?,
        }
    }
}

/// Skips a comment line. Where `cat` has joined GFF3 files, skips the next file's features too.
fn skip_comment(lines: &mut Lines) -> Result<()> {
    if lines.peek_line()?.starts_with(gff::VERSION_LINE) {
        gff::skip_annotation(lines).map(drop)
    } else {
        lines.skip()
    }
}
