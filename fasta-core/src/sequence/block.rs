//! Sequences as they were read, many to an allocation.

use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

use crate::error::{Result, is_disruptive};

/// Control-A, which separates the titles of identical sequences in a header of NCBI's nr and nt.
pub(crate) const TITLE_SEPARATOR: char = '\u{1}';

/// Consecutive records of a file.
#[derive(Default)]
pub(crate) struct Block {
    /// The place of the first record in its file, from 0.
    pub first: u64,
    /// What reports add to positions.
    pub offset: i64,
    /// The residues of all records, unless they are `stored`.
    pub text: Vec<u8>,
    pub stored: Option<Box<dyn Stored>>,
    /// The header lines of all records, in the file's encoding.
    pub titles: Vec<u8>,
    /// Where each record ends in `text` and in `titles`.
    pub ends: Vec<[usize; 2]>,
    /// The places in `text` where the file had a comma, which parts the peptides of a query.
    pub commas: Vec<usize>,
    /// FASTQ's qualities of the last record, if it has one for each residue.
    pub qualities: Vec<u8>,
    /// Taxonomy ids, each after the number of its record, in the records' order.
    pub taxids: Vec<(usize, u32)>,
    /// What the first worker that took a part of it found wrong with it.
    pub checked: OnceLock<Result<()>>,
}

/// Residues that stay in the file that has them.
pub(crate) trait Stored: Send + Sync {
    fn text(&self) -> &[u8];
    /// What [`Block::checksum`] gave when they were stored.
    fn checksum(&self) -> u32;
    /// An error if the block no longer has that checksum.
    fn verify(&self, block: &Block) -> Result<()>;
}

impl Block {
    #[inline]
    pub fn all_residues(&self) -> &[u8] {
        self.stored.as_ref().map_or(&self.text, |stored| stored.text())
    }

    /// Each record's two ends, as little-endian 32-bit numbers.
    pub fn table(&self) -> Vec<u8> {
        self.ends.iter().flatten().flat_map(|&end| (end as u32).to_le_bytes()).collect()
    }

    /// The CRC-32 of the table, the titles and the residues.
    pub fn checksum(&self) -> u32 {
        checksum(&[&self.table(), &self.titles, self.all_residues()])
    }

    pub fn verify(&self) -> Result<()> {
        self.stored.as_ref().map_or(Ok(()), |stored| stored.verify(self))
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Where `record` starts in `text` and in `titles`.
    #[inline]
    pub fn starts(&self, record: usize) -> [usize; 2] {
        record.checked_sub(1).map_or([0; 2], |before| self.ends[before])
    }

    /// The number of residues of `record`.
    #[inline]
    pub fn len_of(&self, record: usize) -> usize {
        self.ends[record][0] - self.starts(record)[0]
    }

    #[inline]
    pub fn residues(&self, record: usize) -> &[u8] {
        &self.all_residues()[self.starts(record)[0]..self.ends[record][0]]
    }

    pub fn title(&self, record: usize) -> &[u8] {
        &self.titles[self.starts(record)[1]..self.ends[record][1]]
    }

    /// The taxonomy ids of `record`, each once.
    fn taxids(&self, record: usize) -> Vec<u32> {
        let from_record = &self.taxids[self.taxids.partition_point(|&(of, _)| of < record)..];
        let own = from_record.iter().take_while(|&&(of, _)| of == record);
        let mut taxids: Vec<_> = own.map(|&(_, taxid)| taxid).collect();
        let mut seen = std::collections::BTreeSet::new();
        taxids.retain(|&taxid| seen.insert(taxid));
        taxids
    }

    /// A block of one of its records.
    pub fn of_record(&self, record: usize) -> Self {
        let text = self.residues(record).to_vec();
        let titles = self.title(record).to_vec();
        let ends = vec![[text.len(), titles.len()]];
        Self {
            first: self.first + record as u64,
            offset: self.offset,
            text,
            titles,
            ends,
            taxids: self.taxids(record).into_iter().map(|taxid| (0, taxid)).collect(),
            ..Self::default()
        }
    }

    pub fn label(&self, record: usize) -> Label {
        let number = self.first + record as u64;
        Label {
            offset: self.offset,
            taxids: self.taxids(record),
            ..Label::new(self.title(record), number, self.residues(record).len())
        }
    }
}

/// The CRC-32 of `fields`, one after the other.
pub(crate) fn checksum(fields: &[&[u8]]) -> u32 {
    // A fuzzer could never get past a checksum to what it guards.
    if cfg!(fuzzing) {
        return 0;
    }
    let mut sum = crc32fast::Hasher::new();
    fields.iter().for_each(|field| sum.update(field));
    sum.finalize()
}

/// A sequence's name, place and length.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Label {
    pub(crate) title: String,
    pub(crate) number: u64,
    pub(crate) len: usize,
    /// What reports add to positions.
    pub(crate) offset: i64,
    /// The byte positions of the spaces in `title` that stand for a [`TITLE_SEPARATOR`].
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) title_separators: Vec<usize>,
    /// NCBI's taxonomy ids, the first title's first. Only a BLAST database has them, with 0 for "unknown".
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) taxids: Vec<u32>,
}

impl Label {
    pub(crate) fn new(title: &[u8], number: u64, len: usize) -> Self {
        let header = crate::text::decode(title);
        let header = header.trim_matches(|c: char| c.is_whitespace() || is_disruptive(c));
        let mut title = String::with_capacity(header.len());
        let mut title_separators = Vec::new();
        for character in header.chars() {
            if character == TITLE_SEPARATOR {
                title_separators.push(title.len());
            }
            title.push(if is_disruptive(character) { ' ' } else { character });
        }
        if title.is_empty() {
            title = format!("unnamed_{}", number + 1);
        }
        Self { title, number, len, offset: 0, title_separators, taxids: Vec::new() }
    }

    /// The first word of the header.
    pub fn id(&self) -> &str {
        self.title.split(char::is_whitespace).next().unwrap_or_default()
    }

    /// The whole header, with spaces for control characters.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// Each of the titles that the header joins. Most headers have one.
    pub(crate) fn titles(&self) -> impl Iterator<Item = &str> {
        let starts = [0].into_iter().chain(self.title_separators.iter().map(|place| place + 1));
        let ends = self.title_separators.iter().copied().chain([self.title.len()]);
        starts.zip(ends).filter_map(|(start, end)| self.title.get(start..end))
    }

    /// The first of those.
    pub(crate) fn first_title(&self) -> &str {
        self.titles().next().unwrap_or_default()
    }

    /// The taxonomy ids, as in BLAST's column `staxids`.
    pub(crate) fn taxid_list(&self) -> String {
        let ascending: std::collections::BTreeSet<_> = self.taxids.iter().collect();
        let taxids: Vec<_> = ascending.into_iter().map(u32::to_string).collect();
        if taxids.is_empty() { "N/A".into() } else { taxids.join(";") }
    }

    /// The header after its first word.
    pub(crate) fn description(&self) -> &str {
        self.title[self.id().len()..].trim_start()
    }

    /// The sequence's place in its file, from 0. It tells apart records with the same id.
    pub fn index(&self) -> u64 {
        self.number
    }

    /// The number of residues.
    pub fn length(&self) -> usize {
        self.len
    }
}

/// One sequence.
#[derive(Clone, Debug)]
pub(crate) struct Record {
    pub label: Label,
    pub text: Vec<u8>,
    /// One for each residue, or none.
    pub qualities: Vec<u8>,
    /// If it is a set of several peptides, where each is in `text`.
    pub peptides: Vec<std::ops::Range<usize>>,
}

impl Record {
    pub fn new(label: Label, text: Vec<u8>) -> Self {
        Self { label, text, qualities: Vec::new(), peptides: Vec::new() }
    }

    /// Parts it at `commas`, if they make several peptides. A `*` among those is a mark, and is dropped.
    pub fn part_into_peptides(&mut self, commas: &[usize]) {
        if commas.is_empty() {
            return;
        }
        let mut text = Vec::new();
        let mut peptides = Vec::new();
        let mut start = 0;
        for end in commas.iter().map(|&comma| comma.min(self.text.len())).chain([self.text.len()]) {
            let first = text.len();
            text.extend(self.text[start..end].iter().filter(|&&letter| letter != b'*'));
            peptides.extend(Some(first..text.len()).filter(|peptide| !peptide.is_empty()));
            start = end;
        }
        if peptides.len() > 1 {
            self.label.len = text.len();
            (self.text, self.peptides) = (text, peptides);
        }
    }
}
