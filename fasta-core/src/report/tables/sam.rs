//! SAM, for DNA against DNA. The queries are the reads and the subjects the references.
//!
//! The header lists the subjects that were hit, so the records wait in a temporary file.

use std::collections::BTreeMap;
use std::fmt::Write as _;
use std::io::{self, BufWriter, Seek, Write};

use ahash::AHashSet;
use tempfile::SpooledTempFile;

use crate::error::printable;
use crate::report::number::{bits, evalue};
use crate::report::style::{Style, VERSION};
use crate::results::{Alignment, QueryResult};
use crate::sequence::Label;
use crate::sequence::translate::reverse_complement;

const REVERSE: u16 = 16;
const SECONDARY: u16 = 256;

pub(in crate::report) struct Sam {
    records: BufWriter<SpooledTempFile>,
    /// The name and length of each subject, by its place in the library.
    references: BTreeMap<u64, (String, i64)>,
    names: AHashSet<String>,
}

impl Default for Sam {
    fn default() -> Self {
        Self {
            records: BufWriter::new(SpooledTempFile::new(16 << 20)),
            references: BTreeMap::new(),
            names: AHashSet::new(),
        }
    }
}

/// `id` as a QNAME, which has up to 254 printable ASCII characters other than `@`.
fn read_name(id: &str) -> String {
    let mut name = with_underscores(id, "@");
    name.truncate(254);
    name
}

/// `id` as a reference name. The specification (section 1.2.1) bars backslashes, commas, quotes and
/// brackets, and allows `*` and `=` anywhere but at the start.
fn reference_name(id: &str) -> String {
    let mut name = with_underscores(id, "\\,\"'`()[]{}<>");
    if name.starts_with(['*', '=']) {
        name.replace_range(..1, "_");
    }
    name
}

/// `id` with `_` for each character that is `barred`, or is not printable ASCII.
fn with_underscores(id: &str, barred: &str) -> String {
    id.chars().map(|c| if c.is_ascii_graphic() && !barred.contains(c) { c } else { '_' }).collect()
}

/// A base as SAM has it.
fn base(letter: u8) -> char {
    match letter.to_ascii_uppercase() {
        b'U' => 'T',
        b'X' | b'I' => 'N',
        other => other.into(),
    }
}

impl Sam {
    /// A subject's name. One whose id is taken gets its number too.
    fn reference(&mut self, subject: &Label) -> &str {
        let (name, _) = self.references.entry(subject.number).or_insert_with(|| {
            let mut name = reference_name(subject.id());
            while !self.names.insert(name.clone()) {
                _ = write!(name, "_{}", subject.number + 1);
            }
            (name, subject.len as i64 + subject.offset)
        });
        name
    }

    pub fn query(&mut self, result: &QueryResult) -> io::Result<()> {
        let read = read_name(result.query.id());
        let forward = result.bases.as_bytes();
        let text = |bases: &[u8]| bases.iter().map(|&letter| base(letter)).collect::<String>();
        // An alignment of `fasta align` may have nothing of the subject.
        let aligned: Vec<_> =
            result.alignments().filter(|(_, one)| !one.subject.range.is_empty()).collect();
        if aligned.iter().any(|(subject, _)| subject.offset < 0) {
            return Err(io::Error::other(
                "SAM has no place for a subject whose numbering starts below 1",
            ));
        }
        if aligned.is_empty() {
            return writeln!(self.records, "{read}\t4\t*\t0\t0\t*\t*\t0\t0\t{}\t*", text(forward));
        }
        let reverse = reverse_complement(forward);
        for (number, (subject, alignment)) in aligned.into_iter().enumerate() {
            let alignment = &*alignment.with_query_turned();
            let range = &alignment.query.range;
            let mut flag = if number == 0 { 0 } else { SECONDARY };
            let mut bases = forward;
            let mut clips = [range.start, forward.len() - range.end];
            if alignment.is_reverse() {
                bases = &reverse;
                clips = [clips[1], clips[0]];
                flag |= REVERSE;
            }
            // Only the best alignment carries the whole query.
            if number > 0 {
                bases = &bases[clips[0]..bases.len() - clips[1]];
            }
            let [before, after] = clips.map(|len| {
                if len == 0 {
                    String::new()
                } else {
                    format!("{len}{}", if number == 0 { 'S' } else { 'H' })
                }
            });
            let reference = self.reference(subject).to_owned();
            let position = alignment.subject.ends(subject).0;
            let (edits, md) = differences(alignment);
            write!(
                self.records,
                "{read}\t{flag}\t{reference}\t{position}\t255\t{before}{}{after}\t*\t0\t0\t{}\t*",
                alignment.cigar(),
                text(bases)
            )?;
            writeln!(
                self.records,
                "\tNM:i:{edits}\tMD:Z:{md}\tAS:i:{}\tZE:Z:{}\tZB:Z:{}",
                alignment.score,
                evalue(alignment),
                bits(alignment)
            )?;
        }
        Ok(())
    }

    pub fn end(self, out: &mut impl Write, style: &Style) -> io::Result<()> {
        writeln!(out, "@HD\tVN:1.6\tSO:unsorted\tGO:query")?;
        self.references
            .values()
            .try_for_each(|(name, len)| writeln!(out, "@SQ\tSN:{name}\tLN:{len}"))?;
        writeln!(out, "@PG\tID:fasta\tPN:fasta\tVN:{VERSION}\tCL:{}", printable(&style.command))?;
        let mut records = self.records.into_inner()?;
        records.rewind()?;
        io::copy(&mut records, out).map(drop)
    }
}

/// The NM and MD tags. N differs from everything, itself included.
fn differences(alignment: &Alignment) -> (usize, String) {
    let mut edits = 0;
    let mut md = String::new();
    let mut same = 0;
    let mut is_in_deletion = false;
    for (read, reference) in alignment.columns().map(|column| (base(column.0), base(column.1))) {
        match (read, reference) {
            (_, '-') => {}
            ('-', _) if is_in_deletion => md.push(reference),
            ('-', _) => _ = write!(md, "{}^{reference}", std::mem::take(&mut same)),
            _ if read == reference && read != 'N' => same += 1,
            _ => _ = write!(md, "{}{reference}", std::mem::take(&mut same)),
        }
        edits += usize::from(read != reference || read == 'N');
        is_in_deletion = read == '-';
    }
    (edits, format!("{md}{same}"))
}
