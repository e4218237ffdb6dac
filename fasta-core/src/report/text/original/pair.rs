//! The lines of one alignment: rulers, two rows, and marks between them.

use std::io::{self, Write};

use super::page::Page;
use crate::report::annotations::RulerMarks;
use crate::report::format::Display;
use crate::report::text::pair::{Lines, part, symbol};
use crate::results::{Alignment, Side, mark};
use crate::sequence::Label;

/// The rows of an alignment with their flanks, padded to one length.
pub(super) fn padded(alignment: &Alignment) -> Lines {
    let mut lines = Lines::new(alignment, " ");
    let len = lines.rows[0].len().max(lines.rows[1].len());
    for text in lines.rows.iter_mut().chain([&mut lines.marks]) {
        text.push_str(&" ".repeat(len - text.len()));
    }
    lines
}

/// The alignment in lines of `width` columns. A line leaves out a sequence that has nothing in it.
pub(super) fn write(
    out: &mut impl Write,
    page: Page,
    subject: &Label,
    alignment: &Alignment,
    features: &RulerMarks,
    display: Display,
    width: usize,
) -> io::Result<()> {
    let labels = [&page.result.query, subject];
    let Lines { rows, marks, indents } = padded(alignment);
    let sides = [&alignment.query, &alignment.subject];
    let numbers = [0, 1].map(|k| numbers(sides[k], labels[k], indents[k], marks.len()));
    let margin = page.style.name_width;
    let query_name = match alignment.query.is_reverse && !page.parameters().is_separate {
        true => format!("{:.1$}-", labels[0].id(), margin.saturating_sub(1)),
        false => labels[0].id().into(),
    };
    let subject_name = labels[1].id();
    for start in (0..marks.len()).step_by(width) {
        let line = start..marks.len().min(start + width);
        let marks = marks[line.clone()].bytes();
        let [query, subject] = [0, 1].map(|k| &rows[k][line.clone()]);
        let [has_query, has_subject] = [query, subject].map(|row| !row.trim().is_empty());
        let ruler = |k: usize| {
            let numbers = ruler(part(&numbers[k], start, width), margin + 1);
            features.onto(numbers, k, line.clone(), margin + 1)
        };
        writeln!(out)?;
        if has_query {
            writeln!(out, "{}\n{query_name:margin$.margin$} {query}", ruler(0))?;
        }
        if display == Display::Dots {
            if has_query && has_subject {
                let dot = |(letter, mark)| if mark == mark::IDENTICAL { '.' } else { letter };
                let dots: String = subject.chars().zip(marks).map(dot).collect();
                writeln!(out, "{subject_name:margin$.margin$} {dots}")?;
            }
            continue;
        }
        if has_query && has_subject {
            let symbols: String = marks.map(|mark| symbol(display, mark)).collect();
            writeln!(out, "{:margin$} {symbols}", "")?;
        }
        if has_subject {
            writeln!(out, "{subject_name:margin$.margin$} {subject}\n{}", ruler(1))?;
        }
    }
    writeln!(out)
}

/// For each of `len` columns, the position that a ruler shows there. A codon's is its lowest.
fn numbers(side: &Side, label: &Label, indent: usize, len: usize) -> Vec<Option<i64>> {
    let shift = if side.is_reverse && side.frame.is_some() { 2 } else { 0 };
    let shown = side
        .positions(label)
        .map(|position| position.map(|position| position - shift).filter(|low| low % 10 == 0));
    std::iter::repeat_n(None, indent)
        .chain(shown)
        .chain(std::iter::repeat(None))
        .take(len)
        .collect()
}

/// A line of `numbers`, each with its last digit in its column.
fn ruler(numbers: &[Option<i64>], margin: usize) -> String {
    let mut line = " ".repeat(margin + numbers.len());
    let mut free = 0;
    for (end, number) in (margin + 1..).zip(numbers) {
        let Some(digits) = number.map(|number| number.to_string()) else { continue };
        if free + digits.len() < end {
            line.replace_range(end - digits.len()..end, &digits);
            free = end;
        }
    }
    line
}
