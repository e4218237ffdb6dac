//! InterProScan's TSV: a row for each match of a signature.

use super::feature_types::{Typed, position, span};
use super::store::{Entry, StoreWriter};
use crate::error::Result;
use crate::input::TextLines;

/// Its second column is the sequence's MD5 digest.
pub(super) fn is_row(line: &str) -> bool {
    let digest = line.split('\t').nth(1).unwrap_or_default();
    digest.len() == 32 && digest.bytes().all(|byte| byte.is_ascii_hexdigit())
}

pub(super) fn read(lines: &mut TextLines, store: &mut StoreWriter) -> Result<()> {
    while let Some(line) = lines.next_line()? {
        if line.trim().is_empty() || line.starts_with('#') {
            continue;
        }
        let columns: Vec<_> = line.split('\t').map(str::trim).collect();
        let [id, _, _, analysis, signature, description, start, end, _, ..] = columns[..] else {
            return Err(lines.error(format_args!(
                "InterProScan's TSV has at least eleven columns, and this line has {}",
                columns.len()
            )));
        };
        let ends = position(start).and_then(|start| span(start, position(end)?));
        let spans = [ends.map_err(|cause| lines.error(cause).in_record(id))?];
        let of_interpro = columns.get(12).copied().unwrap_or_default();
        let names = [description, of_interpro, signature].into_iter().filter(|&name| name != "-");
        let qualifiers: Vec<_> = names.map(|name| ("name".into(), name.into())).collect();
        let mut entry = Entry { ids: vec![id.into()], ..Entry::default() };
        Typed { key: analysis, spans: &spans, is_reverse: false, qualifiers: &qualifiers }
            .add_to(&mut entry.features);
        store.add(entry)?;
    }
    Ok(())
}
