//! SAM, for DNA against DNA. The queries are the reads and the subjects the references.
//!
//! The header lists the subjects that were hit, so the records wait in a temporary file.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt::Write as _;
use std::io::{self, BufWriter, Seek, Write};

use ahash::AHashSet;
use tempfile::SpooledTempFile;

use super::mapping::{Role, roles};
use crate::error::printable;
use crate::report::number::{bits, evalue};
use crate::report::style::{Style, VERSION};
use crate::results::{Alignment, QueryResult};
use crate::sequence::Label;
use crate::sequence::translate::reverse_complement;

const REVERSE: u16 = 16;
const SECONDARY: u16 = 256;
const SUPPLEMENTARY: u16 = 2048;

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

/// The tag SA lists all other parts in each, so a genome with more than this many gets none.
const MOST_LINKED_PARTS: usize = 32;

/// One alignment of a read, as it lies on the reference's forward strand.
struct Line<'a> {
    reference: String,
    position: i64,
    alignment: Cow<'a, Alignment>,
    /// The bases of the read before it and after it.
    clips: [usize; 2],
    role: Role,
    quality: u8,
}

impl Line<'_> {
    fn cigar(&self, clip: char) -> String {
        let [before, after] =
            self.clips.map(|len| if len == 0 { String::new() } else { format!("{len}{clip}") });
        format!("{before}{}{after}", self.alignment.cigar())
    }

    /// Its entry in the tag SA.
    fn as_other_part(&self) -> String {
        let Self { reference, position, alignment, quality, .. } = self;
        let strand = if alignment.is_reverse() { '-' } else { '+' };
        format!(
            "{reference},{position},{strand},{},{quality},{};",
            self.cigar('S'),
            differences(alignment).0
        )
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
        let or_none =
            |qualities: &str| if qualities.is_empty() { "*".into() } else { qualities.to_owned() };
        if aligned.is_empty() {
            let (bases, qualities) = (text(forward), or_none(&result.qualities));
            return writeln!(self.records, "{read}\t4\t*\t0\t0\t*\t*\t0\t0\t{bases}\t{qualities}");
        }
        let strands = [
            (text(forward), result.qualities.clone()),
            (text(&reverse_complement(forward)), result.qualities.chars().rev().collect()),
        ];
        let roles = roles(&aligned.iter().map(|(_, one)| *one).collect::<Vec<_>>(), result);
        let mut lines = Vec::new();
        for ((subject, alignment), (role, quality)) in aligned.into_iter().zip(roles) {
            let alignment = alignment.with_query_turned();
            let mut clips =
                [alignment.query.range.start, forward.len() - alignment.query.range.end];
            clips.rotate_left(alignment.is_reverse().into());
            let (reference, position) =
                (self.reference(subject).to_owned(), alignment.subject.ends(subject).0);
            lines.push(Line { reference, position, alignment, clips, role, quality });
        }
        let parts: Vec<_> = lines.iter().filter(|line| line.role != Role::Secondary).collect();
        let as_parts: Vec<_> = parts
            .iter()
            .filter(|_| (2..=MOST_LINKED_PARTS).contains(&parts.len()))
            .map(|part| (*part, part.as_other_part()))
            .collect();
        for line @ Line { reference, position, alignment, clips, role, quality } in &lines {
            let (bases, qualities) = &strands[usize::from(alignment.is_reverse())];
            // Only the primary alignment carries the whole read.
            let (flag, clip, kept) = match role {
                Role::Primary => (0, 'S', 0..bases.len()),
                Role::Supplementary => (SUPPLEMENTARY, 'H', clips[0]..bases.len() - clips[1]),
                Role::Secondary => (SECONDARY, 'H', clips[0]..bases.len() - clips[1]),
            };
            let flag = flag | if alignment.is_reverse() { REVERSE } else { 0 };
            let (edits, md) = differences(alignment);
            write!(
                self.records,
                "{read}\t{flag}\t{reference}\t{position}\t{quality}\t{}\t*\t0\t0\t{}\t{}\tNM:i:{edits}\tMD:Z:{md}\tAS:i:{}\tZE:Z:{}\tZB:Z:{}",
                line.cigar(clip),
                &bases[kept.clone()],
                or_none(qualities.get(kept).unwrap_or_default()),
                alignment.score,
                evalue(alignment),
                bits(alignment)
            )?;
            if *role != Role::Secondary && !as_parts.is_empty() {
                let others = as_parts.iter().filter(|(part, _)| !std::ptr::eq(*part, line));
                write!(
                    self.records,
                    "\tSA:Z:{}",
                    others.map(|(_, text)| &**text).collect::<String>()
                )?;
            }
            writeln!(self.records)?;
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
