//! FASTA records: the matched stretches of the subjects, and the queries that found nothing.

use std::io::{self, Write};

use crate::results::{Alignment, QueryResult, Side};
use crate::sequence::{Alphabet, Label};

const LINE: usize = 60;

pub(super) fn write_record(out: &mut impl Write, title: &str, residues: &[u8]) -> io::Result<()> {
    writeln!(out, ">{}", title.trim_end())?;
    residues.chunks(LINE).try_for_each(|line| out.write_all(line).and_then(|()| writeln!(out)))
}

/// A stretch of a sequence as `id/first-last`. On the reverse strand, the first position is the higher.
pub(super) fn name_of_stretch(subject: &Label, side: &Side) -> String {
    let (first, last) = side.ends(subject);
    format!("{}/{first}-{last}", subject.id())
}

/// Whether the results have what [`matches`] needs.
pub(in crate::report) fn has_matches(result: &QueryResult) -> bool {
    result.alignments().all(|(_, one)| one.subject.frame.is_none() || one.subject.excerpt.is_some())
}

pub(in crate::report) fn matches(out: &mut impl Write, result: &QueryResult) -> io::Result<()> {
    let is_dna = result.parameters.kind.library() == Alphabet::Dna;
    for (subject, alignment @ Alignment { subject: side, .. }) in result.alignments() {
        let (range, residues) = match &side.excerpt {
            Some(excerpt) => (excerpt.range.clone(), excerpt.residues.clone()),
            None => (side.range(), side.row.replace('-', "")),
        };
        let stretch = Side {
            is_reverse: is_dna && alignment.is_reverse(),
            ..Side::new(range, String::new())
        };
        let name = name_of_stretch(subject, &stretch);
        let title = format!("{name} query={} {}", result.query.id(), subject.description());
        write_record(out, &title, residues.as_bytes())?;
    }
    Ok(())
}

pub(in crate::report) fn query_without_hits(
    out: &mut impl Write,
    result: &QueryResult,
) -> io::Result<()> {
    match result.hits.is_empty() {
        true => write_record(out, result.query.title(), result.bases.as_bytes()),
        false => Ok(()),
    }
}
