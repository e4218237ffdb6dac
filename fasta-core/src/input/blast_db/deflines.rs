//! From a sequence's definition lines (Blast-def-line-set) to a FASTA header and taxonomy ids.

use super::ber::Cursor;
use super::seq_id::write_ids;
use crate::sequence::{Block, TITLE_SEPARATOR};

/// Adds the header and the taxonomy ids in `bytes` to `block`, for the record that comes next.
/// Several definition lines are joined as in NCBI's FASTA files. None if `bytes` are malformed.
pub(super) fn read(bytes: &[u8], block: &mut Block) -> Option<()> {
    let start = block.titles.len();
    let mut cursor = Cursor(bytes);
    cursor.list(|cursor| {
        if block.titles.len() > start {
            block.titles.push(TITLE_SEPARATOR as u8);
        }
        read_defline(cursor, block)
    })?;
    // A header is one line, also when the library is written as FASTA.
    let header = &mut block.titles[start..];
    if let Some(place) = memchr::memchr2(b'\n', b'\r', header) {
        header[place..]
            .iter_mut()
            .filter(|byte| b"\n\r".contains(byte))
            .for_each(|byte| *byte = b' ');
    }
    cursor.0.is_empty().then_some(())
}

#[inline]
fn read_defline(cursor: &mut Cursor, block: &mut Block) -> Option<()> {
    let record = block.len();
    let Block { titles, taxids, .. } = block;
    let start = titles.len();
    let mut title = &b""[..];
    let mut has_ids = false;
    let mut read_taxid = |cursor: &mut Cursor| {
        u32::try_from(cursor.integer()?).ok().map(|taxid| taxids.push((record, taxid)))
    };
    cursor.structure(|cursor, field| match field {
        0 => cursor.string().map(|text| title = text),
        1 => write_ids(cursor, titles).map(|()| has_ids = true),
        2 => read_taxid(cursor),
        // The field "links" has the further species of a protein that several of them share.
        4 => cursor.list(&mut read_taxid),
        _ => cursor.skip(),
    })?;
    if titles.len() > start && !title.is_empty() {
        titles.push(b' ');
    }
    titles.extend_from_slice(title);
    has_ids.then_some(())
}
