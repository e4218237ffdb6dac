//! The lines of one alignment, in fasta36's layout: rulers, two rows, and marks between them.

use std::io::{self, Write};

use crate::report::annotations::RulerMarks;
use crate::report::encoding::match_symbol;
use crate::report::format::Display;
use crate::report::style::Style;
use crate::results::{Alignment, Side, mark};
use crate::sequence::Label;

/// An alignment with its flanks, padded so that the columns line up.
pub(in crate::report) struct Lines {
    pub rows: [String; 2],
    /// A [`mark`] for each column up to the alignment's end; a space in the flank.
    pub marks: String,
    /// The padding before each row.
    pub indents: [usize; 2],
}

impl Lines {
    pub fn new(alignment: &Alignment, padding: &str) -> Self {
        let sides = [&alignment.query, &alignment.subject];
        let lead = sides[0].flanks[0].len().max(sides[1].flanks[0].len());
        let row = |Side { flanks: [before, after], row, .. }: &Side| {
            format!("{}{before}{row}{after}", padding.repeat(lead - before.len()))
        };
        Self {
            rows: sides.map(row),
            marks: " ".repeat(lead) + &alignment.marks,
            indents: sides.map(|side| lead - side.flanks[0].len()),
        }
    }
}

/// Every tenth residue's position, with its last digit over the residue.
fn ruler(positions: &[Option<i64>], side: &Side, indent: usize) -> String {
    let mut line = String::new();
    let every = if side.frame.is_some() { 3 } else { 1 };
    for (column, position) in positions.iter().enumerate() {
        if let Some(position) = position.filter(|position| position.rem_euclid(10 * every) < every)
        {
            let room = indent + column + 1 - line.len();
            let number = position.to_string();
            if number.len() < room {
                line += &format!("{number:>room$}");
            }
        }
    }
    line
}

/// A line of a row, with identical residues in bold blue and similar ones in yellow if the style
/// has colour.
pub(super) fn coloured(row: &[u8], marks: &[u8], style: &Style) -> String {
    let code = |column: usize| match marks.get(column).filter(|_| style.colour) {
        Some(&mark::IDENTICAL) => "1;94",
        Some(&(mark::POSITIVE | mark::ZERO)) => "33",
        _ => "",
    };
    let columns: Vec<_> = (0..row.len()).collect();
    let runs = columns.chunk_by(|&a, &b| code(a) == code(b)).map(|run| {
        match (code(run[0]), String::from_utf8_lossy(&row[run[0]..][..run.len()])) {
            ("", text) => text.into(),
            (code, text) => format!("\u{1b}[{code}m{text}\u{1b}[0m"),
        }
    });
    runs.collect()
}

/// As much of `text` as lies in the line of `width` columns from `start`.
pub(super) fn part<T>(text: &[T], start: usize, width: usize) -> &[T] {
    &text[start.min(text.len())..text.len().min(start + width)]
}

pub(in crate::report) fn write(
    out: &mut impl Write,
    labels: [&Label; 2],
    alignment: &Alignment,
    features: &RulerMarks,
    display: Display,
    style: &Style,
) -> io::Result<()> {
    let (Lines { rows, marks, indents }, sides) =
        (Lines::new(alignment, " "), [&alignment.query, &alignment.subject]);
    if display == Display::Records {
        return records(out, labels, &rows, str::to_owned);
    }
    let positions = [0, 1].map(|k| {
        std::iter::repeat_n(None, indents[k])
            .chain(sides[k].positions(labels[k]))
            .collect::<Vec<_>>()
    });
    let name = style.name_width;
    let width = style.width;
    for start in (0..rows[0].len().max(rows[1].len())).step_by(width) {
        let marks = part(marks.as_bytes(), start, width);
        let [query, mut subject] = [0, 1].map(|k| part(rows[k].as_bytes(), start, width).to_vec());
        let ruler = |k: usize| {
            let numbers = ruler(part(&positions[k], start, width), sides[k], name + 1);
            features.onto(numbers, k, start..start + width, name + 1)
        };
        writeln!(
            out,
            "\n{}\n{:name$.name$} {}",
            ruler(0),
            labels[0].id(),
            coloured(&query, marks, style)
        )?;
        if display == Display::Dots {
            subject
                .iter_mut()
                .zip(marks)
                .filter(|pair| *pair.1 == mark::IDENTICAL)
                .for_each(|pair| *pair.0 = b'.');
            writeln!(out, "{:name$.name$} {}", labels[1].id(), String::from_utf8_lossy(&subject))?;
            continue;
        }
        let symbols = marks.iter().map(|&mark| symbol(display, mark));
        writeln!(
            out,
            "{:name$} {:<len$}",
            "",
            symbols.collect::<String>(),
            len = query.len().max(subject.len())
        )?;
        writeln!(
            out,
            "{:name$.name$} {}\n{}",
            labels[1].id(),
            coloured(&subject, marks, style),
            ruler(1)
        )?;
    }
    writeln!(out)
}

/// ASCII `text` in lines of `width`.
pub(in crate::report) fn wrapped(out: &mut impl Write, text: &str, width: usize) -> io::Result<()> {
    text.as_bytes()
        .chunks(width)
        .try_for_each(|line| out.write_all(line).and_then(|()| writeln!(out)))
}

/// What stands between two residues.
pub(super) fn symbol(display: Display, mark: u8) -> char {
    match (display, mark) {
        (Display::Changes, mark::POSITIVE | mark::ZERO) => 'x',
        (Display::Changes, mark::NEGATIVE) => 'X',
        (Display::Changes, _) => ' ',
        _ => match_symbol(mark),
    }
}

/// Each row as a record of its own (`-m 3`), under the `name` of its id.
pub(super) fn records(
    out: &mut impl Write,
    labels: [&Label; 2],
    rows: &[String; 2],
    name: impl Fn(&str) -> String,
) -> io::Result<()> {
    for (label, row) in labels.iter().zip(rows) {
        writeln!(out, ">{} ..", name(label.id()))?;
        wrapped(out, row, 50)?;
    }
    writeln!(out)
}
