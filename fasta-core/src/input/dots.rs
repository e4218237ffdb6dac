//! The `.` among residues: a gap in an alignment, but a stop codon in gffread's translations.

use super::lines::{self, is_comment};
use crate::sequence::Alphabet;

/// This many dots in a row are a gap, as stop codons hardly ever come so.
const GAP_RUN: usize = 3;

/// Whether the FASTA file that starts with `start` is an alignment: its records have the same
/// number of columns, or most of them have a `-`. Unless `start` is the whole file, its last
/// record is left out.
pub(super) fn is_alignment(start: &[u8], is_whole_file: bool) -> bool {
    // For each record, its number of columns and whether it has a dash.
    let mut records: Vec<(usize, bool)> = Vec::new();
    for line in lines::split(start) {
        match (line.first(), records.last_mut()) {
            (Some(b'>'), _) => records.push((0, false)),
            (Some(&first), Some((columns, has_dash))) if !is_comment(first) => {
                let is_column = |byte: &&u8| byte.is_ascii_graphic() && !byte.is_ascii_digit();
                *columns += line.iter().filter(is_column).count();
                *has_dash |= line.contains(&b'-');
            }
            _ => {}
        }
    }
    if !is_whole_file {
        records.pop();
    }
    let with_dashes = records.iter().filter(|(_, has_dash)| *has_dash).count();
    let are_equally_long = records.windows(2).all(|pair| pair[0].0 == pair[1].0);
    records.len() >= 2 && (are_equally_long || with_dashes * 2 > records.len())
}

/// The dots of one record. What they mean is decided at its end.
#[derive(Default)]
pub(super) struct Dots {
    /// For each dot, the number of residues before it.
    places: Vec<usize>,
    /// Whether the dots are known to be no stop codons, so that no more need be kept.
    are_gaps: bool,
    /// Whether the record has a gap that is written in another way, such as `-`.
    pub has_other_gaps: bool,
}

/// What the dots of a record turned out to be.
pub(super) enum Meaning {
    /// It has none, or they are plainly gaps, or the only one ends the sequence.
    Plain,
    /// They are left out as gaps, though the record has no other gap.
    Gaps,
    /// They are stop codons, and this many of them are inside the sequence.
    Stops(u64),
}

impl Dots {
    /// Notes a dot after `place` residues. With its stops, a protein has at most `max_len`.
    pub fn add(&mut self, place: usize, max_len: usize) {
        if !self.are_gaps {
            self.places.push(place);
            self.are_gaps =
                self.places.ends_with(&[place; GAP_RUN]) || place + self.places.len() > max_len;
        }
    }

    pub fn count(&self) -> usize {
        self.places.len()
    }

    /// Decides what the dots mean. If they `may_be_stops` and are, puts a `*` for each into the
    /// record, which is `text[start..]`.
    pub fn resolve(&self, text: &mut Vec<u8>, start: usize, may_be_stops: bool) -> Meaning {
        let residues = &text[start..];
        if self.has_other_gaps || self.places.is_empty() || self.places == [residues.len()] {
            return Meaning::Plain;
        }
        let is_protein = Alphabet::guess(residues) == Alphabet::Protein
            && !residues.iter().all(|&letter| Alphabet::is_nucleotide(letter));
        if !may_be_stops || self.are_gaps || !is_protein || residues.contains(&b'*') {
            return Meaning::Gaps;
        }
        let residues = text.split_off(start);
        let mut copied = 0;
        for &place in &self.places {
            text.extend_from_slice(&residues[copied..place]);
            text.push(b'*');
            copied = place;
        }
        text.extend_from_slice(&residues[copied..]);
        Meaning::Stops(self.places.len() as u64 - u64::from(copied == residues.len()))
    }
}
