//! Seeded random numbers and other help for the tests of both crates.

#![allow(dead_code, reason = "each test uses a part of it")]

use fasta_core::{Format, QueryResult, Report, Style};

/// Knuth's linear congruential generator.
pub struct Random(pub u64);

impl Random {
    pub fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        self.0
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.next() >> 33) as usize % bound
    }
}

/// Whether a prefilter chose the pairs of this result.
pub fn is_gated(result: &QueryResult) -> bool {
    let mut report =
        Report::new(Vec::new(), Format::from_codes(&["json"]).unwrap(), Style::default());
    report.write(result).unwrap();
    String::from_utf8(report.finish().unwrap()).unwrap().contains("\"gated\":true")
}
