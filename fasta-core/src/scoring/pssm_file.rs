//! Profiles in PSI-BLAST's ASCII layout: a line of letters, then a numbered line for each position.

use std::io::{self, Read, Write};
use std::path::Path;

use super::pssm::{Pssm, background};
use crate::error::{Error, Result};
use crate::sequence::Alphabet;

/// The line by which readers know the layout.
const MARK: &str = "Last position-specific scoring matrix computed";

/// A line of its own after a predicted profile, whose search has other gates.
const PREDICTED: &str = "Predicted";

impl Pssm {
    /// Whether `path` is a regular file that starts as a profile does.
    pub fn is_in(path: &Path) -> bool {
        let mut start = Vec::new();
        let stream = path.is_file().then(|| {
            std::fs::File::open(path)
                .and_then(|file| crate::text::without_wide_encoding(Box::new(file)))
        });
        let is_read = stream.is_some_and(|stream| {
            stream.and_then(|stream| stream.take(200).read_to_end(&mut start)).is_ok()
        });
        is_read && start.trim_ascii_start().starts_with(MARK.as_bytes())
    }

    /// The profiles of a file, of which there is at least one.
    pub(crate) fn read_all(path: &Path) -> Result<Vec<Self>> {
        let text = crate::text::read_small_file(path)?;
        let fail = |line, cause: &str| Error::input(path.display(), cause).at_line(line);
        let mut profiles = Vec::<Self>::new();
        // For each column of scores, the rank of its amino acid in the standard order.
        let mut order = Vec::new();
        // How many numbers each line of the current profile has.
        let mut width = None;
        let mut lacks_closing_table = false;
        for (line, words) in crate::text::data_lines(&text) {
            let ranks: Option<Vec<_>> = words
                .iter()
                .take(20)
                .map(|word| {
                    Alphabet::Protein
                        .standard()
                        .iter()
                        .position(|&letter| word.as_bytes() == [letter])
                })
                .collect();
            if let Some(ranks) = ranks.filter(|ranks| (0..20).all(|rank| ranks.contains(&rank))) {
                profiles.push(Self {
                    residues: Vec::new(),
                    scores: Vec::new(),
                    seen: Vec::new(),
                    lambda: 0.0,
                    is_predicted: false,
                });
                order = ranks;
                width = None;
                // Only the full layout, with columns of percentages, ends in a table.
                lacks_closing_table = words.len() == 40;
                continue;
            }
            let Some(profile) = profiles.last_mut() else { continue };
            profile.is_predicted |= words == [PREDICTED];
            if let ["Standard", "Ungapped", _, lambda] = words[..] {
                profile.lambda = lambda.parse().unwrap_or(0.0);
                lacks_closing_table = false;
            }
            let Ok(number) = words[0].parse::<usize>() else { continue };
            // Wide scores can run into each other, as in `-5-10`.
            let joined = words.get(2..).unwrap_or_default().join(" ").replace('-', " -");
            let numbers: Vec<_> = joined.split_whitespace().collect();
            let residue = words
                .get(1)
                .map(|word| word.as_bytes())
                .and_then(|word| <[u8; 1]>::try_from(word).ok())
                .filter(|word| word[0].is_ascii_alphabetic() || word == b"*");
            let scores: Option<Vec<i32>> = numbers
                .iter()
                .take(20)
                .map(|number| number.parse().ok().filter(|&score| score <= 127))
                .collect();
            if number != profile.residues.len() + 1 {
                return Err(fail(
                    line,
                    &format!("expected position {}, not {number}", profile.residues.len() + 1),
                ));
            }
            let is_whole =
                numbers.len() >= 20 && *width.get_or_insert(numbers.len()) == numbers.len();
            let ([residue], scores) = residue.zip(scores).filter(|_| is_whole).ok_or_else(|| fail(line, "expected a position, a residue and twenty whole scores up to 127, as on the other lines"))?;
            let mut row = [0; 20];
            let mut seen = [0.0; 20];
            for (column, &rank) in order.iter().enumerate() {
                row[rank] = scores[column].max(-127) as i8;
                seen[rank] = numbers
                    .get(20 + column)
                    .and_then(|percent| percent.parse().ok())
                    .unwrap_or(0.0)
                    / 100.0;
            }
            profile.residues.push(residue.to_ascii_uppercase());
            profile.scores.push(row);
            profile.seen.push(seen);
        }
        if profiles.is_empty() || profiles.iter().any(|profile| profile.residues.is_empty()) {
            return Err(fail(1, "this is not a profile in PSI-BLAST's ASCII layout").help("psiblast -out_ascii_pssm writes one, and so does a search with `keep_profile`; ASN.1 is not read"));
        }
        if lacks_closing_table {
            return Err(fail(
                text.lines().count() as u64,
                "the profile is cut short: it lacks its closing table of K and Lambda",
            ));
        }
        profiles
            .iter_mut()
            .filter(|profile| !profile.lambda.is_normal())
            .for_each(|profile| profile.lambda = profile.own_lambda());
        Ok(profiles)
    }

    pub(crate) fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let letters: String = Alphabet::Protein
            .standard()
            .iter()
            .map(|&letter| format!("{:>4}", letter as char))
            .collect();
        writeln!(
            out,
            "\n{MARK}, weighted observed percentages rounded down, information per position, and relative weight of gapless real matches to pseudocounts"
        )?;
        writeln!(out, "{:9}{letters}{letters}", "")?;
        for (position, (scores, seen)) in self.scores.iter().zip(&self.seen).enumerate() {
            write!(out, "{:5} {}  ", position + 1, self.residues[position] as char)?;
            scores.iter().try_for_each(|score| write!(out, " {score:3}"))?;
            write!(out, "  ")?;
            seen.iter().try_for_each(|share| write!(out, " {:3}", (100.0 * share + 1e-3) as u8))?;
            let nats = scores
                .iter()
                .zip(background())
                .map(|(&score, share)| (self.lambda * f64::from(score), share));
            let bits: f64 = nats
                .map(|(nats, share)| share * libm::exp(nats) * nats / std::f64::consts::LN_2)
                .sum();
            // The last column and K are not worked out.
            writeln!(out, "  {:.2} 0.00", bits.max(0.0))?;
        }
        writeln!(
            out,
            "\n{:22}K         Lambda\nStandard Ungapped    0.0000     {:.7}",
            "", self.lambda
        )?;
        if self.is_predicted { writeln!(out, "{PREDICTED}") } else { Ok(()) }
    }
}
