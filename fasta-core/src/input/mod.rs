//! Bytes to sequences: compression, encodings, formats, and positions for errors.

mod detect;
mod fasta;
mod fastq;
mod flat;
mod lines;
pub(crate) mod names;
mod record;
mod source;
#[cfg(test)]
mod tests;
mod unpack;

use detect::Format;
use lines::Lines;
use record::Builder;
pub(crate) use record::Limits;
use source::Meter;
pub(crate) use source::Rereadable;
pub use source::Source;

use crate::error::{Error, Result};
use crate::sequence::{Block, Record};

/// Reads the records of one source.
pub(crate) struct Reader {
    source: Source,
    files: Vec<Source>,
    /// The number of files that are read to their end.
    done: usize,
    file: Option<File>,
    limits: Limits,
    records: u64,
    notes: Vec<String>,
}

/// The file that is being read.
struct File {
    lines: Lines,
    format: Format,
    meter: Meter,
    records: u64,
    empty_records: u64,
    punctuation: u64,
}

impl Reader {
    pub fn new(source: &Source, limits: Limits) -> Self {
        Self {
            source: source.clone(),
            files: source.files(),
            done: 0,
            file: None,
            limits,
            records: 0,
            notes: Vec::new(),
        }
    }

    /// How much has been read, from 0 to 1. None for a pipe.
    pub fn share(&self) -> Option<f64> {
        let of_file = self.file.as_ref().map_or(Some(0.0), |file| file.meter.share());
        of_file.map(|share| (self.done as f64 + share) / self.files.len() as f64)
    }

    /// The next records, with about `residues` residues between them. None at the end.
    pub fn block(&mut self, residues: usize) -> Result<Option<Block>> {
        let range = self.source.range.clone();
        let offset = self.source.offset + range.as_ref().map_or(0, |range| range.start as i64);
        let mut block = Block { first: self.records, offset, ..Block::default() };
        block.text.reserve(residues + residues / 8);
        while block.text.len() < residues
            && block.titles.len() < residues.max(1 << 16)
            && self.done < self.files.len()
        {
            let Some(file) = &mut self.file else {
                let (stream, meter) = self.files[self.done].open()?;
                let mut lines = Lines::new(self.files[self.done].name(), stream);
                let format = detect::format(&mut lines, &mut self.notes)?;
                self.file = Some(File {
                    lines,
                    format,
                    meter,
                    records: 0,
                    empty_records: 0,
                    punctuation: 0,
                });
                continue;
            };
            let mut record = Builder::new(&mut block, self.limits, &mut file.punctuation);
            let read = match file.format {
                Format::Fasta => fasta::read,
                Format::Fastq => fastq::read,
                Format::GenBank | Format::Embl => flat::read,
            };
            if !read(&mut file.lines, &mut record)? {
                self.notes.extend(file.closing_notes(range.is_some())?);
                (self.file, self.done) = (None, self.done + 1);
            } else if record.finish(range.as_ref()) {
                file.records += 1;
            } else {
                file.empty_records += 1;
            }
        }
        self.records += block.len() as u64;
        Ok((block.len() > 0).then_some(block))
    }

    pub fn record(&mut self) -> Result<Option<Record>> {
        Ok(self.block(1)?.map(|block| Record { label: block.label(0), text: block.text }))
    }

    /// What was passed over, for the user to know.
    pub fn notes(self) -> Vec<String> {
        self.notes
    }
}

impl File {
    fn closing_notes(&self, has_range: bool) -> Result<Vec<String>> {
        let file = self.lines.file();
        if self.records == 0 {
            let cause = match self.empty_records {
                0 => "the file is empty",
                _ if has_range => "no sequence has residues in the range that was asked for",
                _ => "the file has headers but no residues",
            };
            return Err(Error::input(file, cause).at_line(1));
        }
        let skipped = [
            (self.empty_records, "empty record", ""),
            (self.punctuation, "punctuation mark", " among the residues"),
        ];
        let note = |&(count, what, place): &(u64, &str, &str)| {
            format!("{file}: skipped {count} {what}{}{place}", if count == 1 { "" } else { "s" })
        };
        Ok(skipped.iter().filter(|entry| entry.0 > 0).map(note).collect())
    }
}
