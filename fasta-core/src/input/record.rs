//! Builds one record from the fragments that a format's parser finds, and keeps it within limits.

use std::ops::Range;

use super::dots::{Dots, Meaning};
use super::lines::{Fault, Lines, MIN_FRAGMENT};
use super::modifications::without_modifications;
use super::prose::is_prose;
use crate::error::Error;
use crate::sequence::{Alphabet, Block, Label};

pub(super) const MAX_TITLE: usize = 4_000_000;
pub(super) const MAX_PROTEIN: usize = 1_000_000;
pub(super) const MAX_DNA: usize = 2_000_000_000;

/// Advice for a file with escape characters, which `grep --color=always` and its like write.
pub(super) const COLOUR_CODES: &str =
    "the file has a terminal's colour codes; write it without them";

/// What BioMart writes in place of the residues of a record that has none.
const NO_SEQUENCE: &str = "Sequence unavailable";

/// What the records of one file had among their residues that the user is told about.
#[derive(Default)]
pub(super) struct Irregularities {
    pub punctuation: u64,
    pub modifications: u64,
    pub dots_read_as_stops: u64,
    pub has_dots_read_as_gaps: bool,
}

pub(super) struct Builder<'a> {
    block: &'a mut Block,
    irregularities: &'a mut Irregularities,
    dots: Dots,
    dots_may_be_stops: bool,
    is_pir: bool,
    pub keeps_final_stop: bool,
    /// Where the record starts in the block's text and titles.
    starts: [usize; 2],
    /// The length above which the limits must be checked again.
    check_at: usize,
}

impl<'a> Builder<'a> {
    pub fn new(
        block: &'a mut Block,
        irregularities: &'a mut Irregularities,
        dots_may_be_stops: bool,
    ) -> Self {
        let starts = block.starts(block.len());
        block.qualities.clear();
        Self {
            block,
            irregularities,
            dots: Dots::default(),
            dots_may_be_stops,
            is_pir: false,
            keeps_final_stop: false,
            starts,
            check_at: MAX_PROTEIN,
        }
    }

    /// PIR has `*` for a stop, and dots and commas as punctuation.
    pub fn read_as_pir(&mut self) {
        self.dots_may_be_stops = false;
        self.is_pir = true;
    }

    fn has_commas(&self) -> bool {
        self.block.commas.last().is_some_and(|&place| place > self.starts[0])
    }

    pub fn fault(&self, cause: impl Into<String>, help: Option<&'static str>) -> Fault {
        let title = &self.block.titles[self.starts[1]..];
        let label = Label::new(&title[..title.len().min(200)], 0, 0);
        Fault { cause: cause.into(), record: (!title.is_empty()).then(|| label.id().into()), help }
    }

    /// An error in this record, at the line that comes next.
    pub fn error(&self, lines: &Lines, cause: impl Into<String>) -> Error {
        self.fault(cause, None).at(lines.file(), lines.number())
    }

    /// Adds the next line to the title, without its first `marker` bytes.
    pub fn add_title_line(&mut self, lines: &mut Lines, mut marker: usize) -> Result<(), Error> {
        if self.block.titles.len() > self.starts[1] {
            let len = self.block.titles[self.starts[1]..].trim_ascii_end().len();
            self.block.titles.truncate(self.starts[1] + len);
            self.block.titles.push(b' ');
        }
        lines.take(|fragment| self.add_title(&fragment[std::mem::take(&mut marker)..]))
    }

    pub fn add_title(&mut self, fragment: &[u8]) -> Result<(), Fault> {
        if self.block.titles.len() - self.starts[1] + fragment.len() > MAX_TITLE {
            return Err(self
                .fault(format!("the header is longer than the limit of {MAX_TITLE} bytes"), None));
        }
        self.block.titles.extend_from_slice(fragment);
        Ok(())
    }

    /// Adds FASTQ's qualities, and gives their number so far.
    pub fn add_qualities(&mut self, fragment: &[u8]) -> usize {
        self.block.qualities.extend(fragment.iter().filter(|byte| byte.is_ascii_graphic()));
        self.block.qualities.len()
    }

    pub fn len(&self) -> usize {
        self.block.text.len() - self.starts[0]
    }

    /// Adds the letters of `fragment`, and passes over numbers, blanks and alignment gaps.
    #[inline]
    pub fn add_residues(&mut self, fragment: &[u8]) -> Result<(), Fault> {
        if is_tidy(fragment) {
            self.block.text.extend_from_slice(fragment);
        } else {
            self.add_untidy(fragment)?;
        }
        if self.len() > self.check_at { self.check_length() } else { Ok(()) }
    }

    #[inline(never)]
    fn add_untidy(&mut self, fragment: &[u8]) -> Result<(), Fault> {
        let mut line = crate::text::decode(fragment);
        if let Some((plain, count)) = without_modifications(&line).filter(|_| !self.is_pir) {
            self.irregularities.modifications += count;
            line = plain.into();
        }
        if fragment.len() < MIN_FRAGMENT && is_prose(&line, &self.block.text[self.starts[0]..]) {
            return self.refuse_prose(line.trim());
        }
        let mut previous = ' ';
        for character in line.chars() {
            match character {
                'A'..='Z' | 'a'..='z' | '*' => self.block.text.push(character as u8),
                '-' | '~' | '\u{2010}'..='\u{2015}' => self.dots.has_other_gaps = true,
                '.' if !previous.is_ascii_digit() => self.dots.add(self.len(), MAX_PROTEIN),
                '0'..='9' | '.' => {}
                // Editors leave these invisible characters behind.
                '\u{1a}' | '\u{ad}' | '\u{200b}' | '\u{feff}' => {}
                // PIR marks the ends of fragments and uncertain stretches with these.
                ',' if !self.is_pir => {
                    self.block.commas.push(self.block.text.len());
                    self.irregularities.punctuation += 1;
                }
                // In a set of peptides, fasts36's users mark a residue with this.
                '?' if !self.is_pir && (line.contains(',') || self.has_commas()) => {}
                '/' | '(' | ')' | ',' | '=' => self.irregularities.punctuation += 1,
                blank if blank.is_whitespace() => {}
                other => {
                    let help = match other {
                        '>' => Some(
                            "a header must start a line; files joined by cat each need a final newline",
                        ),
                        '@' | '+' => Some("FASTQ records seem to be mixed into this file"),
                        '\u{1b}' => Some(COLOUR_CODES),
                        '\0' => Some("the file seems to be damaged, or not text"),
                        _ => None,
                    };
                    return Err(
                        self.fault(format!("{other:?} is not an amino acid or a nucleotide"), help)
                    );
                }
            }
            previous = character;
        }
        Ok(())
    }

    fn refuse_prose(&self, line: &str) -> Result<(), Fault> {
        if line == NO_SEQUENCE && self.len() == 0 {
            return Ok(());
        }
        let start: String = line.chars().take(60).collect();
        Err(self.fault(
            format!("this line is text, not residues: \"{start}\""),
            Some("delete the line, or start it with ';' to make it a comment; residues must be in one-letter code"),
        ))
    }

    fn check_length(&mut self) -> Result<(), Fault> {
        let (what, limit) = match Alphabet::guess(&self.block.text[self.starts[0]..][..100_000]) {
            Alphabet::Protein => ("a protein", MAX_PROTEIN),
            Alphabet::Dna => ("a DNA sequence", MAX_DNA),
        };
        self.check_at = limit;
        if self.len() > limit {
            return Err(self.fault(
                format!("the sequence is longer than the limit of {limit} residues for {what}"),
                None,
            ));
        }
        Ok(())
    }

    /// Ends the record, without a final `*` and cut to `range`. An empty one is dropped, and gives
    /// false.
    pub fn finish(self, range: Option<&Range<usize>>) -> bool {
        if self.dots.count() > 0 {
            let may_be_stops =
                self.dots_may_be_stops && self.len() + self.dots.count() <= MAX_PROTEIN;
            match self.dots.resolve(&mut self.block.text, self.starts[0], may_be_stops) {
                Meaning::Plain => {}
                Meaning::Gaps => self.irregularities.has_dots_read_as_gaps = true,
                Meaning::Stops(count) => self.irregularities.dots_read_as_stops += count,
            }
        }
        let residues = &self.block.text[self.starts[0]..];
        let counts = || {
            self.keeps_final_stop
                && !self.is_pir
                && residues.len() > 1
                && Alphabet::guess(residues) == Alphabet::Protein
        };
        if residues.last() == Some(&b'*') && !counts() {
            self.block.text.pop();
        }
        if self.block.qualities.len() != self.len() {
            self.block.qualities.clear();
        }
        if let Some(range) = range {
            self.block.qualities.truncate(range.end);
            self.block.qualities.drain(..range.start.min(self.block.qualities.len()));
            let [start, end] =
                [range.start, range.end].map(|place| self.starts[0] + place.min(self.len()));
            self.block.text.truncate(end);
            self.block.text.drain(self.starts[0]..start);
        }
        let is_kept = self.len() > 0;
        match is_kept {
            true => self.block.ends.push([self.block.text.len(), self.block.titles.len()]),
            false => self.block.titles.truncate(self.starts[1]),
        }
        is_kept
    }
}

/// Whether `fragment` is nothing but residues.
#[inline]
pub(super) fn is_tidy(fragment: &[u8]) -> bool {
    // No early exit, so that the test is vectorised.
    let are_letters =
        |bytes: &[u8]| bytes.iter().fold(true, |all, byte| all & byte.is_ascii_alphabetic());
    match fragment.last_chunk::<16>() {
        Some(_) if fragment.len() > 96 => are_letters(fragment),
        // On a wrapped line, a last chunk that overlaps the others saves a loop over single bytes.
        Some(last) => fragment
            .as_chunks::<16>()
            .0
            .iter()
            .fold(are_letters(last), |all, chunk| all & are_letters(chunk)),
        // A message such as "Killed" is all letters too.
        None => are_letters(fragment) && !matches!(fragment, [b'A'..=b'Z', b'a'..=b'z', ..]),
    }
}
