//! Bytes to sequences: compression, encodings, formats, and positions for errors.

mod fasta;
mod lines;
mod record;
mod source;
#[cfg(test)]
mod tests;

use crate::error::{Error, Result};
use crate::sequence::{Block, Record};
use lines::Lines;
use record::Builder;
pub(crate) use record::Limits;
pub use source::Source;
pub(crate) use source::{Meter, Rereadable};

/// Reads the records of one source.
pub(crate) struct Reader {
    lines: Lines,
    limits: Limits,
    meter: Meter,
    started: bool,
    records: u64,
    empty_records: u64,
    notes: Vec<String>,
}

impl Reader {
    pub fn open(source: &Source, limits: Limits) -> Result<Self> {
        let (stream, meter) = source.open()?;
        let lines = Lines::new(source.name(), stream);
        Ok(Self {
            lines,
            limits,
            meter,
            started: false,
            records: 0,
            empty_records: 0,
            notes: Vec::new(),
        })
    }

    pub fn meter(&self) -> &Meter {
        &self.meter
    }

    /// The next records, with about `residues` residues between them. None at the end.
    pub fn block(&mut self, residues: usize) -> Result<Option<Block>> {
        let mut block = Block { first: self.records, ..Block::default() };
        block.text.reserve(residues + residues / 8);
        if !std::mem::replace(&mut self.started, true) {
            fasta::skip_preamble(&mut self.lines, &mut self.notes)?;
        }
        while block.text.len() < residues && block.titles.len() < residues.max(1 << 16) {
            let mut record = Builder::new(&mut block, self.limits, self.lines.number());
            if !fasta::read(&mut self.lines, &mut record)? {
                break;
            }
            match record.finish() {
                true => self.records += 1,
                false => self.empty_records += 1,
            }
        }
        if self.records == 0 {
            let cause = match self.empty_records {
                0 => "the file is empty",
                _ => "the file has headers but no residues",
            };
            return Err(Error::input(self.lines.file(), cause).at_line(1));
        }
        Ok((block.len() > 0).then_some(block))
    }

    pub fn record(&mut self) -> Result<Option<Record>> {
        Ok(self.block(1)?.map(|block| Record { label: block.label(0), text: block.text }))
    }

    /// What was passed over, for the user to know.
    pub fn notes(self) -> Vec<String> {
        let (file, mut notes) = (self.lines.file(), self.notes);
        if self.empty_records > 0 {
            let plural = if self.empty_records == 1 { "" } else { "s" };
            notes.push(format!("{file}: skipped {} empty record{plural}", self.empty_records));
        }
        notes
    }
}
