//! From a sequence's definition lines (Blast-def-line-set) to a FASTA header and taxonomy ids.

use super::ber::Cursor;
use super::seq_id::write_ids;
use crate::sequence::{Block, TITLE_SEPARATOR};

/// Adds the header and the taxonomy ids in `bytes` to `block`, for the record that comes next.
/// Several definition lines are joined as in NCBI's FASTA files. None if `bytes` are malformed.
pub(super) fn read(bytes: &[u8], block: &mut Block) -> Option<()> {
    let start = block.titles.len();
    match unparsed(bytes) {
        Some((title, taxid)) => {
            block.titles.extend_from_slice(title);
            block.taxids.push((block.len(), taxid));
        }
        None => read_any(bytes, block)?,
    }
    // A header is one line, also when the library is written as FASTA.
    let header = &mut block.titles[start..];
    if let Some(place) = memchr::memchr2(b'\n', b'\r', header) {
        header[place..]
            .iter_mut()
            .filter(|byte| b"\n\r".contains(byte))
            .for_each(|byte| *byte = b' ');
    }
    Some(())
}

/// The title and the taxonomy id, if `bytes` are as `makeblastdb` writes them without
/// `-parse_seqids`. Comparing the fixed stretches whole is faster than [`read_any`].
#[inline]
fn unparsed(bytes: &[u8]) -> Option<(&[u8], u32)> {
    const BEFORE_TITLE: &[u8] = b"\x30\x80\x30\x80\xa0\x80";
    const BEFORE_NUMBER: &[u8] =
        b"\0\0\xa1\x80\x30\x80\xaa\x80\x30\x80\xa0\x80\x1a\x09BL_ORD_ID\0\0\xa1\x80\xa0\x80";
    const BEFORE_TAXID: &[u8] = b"\0\0\0\0\0\0\0\0\0\0\0\0\xa2\x80";
    let mut cursor = Cursor(bytes.strip_prefix(BEFORE_TITLE)?);
    let title = cursor.string()?;
    let mut cursor = Cursor(cursor.0.strip_prefix(BEFORE_NUMBER)?);
    cursor.integer()?;
    let mut cursor = Cursor(cursor.0.strip_prefix(BEFORE_TAXID)?);
    let taxid = u32::try_from(cursor.integer()?).ok()?;
    (cursor.0 == [0; 6]).then_some((title, taxid))
}

fn read_any(bytes: &[u8], block: &mut Block) -> Option<()> {
    let start = block.titles.len();
    let mut cursor = Cursor(bytes);
    cursor.list(|cursor| {
        if block.titles.len() > start {
            block.titles.push(TITLE_SEPARATOR as u8);
        }
        read_defline(cursor, block)
    })?;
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fast_path_agrees_with_the_parser_on_whatever_it_accepts() {
        let file = include_bytes!("../../../../fixtures/blast/genes.nhr");
        let header =
            (0..file.len()).map(|len| &file[..len]).find(|h| unparsed(h).is_some()).unwrap();
        assert_eq!(unparsed(header), Some((&b"other1 unrelated"[..], 0)));
        for (place, byte) in (0..header.len()).flat_map(|at| (0..=255).map(move |byte| (at, byte)))
        {
            let mut changed = header.to_vec();
            changed[place] = byte;
            if let Some((title, taxid)) = unparsed(&changed) {
                let mut block = Block::default();
                read_any(&changed, &mut block).unwrap();
                assert_eq!((&block.titles[..], &block.taxids[..]), (title, &[(0, taxid)][..]));
            }
        }
    }
}
