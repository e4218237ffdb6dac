//! Observed against expected scores (`-H`).

use std::io::{self, Write};

use super::page::Page;
use crate::report::number::or_na;
use crate::results::Bar;

/// Characters in the longest bar.
const WIDTH: f64 = 60.0;

/// The original draws no bars for a library of this many sequences or fewer.
const TOO_FEW_SEQUENCES: u64 = 20;

pub(super) fn is_shown(page: Page) -> bool {
    page.original.options.statistics
        && !page.result.histogram.is_empty()
        && page.result.library.sequences > TOO_FEW_SEQUENCES
}

pub(super) fn write(out: &mut impl Write, bars: &[Bar]) -> io::Result<()> {
    let tallest = bars.iter().map(|bar| bar.expected.unwrap_or(0.0).max(bar.observed as f64));
    let unit = (tallest.fold(1.0, f64::max) / WIDTH).ceil();
    writeln!(out, "       opt      E()")?;
    for (number, bar) in bars.iter().enumerate() {
        let name = match bars.get(number + 1) {
            Some(next) if number == 0 => format!("<{:3}", next.from),
            Some(_) => format!("{:4}", bar.from),
            None => format!(">{:3}", bar.from - 1),
        };
        let expected = bar.expected.map(f64::round);
        let mut line = "=".repeat((bar.observed as f64 / unit).ceil() as usize);
        if let Some(expected) = expected.filter(|&expected| expected > 0.0) {
            let place = (expected / unit).ceil() as usize;
            line = format!("{line:place$}");
            line.replace_range(place - 1..place, "*");
        }
        if number == 1 {
            line = format!("{line:10} one = is {unit} seen");
        }
        writeln!(out, "{name} {:5} {:>5}:{line}", bar.observed, or_na(expected))?;
    }
    Ok(())
}

/// The line with the largest distance between the observed and the expected distribution.
pub(super) fn fit(out: &mut impl Write, bars: &[Bar]) -> io::Result<()> {
    let pairs: u64 = bars.iter().map(|bar| bar.observed).sum();
    let distances = bars.iter().scan(0.0, |excess, bar| {
        *excess += (bar.observed as f64 - bar.expected?) / pairs as f64;
        Some((f64::abs(*excess), bar.from))
    });
    let largest = distances.max_by(|a, b| a.0.total_cmp(&b.0));
    writeln!(
        out,
        " Kolmogorov-Smirnov  statistic: {} (N={}) at {:>3}",
        or_na(largest.map(|(distance, _)| format!("{distance:.4}"))),
        bars.len(),
        or_na(largest.map(|(_, score)| score))
    )
}
