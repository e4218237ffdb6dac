//! Observed against expected scores (`-H`).

use std::io::{self, Write};

use crate::results::Bar;

/// Characters in the longest bar.
const WIDTH: f64 = 50.0;

pub(in crate::report) fn write(out: &mut impl Write, bars: &[Bar]) -> io::Result<()> {
    let tallest = bars.iter().map(|bar| bar.expected.unwrap_or(0.0).max(bar.observed as f64));
    let unit = (tallest.fold(1.0, f64::max) / WIDTH).ceil();
    writeln!(
        out,
        "Scores of all pairs: one = is {unit} seen, and * is the number expected by chance"
    )?;
    writeln!(out, "{:>8} {:>9} {:>10}", "score", "seen", "expected")?;
    for (number, bar) in bars.iter().enumerate() {
        let name = match bars.get(number + 1) {
            Some(next) if number == 0 => format!("<{}", next.from),
            Some(_) => bar.from.to_string(),
            None => format!(">={}", bar.from),
        };
        let mut line = vec!['='; (bar.observed as f64 / unit).ceil() as usize];
        if let Some(expected) = bar.expected.filter(|&expected| expected >= 0.5) {
            let place = (expected / unit).ceil() as usize;
            line.resize(line.len().max(place), ' ');
            line[place - 1] = '*';
        }
        let expected =
            crate::report::number::or_na(bar.expected.map(|expected| format!("{expected:.1}")));
        writeln!(out, "{name:>8} {:9} {expected:>10}:{}", bar.observed, String::from_iter(line))?;
    }
    writeln!(out)
}
