//! The lines of one alignment, in fasta36's layout: rulers, two rows, and marks between them.

use std::io::{self, Write};

use super::Style;
use crate::search::alignment::mark;
use crate::search::{Alignment, Side};

/// The position, from 1, of the residue in each column of a side's row.
fn positions(side: &Side) -> Vec<Option<usize>> {
    let mut positions = side.range.start + 1..;
    side.row.bytes().map(|letter| if letter == b'-' { None } else { positions.next() }).collect()
}

/// Every tenth position, with its last digit over its residue.
fn ruler(positions: &[Option<usize>], indent: usize) -> String {
    let mut line = String::new();
    for (column, position) in positions.iter().enumerate() {
        if let Some(position) = position.filter(|position| position % 10 == 0) {
            let room = indent + column + 1 - line.len();
            let number = position.to_string();
            if number.len() < room {
                line += &format!("{number:>room$}");
            }
        }
    }
    line
}

pub(super) fn write(
    out: &mut impl Write,
    names: [&str; 2],
    alignment: &Alignment,
    style: &Style,
) -> io::Result<()> {
    let Alignment { query, subject, marks, .. } = alignment;
    let (above, below, name) = (positions(query), positions(subject), style.name_width);
    for start in (0..marks.len()).step_by(style.width) {
        let line = start..marks.len().min(start + style.width);
        let marks = marks[line.clone()].bytes().map(|mark| match mark {
            mark::IDENTICAL => ':',
            mark::POSITIVE | mark::ZERO => '.',
            _ => ' ',
        });
        writeln!(out, "\n{}", ruler(&above[line.clone()], name + 1))?;
        writeln!(out, "{:name$.name$} {}", names[0], &query.row[line.clone()])?;
        writeln!(out, "{:name$} {}", "", marks.collect::<String>())?;
        writeln!(out, "{:name$.name$} {}", names[1], &subject.row[line.clone()])?;
        writeln!(out, "{}", ruler(&below[line], name + 1))?;
    }
    writeln!(out)
}
