//! Multiple alignments: aligned FASTA, Clustal and Stockholm.

use std::path::Path;

use crate::error::{Error, Result};
use crate::sequence::{Code, PAD, code};

/// A multiple alignment, seen from its first sequence.
pub(crate) struct Msa {
    pub title: String,
    pub query: Vec<u8>,
    /// What each other sequence has at the query's residues; [`PAD`] for a gap.
    pub others: Vec<Vec<Code>>,
}

pub(crate) fn read(path: &Path) -> Result<Msa> {
    let text = crate::text::read_small_file(if path == Path::new("-") {
        Path::new("/dev/stdin")
    } else {
        path
    })?;
    let fail = |line, cause: String| Error::input(path.display(), cause).at_line(line);
    let is_fasta =
        text.lines().any(|line| line.starts_with('>')) && !text.starts_with("# STOCKHOLM");
    // Each row's name, first line and columns.
    let mut rows: Vec<(&str, u64, Vec<u8>)> = Vec::new();
    let (mut places, mut is_closed) = (ahash::AHashMap::new(), false);
    for (number, line) in (1..)
        .zip(text.lines())
        .filter(|(_, line)| !line.trim().is_empty() && !line.starts_with(['#', ';']))
    {
        let (place, columns) = match line.split_once(char::is_whitespace) {
            _ if is_fasta && line.starts_with('>') => {
                rows.push((line[1..].trim(), number, Vec::new()));
                continue;
            }
            _ if is_fasta && rows.is_empty() => continue,
            _ if is_fasta => (rows.len() - 1, line),
            _ if is_closed => {
                return Err(fail(
                    number,
                    "a second alignment starts here, and a search takes one".into(),
                ));
            }
            _ if line.starts_with("//") => {
                is_closed = true;
                continue;
            }
            // Clustal's title, and its lines of marks.
            Some(("" | "CLUSTAL" | "MUSCLE", _)) => continue,
            None if line.starts_with("CLUSTAL") => continue,
            None => {
                return Err(fail(number, "expected a name and its aligned residues".into())
                    .help("a multiple alignment is aligned FASTA, Clustal or Stockholm"));
            }
            Some((name, columns)) => {
                let place = *places.entry(name).or_insert(rows.len());
                rows.resize(rows.len().max(place + 1), (name, number, Vec::new()));
                (place, columns)
            }
        };
        for column in
            columns.chars().filter(|column| !column.is_whitespace() && !column.is_ascii_digit())
        {
            rows[place].2.push(match column {
                '-' | '.' | '~' | '*' => b'-',
                _ if column.is_ascii_alphabetic() => column.to_ascii_uppercase() as u8,
                _ => return Err(fail(number, format!("{column:?} is not an amino acid or a gap"))),
            });
        }
    }
    let Some((title, _, first)) =
        rows.first().filter(|row| row.2.iter().any(|&column| column != b'-'))
    else {
        return Err(fail(1, "the alignment has no first sequence to be the query".into()));
    };
    if let Some((name, line, other)) = rows.iter().find(|row| row.2.len() != first.len()) {
        return Err(fail(
            *line,
            format!(
                "{name} has {} columns, but the first sequence has {}",
                other.len(),
                first.len()
            ),
        )
        .help("the sequences must be aligned"));
    }
    let at_query = |row: &[u8]| {
        row.iter().zip(first).filter(|pair| *pair.1 != b'-').map(|pair| *pair.0).collect::<Vec<_>>()
    };
    let others = rows[1..].iter().map(|row| {
        at_query(&row.2)
            .iter()
            .map(|&column| if column == b'-' { PAD } else { code(column) })
            .collect()
    });
    Ok(Msa { title: (*title).into(), query: at_query(first), others: others.collect() })
}
