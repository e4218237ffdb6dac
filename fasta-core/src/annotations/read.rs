//! Tells an annotation file's format from its first line, and reads it.

use super::store::{Store, StoreWriter};
use super::{fasta36, feature_table, gff, interproscan};
use crate::error::Result;
use crate::input::{Source, TextLines};

/// `records` is the number of records in the flat files that were read before.
pub(super) fn store_of(source: &Source, records: u64) -> Result<Store> {
    let mut store = StoreWriter::new(source.name(), records);
    let mut has_lines = false;
    for mut lines in TextLines::of_each_file(source)? {
        read(&mut lines, &mut store)?;
        has_lines |= lines.number() > 0;
    }
    store.finish(has_lines)
}

fn read(lines: &mut TextLines, store: &mut StoreWriter) -> Result<()> {
    while let Some(line) = lines.next_line()? {
        let line = line.trim();
        let first_word = line.split_whitespace().next().unwrap_or_default();
        let reader = if line.starts_with(['>', '=']) {
            fasta36::read
        } else if line.starts_with("##gff-version") {
            gff::read
        } else if line.is_empty() || line.starts_with('#') {
            continue;
        } else if interproscan::is_row(line) {
            interproscan::read
        } else if line.split('\t').count() >= 8 {
            gff::read
        } else if matches!(first_word, "ID" | "LOCUS")
            || line.contains("Genetic Sequence Data Bank")
        {
            feature_table::read
        } else {
            return Err(lines.error("this is no annotation file").help(
                "fasta36's layout starts with >ID, GFF3 has nine columns parted by tabs, and a \
                 flat file starts with ID or LOCUS",
            ));
        };
        lines.put_back();
        return reader(lines, store);
    }
    Ok(())
}
