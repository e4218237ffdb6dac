//! Reads the files of a source, record by record or block by block.

use std::path::PathBuf;

use super::ahead::{Ahead, PIECE};
use super::blast_db::{Database, DatabaseReader};
use super::detect::{self, Format};
use super::lines::Lines;
use super::packed::Unpacker;
use super::record::{Builder, Irregularities};
use super::source::{Meter, Source};
use super::{dots, fasta, fastq, flat};
use crate::error::{Error, Result};
use crate::sequence::{Alphabet, Block, Record};

/// Reads the records of one source.
pub(crate) struct Reader {
    source: Source,
    files: Vec<Source>,
    /// How many threads may parse ahead.
    threads: usize,
    /// Whether a piece that came ready parsed is a block as it is, whatever size was asked for.
    takes_whole_pieces: bool,
    /// The number of files that are read to their end.
    files_read: usize,
    file: Option<File>,
    packed: Option<Unpacker>,
    database: Option<DatabaseReader>,
    /// The type of the BLAST databases so far.
    database_alphabet: Option<Alphabet>,
    /// The block from which [`Self::record`] takes its records.
    held: Block,
    /// The number of the next record in `held`.
    next_held: usize,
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
    /// True for a FASTA file that is no alignment.
    dots_may_be_stops: bool,
    irregularities: Irregularities,
    ahead: Option<(PathBuf, Ahead)>,
    /// Records that came ready parsed, and how many of them have been taken.
    parsed: (Block, usize),
}

impl Reader {
    pub fn new(source: &Source) -> Self {
        Self {
            source: source.clone(),
            files: source.files(),
            threads: 0,
            takes_whole_pieces: false,
            files_read: 0,
            file: None,
            packed: None,
            database: None,
            database_alphabet: None,
            held: Block::default(),
            next_held: 0,
            records: 0,
            notes: Vec::new(),
        }
    }

    /// Lets this many threads parse a large FASTA file ahead of this one, or decompress it.
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// From now on blocks may end anywhere, which spares copying the records that were parsed ahead.
    pub fn allow_uneven_blocks(&mut self) {
        self.takes_whole_pieces = true;
    }

    /// How much has been read, from 0 to 1. None for a pipe.
    pub fn share(&self) -> Option<f64> {
        let of_file = match (&self.file, &self.database) {
            (Some(file), _) => file.meter.share(),
            (_, Some(database)) => Some(database.share()),
            _ => Some(self.packed.as_ref().map_or(0.0, Unpacker::share)),
        };
        of_file.map(|share| (self.files_read as f64 + share) / self.files.len() as f64)
    }

    /// The next records, with about `residues` residues between them. None at the end.
    pub fn block(&mut self, residues: usize) -> Result<Option<Block>> {
        let range = self.source.range.clone();
        let offset = self.source.offset + range.as_ref().map_or(0, |range| range.start as i64);
        let mut block = Block { first: self.records, offset, ..Block::default() };
        let room = [residues, residues.max(1 << 16)];
        while block.text.len() < room[0]
            && block.titles.len() < room[1]
            && self.files_read < self.files.len()
        {
            if let Some(packed) = &mut self.packed {
                if block.len() > 0 {
                    break;
                }
                if let Some(stored) = packed.block()? {
                    block = Block { first: block.first, offset, ..stored };
                    break;
                }
                self.packed = None;
                self.files_read += 1;
                continue;
            }
            if let Some(database) = &mut self.database {
                if block.len() == 0 {
                    block.text.reserve(residues + residues / 8);
                }
                if !database.read(&mut block, range.as_ref())? {
                    self.notes.extend(database.closing_note(range.is_some())?);
                    self.database = None;
                    self.files_read += 1;
                }
                continue;
            }
            let Some(file) = &mut self.file else {
                self.open_next()?;
                continue;
            };
            let has_parsed = file.has_parsed();
            if let (true, (piece, 0)) = (has_parsed && self.takes_whole_pieces, &mut file.parsed) {
                if block.len() == 0 {
                    block = Block { first: block.first, offset, ..std::mem::take(piece) };
                }
                break;
            }
            if block.len() == 0 {
                block.text.reserve(residues + residues / 8);
            }
            if has_parsed {
                file.take_parsed(&mut block, room);
                continue;
            }
            let mut record =
                Builder::new(&mut block, &mut file.irregularities, file.dots_may_be_stops);
            record.keeps_final_stop = self.source.keeps_final_stop;
            let read = match file.format {
                Format::Fasta => fasta::read,
                Format::Fastq => fastq::read,
                Format::GenBank | Format::Embl => flat::read,
            };
            if !read(&mut file.lines, &mut record)? {
                self.notes.extend(file.closing_notes(range.is_some())?);
                self.file = None;
                self.files_read += 1;
            } else if record.finish(range.as_ref()) {
                file.records += 1;
            } else {
                file.empty_records += 1;
            }
        }
        self.records += block.len() as u64;
        Ok((block.len() > 0).then_some(block))
    }

    fn open_next(&mut self) -> Result<()> {
        let source = &self.files[self.files_read];
        if let Some(database) = source.database()? {
            return self.open_database(database);
        }
        self.packed = source.packed()?;
        if self.packed.is_none() {
            let (stream, meter) = source.open(self.threads)?;
            let mut lines = Lines::new(source.name(), stream);
            let format = detect::format(&mut lines, &mut self.notes)?;
            let start = lines.peek(detect::LOOKAHEAD)?;
            let is_whole_file = start.len() < detect::LOOKAHEAD;
            let start = &start[..start.len().min(detect::LOOKAHEAD)];
            let dots_may_be_stops =
                format == Format::Fasta && !dots::is_alignment(start, is_whole_file);
            let may_parse_ahead =
                self.threads > 0 && format == Format::Fasta && self.source.range.is_none();
            let plain = may_parse_ahead.then(|| source.plain_fasta()).flatten();
            let ahead = plain
                .filter(|&(_, size)| size >= 4 * PIECE as u64)
                .map(|(path, size)| (path.into(), Ahead::new(path, size, self.threads)));
            self.file = Some(File {
                ahead,
                parsed: Default::default(),
                lines,
                format,
                meter,
                records: 0,
                empty_records: 0,
                dots_may_be_stops,
                irregularities: Irregularities::default(),
            });
        } else if self.source.range.is_some() {
            return Err(Error::usage(format_args!(
                "{} is packed, so no range can be taken of it",
                source.name()
            )));
        }
        Ok(())
    }

    fn open_database(&mut self, database: Database) -> Result<()> {
        let alphabet = database.alphabet();
        let earlier = *self.database_alphabet.get_or_insert(alphabet);
        if alphabet != earlier {
            return Err(Error::input(
                self.files[self.files_read].name(),
                format_args!(
                    "a {alphabet} database cannot be read as one with a {earlier} database"
                ),
            ));
        }
        self.database = Some(database.reader()?);
        Ok(())
    }

    pub fn record(&mut self) -> Result<Option<Record>> {
        if self.next_held == self.held.len() {
            let Some(block) = self.block(1)? else { return Ok(None) };
            block.verify()?;
            self.held = block;
            self.next_held = 0;
        }
        let record = self.next_held;
        self.next_held += 1;
        let qualities = std::mem::take(&mut self.held.qualities);
        Ok(Some(Record {
            qualities,
            ..Record::new(self.held.label(record), self.held.residues(record).to_vec())
        }))
    }

    /// The next record, as a set of peptides if commas part it into several.
    pub fn query(&mut self) -> Result<Option<Record>> {
        let Some(mut record) = self.record()? else { return Ok(None) };
        if let (Some(file), 1, None) = (&mut self.file, self.held.len(), &self.source.range) {
            record.part_into_peptides(&self.held.commas);
            if !record.peptides.is_empty() {
                file.irregularities.punctuation =
                    file.irregularities.punctuation.saturating_sub(self.held.commas.len() as u64);
            }
        }
        Ok(Some(record))
    }

    /// Notes for the user on what was skipped or reinterpreted.
    pub fn notes(self) -> Vec<String> {
        self.notes
    }
}

impl File {
    /// Whether the next record came ready parsed. If not, it must be read line by line.
    fn has_parsed(&mut self) -> bool {
        let (parsed, taken) = &mut self.parsed;
        if *taken == parsed.len() {
            let Some((path, ahead)) = &mut self.ahead else { return false };
            let Some(piece) = ahead.piece_at(self.lines.position()) else { return false };
            self.lines.jump(
                piece.lines,
                piece.bytes.end,
                self.meter.resumed(path, piece.bytes.end),
            );
            self.records += piece.block.len() as u64;
            (*parsed, *taken) = (piece.block, 0);
        }
        true
    }

    /// Moves such records to `block`, until its residues or titles fill their `room`.
    fn take_parsed(&mut self, block: &mut Block, room: [usize; 2]) {
        let (parsed, taken) = &mut self.parsed;
        let from = parsed.starts(*taken);
        let held = [block.text.len(), block.titles.len()];
        let moved = |end: &[usize; 2]| [0, 1].map(|side| end[side] - from[side] + held[side]);
        let left = &parsed.ends[*taken..];
        let leave_room =
            left.partition_point(|end| moved(end)[0] < room[0] && moved(end)[1] < room[1]);
        let ends = &left[..left.len().min(leave_room + 1)];
        let to = ends[ends.len() - 1];
        block.text.extend_from_slice(&parsed.text[from[0]..to[0]]);
        block.titles.extend_from_slice(&parsed.titles[from[1]..to[1]]);
        block.ends.extend(ends.iter().map(moved));
        *taken += ends.len();
    }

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
        let Irregularities {
            punctuation,
            modifications,
            dots_read_as_stops,
            has_dots_read_as_gaps,
        } = self.irregularities;
        let counted =
            |count: u64, what: &str| format!("{count} {what}{}", if count == 1 { "" } else { "s" });
        let mut notes = Vec::new();
        if self.empty_records > 0 {
            notes.push(format!("{file}: skipped {}", counted(self.empty_records, "empty record")));
        }
        if punctuation > 0 {
            let marks = counted(punctuation, "punctuation mark");
            notes.push(format!("{file}: skipped {marks} among the residues"));
        }
        if modifications > 0 {
            notes.push(format!(
                "{file}: left out {} in brackets",
                counted(modifications, "modification")
            ));
        }
        if dots_read_as_stops > 0 {
            let stops = counted(dots_read_as_stops, "stop codon");
            notes.push(format!("{file}: read '.' inside proteins as {stops}"));
        }
        if has_dots_read_as_gaps {
            notes.push(format!("{file}: skipped '.' among the residues as an alignment gap; write '*' for a stop codon, or N for an unknown base"));
        }
        Ok(notes)
    }
}
