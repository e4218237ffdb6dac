//! The hits as one multiple alignment on the query: A3M, aligned FASTA or Stockholm.
//!
//! Each row is as it was aligned with the query. Residues that the query lacks are not aligned with
//! each other.

use std::io::{self, Write};

use ahash::AHashSet;

use super::records::{name_of_stretch, write_record};
use crate::results::{Alignment, QueryResult};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::report) enum Multiple {
    /// Insertions are in lower case, and the other rows have nothing for them.
    A3m,
    /// Insertions are columns like any other.
    AlignedFasta,
    /// Insertions are in lower case, and the other rows have dots.
    Stockholm,
}

struct Row<'a> {
    name: String,
    description: &'a str,
    /// What it has at each residue of the query.
    matched: Vec<u8>,
    /// The residues that it has between those, each run with the query's residues before it.
    insertions: Vec<(usize, Vec<u8>)>,
}

impl<'a> Row<'a> {
    fn new(name: String, description: &'a str, alignment: &Alignment, query_len: usize) -> Self {
        let mut row =
            Self { name, description, matched: vec![b'-'; query_len], insertions: Vec::new() };
        let mut position = alignment.query.range.start;
        for (operation, (_, residue, _)) in alignment.operations().zip(alignment.columns()) {
            let residue = residue.to_ascii_uppercase();
            match (operation, row.insertions.last_mut()) {
                ('M' | 'I', _) => {
                    row.matched[position] = residue;
                    position += 1;
                }
                ('D', Some((at, run))) if *at == position => run.push(residue),
                ('D', _) => row.insertions.push((position, vec![residue])),
                _ => {}
            }
        }
        row
    }

    /// `room` gives the columns for insertions before each residue of the query, and after the last.
    fn text(&self, format: Multiple, room: &[usize]) -> Vec<u8> {
        let mut text = Vec::new();
        let mut insertions = self.insertions.iter().peekable();
        for (position, &room) in room.iter().enumerate() {
            let run = insertions.next_if(|(at, _)| *at == position).map_or(&[][..], |(_, run)| run);
            let end = text.len() + room;
            match format {
                Multiple::AlignedFasta => text.extend(run),
                // A stop has no lower case, and would be taken for a column of the query's.
                _ => text.extend(run.iter().map(|&residue| {
                    if residue == b'*' { b'x' } else { residue.to_ascii_lowercase() }
                })),
            }
            match format {
                Multiple::A3m => {}
                Multiple::AlignedFasta => text.resize(end, b'-'),
                Multiple::Stockholm => text.resize(end, b'.'),
            }
            text.extend(self.matched.get(position));
        }
        text
    }
}

/// The query must not be translated.
pub(in crate::report) fn query(
    out: &mut impl Write,
    result: &QueryResult,
    format: Multiple,
) -> io::Result<()> {
    let query = result.bases.to_ascii_uppercase().into_bytes();
    let len = query.len();
    let first = Row {
        name: result.query.id().into(),
        description: result.query.description(),
        matched: query,
        insertions: Vec::new(),
    };
    let others = result.alignments().map(|(subject, one)| {
        Row::new(name_of_stretch(subject, &one.subject), subject.description(), one, len)
    });
    let mut rows: Vec<_> = [first].into_iter().chain(others).collect();

    let mut names = AHashSet::new();
    let mut room = vec![0; len + 1];
    for (number, row) in rows.iter_mut().enumerate() {
        // In Stockholm, these would start a comment or end the alignment.
        if format == Multiple::Stockholm && row.name.starts_with(['#', '/']) {
            row.name.insert(0, '_');
        }
        while !names.insert(row.name.clone()) {
            row.name += &format!("_{number}");
        }
        row.insertions
            .iter()
            .for_each(|(position, run)| room[*position] = run.len().max(room[*position]));
    }
    match format {
        Multiple::Stockholm => stockholm(out, &rows, &room),
        _ => rows.iter().try_for_each(|row| {
            write_record(
                out,
                &format!("{} {}", row.name, row.description),
                &row.text(format, &room),
            )
        }),
    }
}

fn stockholm(out: &mut impl Write, rows: &[Row], room: &[usize]) -> io::Result<()> {
    const REFERENCE: &str = "#=GC RF";
    let width =
        rows.iter().map(|row| row.name.chars().count()).fold(REFERENCE.len(), usize::max).min(200);
    writeln!(out, "# STOCKHOLM 1.0\n#=GF ID {}\n", rows[0].name)?;
    for row in rows.iter().filter(|row| !row.description.is_empty()) {
        writeln!(out, "#=GS {:width$} DE {}", row.name, row.description)?;
    }
    writeln!(out)?;
    let reference = Row {
        name: REFERENCE.into(),
        description: "",
        matched: vec![b'x'; room.len() - 1],
        insertions: Vec::new(),
    };
    for row in rows.iter().chain([&reference]) {
        writeln!(
            out,
            "{:width$} {}",
            row.name,
            String::from_utf8_lossy(&row.text(Multiple::Stockholm, room))
        )?;
    }
    writeln!(out, "//")
}
