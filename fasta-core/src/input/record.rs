//! Builds one record from the pieces that a format's parser finds, and keeps it within limits.

use std::ops::Range;

use super::lines::{Fault, Lines};
use crate::error::Error;
use crate::sequence::{Alphabet, Block, Label};

const MAX_TITLE: usize = 4_000_000;
const MAX_QUERY: usize = 1_000_000;
const MAX_PROTEIN: usize = 1_000_000;
const MAX_DNA: usize = 2_000_000_000;

/// How long a sequence may be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Limits {
    Query,
    Library,
}

pub(super) struct Builder<'a> {
    block: &'a mut Block,
    limits: Limits,
    /// How many punctuation marks the file has had among its residues.
    punctuation: &'a mut u64,
    /// Where the record starts in the block's text and titles.
    starts: [usize; 2],
    /// The length at which limits are next looked at.
    check_at: usize,
}

impl<'a> Builder<'a> {
    pub fn new(block: &'a mut Block, limits: Limits, punctuation: &'a mut u64) -> Self {
        let starts = block.starts(block.len());
        Self { block, limits, punctuation, starts, check_at: MAX_QUERY.min(MAX_PROTEIN) }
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

    /// Adds the next line to the title, but for a marker of so many bytes.
    pub fn add_title_line(&mut self, lines: &mut Lines, mut marker: usize) -> Result<(), Error> {
        if self.block.titles.len() > self.starts[1] {
            self.block.titles.push(b' ');
        }
        lines.take(|piece| self.add_title(&piece[std::mem::take(&mut marker)..]))
    }

    pub fn add_title(&mut self, piece: &[u8]) -> Result<(), Fault> {
        if self.block.titles.len() - self.starts[1] + piece.len() > MAX_TITLE {
            return Err(self
                .fault(format!("the header is longer than the limit of {MAX_TITLE} bytes"), None));
        }
        self.block.titles.extend_from_slice(piece);
        Ok(())
    }

    pub fn len(&self) -> usize {
        self.block.text.len() - self.starts[0]
    }

    /// Adds the letters of `piece`, and passes over numbers, blanks and alignment gaps.
    #[inline]
    pub fn add_residues(&mut self, piece: &[u8]) -> Result<(), Fault> {
        // No early exit, so that the test is vectorised.
        if piece.iter().fold(true, |all, byte| all & byte.is_ascii_alphabetic()) {
            self.block.text.extend_from_slice(piece);
        } else {
            self.add_untidy(piece)?;
        }
        if self.len() > self.check_at { self.check_length() } else { Ok(()) }
    }

    fn add_untidy(&mut self, piece: &[u8]) -> Result<(), Fault> {
        for character in crate::text::decode(piece).chars() {
            match character {
                'A'..='Z' | 'a'..='z' | '*' => self.block.text.push(character as u8),
                '0'..='9' | '-' | '.' | '~' | '\u{ad}' | '\u{200b}' | '\u{2010}'..='\u{2015}' => {}
                '\u{1a}' | '\u{feff}' => {}
                // PIR marks the ends of fragments and uncertain stretches with these.
                '/' | '(' | ')' | ',' | '=' => *self.punctuation += 1,
                blank if blank.is_whitespace() => {}
                other => {
                    let help = match other {
                        '>' => Some(
                            "a header must start a line; files joined by cat each need a final newline",
                        ),
                        '@' | '+' => Some("FASTQ records seem to be mixed into this file"),
                        '\0' => Some("the file seems to be damaged, or not text"),
                        _ => None,
                    };
                    return Err(
                        self.fault(format!("{other:?} is not an amino acid or a nucleotide"), help)
                    );
                }
            }
        }
        Ok(())
    }

    fn check_length(&mut self) -> Result<(), Fault> {
        let (what, limit) = match self.limits {
            Limits::Query => ("a query", MAX_QUERY),
            Limits::Library => match Alphabet::guess(&self.block.text[self.starts[0]..][..100_000])
            {
                Alphabet::Protein => ("a protein", MAX_PROTEIN),
                Alphabet::Dna => ("a DNA sequence", MAX_DNA),
            },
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
        if self.len() > 0 && self.block.text.last() == Some(&b'*') {
            self.block.text.pop();
        }
        if let Some(range) = range {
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
