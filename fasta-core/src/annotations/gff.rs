//! The features of GFF3.

use super::feature_types::{Typed, position, span};
use super::store::{Entry, StoreWriter};
use crate::error::Result;
use crate::input::TextLines;

pub(super) fn read(lines: &mut TextLines, store: &mut StoreWriter) -> Result<()> {
    let mut entry = Entry::default();
    // The length of the sequence, if it is circular. A feature across its origin ends beyond that.
    let mut circle = None;
    while let Some(line) = lines.next_line()? {
        let line = line.trim();
        if line.starts_with("##FASTA") || line.starts_with('>') {
            break;
        }
        if line.is_empty() || line.starts_with('#') {
            continue;
        }
        let columns: Vec<_> = line.split('\t').map(str::trim).collect();
        let [id, _, key, start, end, _, strand, _, ref attributes @ ..] = columns[..] else {
            return Err(lines.error(format_args!(
                "GFF3 has nine columns parted by tabs, and this line has {}",
                columns.len()
            )));
        };
        let id = unescaped(id);
        let ends = position(start).and_then(|start| span(start, position(end)?));
        let [start, end] = ends.map_err(|cause| lines.error(cause).in_record(&id))?;
        if entry.ids.first() != Some(&id) {
            circle = None;
            store
                .add(std::mem::replace(&mut entry, Entry { ids: vec![id], ..Entry::default() }))?;
        }
        let attributes = attributes.first().copied().unwrap_or_default().trim_matches('"');
        let qualifiers: Vec<_> = attributes
            .split(';')
            .filter_map(|attribute| attribute.split_once('='))
            .map(|(name, value)| (name.trim().into(), unescaped(value.trim())))
            .collect();
        circle = circle.or(attributes.contains("Is_circular=true").then_some(end));
        let spans = match circle {
            Some(len) if start <= len && len < end => vec![[start, len], [1, end - len]],
            _ => vec![[start, end]],
        };
        Typed {
            key: &unescaped(key),
            spans: &spans,
            is_reverse: strand == "-",
            qualifiers: &qualifiers,
        }
        .add_to(&mut entry.features);
    }
    store.add(entry)
}

/// `text` with the byte for each escape such as `%3B`.
fn unescaped(text: &str) -> String {
    let mut pieces = text.split('%');
    let mut bytes = pieces.next().unwrap_or_default().as_bytes().to_vec();
    for piece in pieces {
        let digits = piece.get(..2).filter(|digits| !digits.starts_with('+'));
        let (byte, rest) = match digits.and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => (byte, &piece[2..]),
            None => (b'%', piece),
        };
        bytes.push(byte);
        bytes.extend(rest.bytes());
    }
    crate::text::decode(&bytes).into()
}
