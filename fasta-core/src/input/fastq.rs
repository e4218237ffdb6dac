//! FASTQ: an `@` line, residues, a `+` line, and a quality for each residue.

use super::lines::Lines;
use super::record::Builder;
use crate::error::Result;

/// Reads the record that starts at the next line. False at the end of the file.
pub(super) fn read(lines: &mut Lines, record: &mut Builder) -> Result<bool> {
    match lines.skip_blank()? {
        None => return Ok(false),
        Some(b'@') => record.add_title_line(lines, 1)?,
        Some(_) => return Err(lines.error("expected a FASTQ header, which starts with '@'")),
    }
    let visible = |fragment: &[u8]| fragment.iter().filter(|byte| byte.is_ascii_graphic()).count();
    let mut residues = 0;
    while lines
        .first_byte()?
        .ok_or_else(|| record.error(lines, "the file ends before the record's '+' line"))?
        != b'+'
    {
        lines.take(|fragment| {
            residues += visible(fragment);
            record.add_residues(fragment)
        })?;
    }
    lines.skip()?;
    let mut qualities = 0;
    while qualities < residues && lines.first_byte()?.is_some() {
        lines.take(|fragment| {
            qualities = record.add_qualities(fragment);
            Ok(())
        })?;
    }
    if qualities != residues {
        return Err(record.error(
            lines,
            format!("the record has {residues} residues, but {qualities} qualities"),
        ));
    }
    Ok(true)
}
