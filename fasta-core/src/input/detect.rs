//! Tells a file's format from its first lines.

use super::gff;
use super::lines::{Lines, is_comment};
use super::record::COLOUR_CODES;
use crate::error::Result;

/// How far into a file the first record is looked for.
pub(super) const LOOKAHEAD: usize = 1 << 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Format {
    /// A bare sequence is a FASTA record without its header.
    Fasta,
    Fastq,
    GenBank,
    /// EMBL or Swiss-Prot.
    Embl,
}

impl Format {
    /// The format whose records start with such a line.
    pub fn started_by(line: &[u8]) -> Option<Self> {
        match line {
            [b'>', ..] => Some(Self::Fasta),
            [b'@', ..] => Some(Self::Fastq),
            [b'L', b'O', b'C', b'U', b'S', b' ' | b'\t', ..] => Some(Self::GenBank),
            [b'I', b'D', b' ', b' ', ..] => Some(Self::Embl),
            _ => None,
        }
    }
}

/// Files that are mistaken for sequence files, by their first bytes.
const OTHER_FILES: [(&[u8], &str); 8] = [
    (b"{\\rtf", "an RTF document"),
    (b"PK\x03\x04", "a Word document or another zip archive"),
    (b"\xd0\xcf\x11\xe0", "a Word or Excel document"),
    (b"%PDF", "a PDF document"),
    (b"BAM\x01", "a BAM file"),
    (
        b"\nLast position-specific",
        "a profile (give it as the query, in a plain file: no pipe, range or compression)",
    ),
    (b"CLUSTAL", "a Clustal alignment"),
    (b"# STOCKHOLM", "a Stockholm alignment"),
];

/// Passes over what stands before the first record, and tells the format.
pub(super) fn format(lines: &mut Lines, notes: &mut Vec<String>) -> Result<Format> {
    let start = lines.peek(LOOKAHEAD)?;
    if start.starts_with(super::packed::MAGIC) {
        return Err(lines
            .error("a packed library cannot be read from a pipe or compressed")
            .help("give the file itself"));
    }
    if let Some((_, what)) = OTHER_FILES.iter().find(|(magic, _)| start.starts_with(magic)) {
        return Err(lines
            .error(format_args!("this is {what}, not a sequence file"))
            .help("save the sequences as plain text, in FASTA format; to search with an alignment, give it as `start_profile`"));
    }
    if gff::skip_annotation(lines)? {
        if lines.first_byte()?.is_none() {
            return Err(lines.error("this GFF file has features but no sequences").help(
                "give the FASTA file that it annotates, or a GFF3 file with a ##FASTA section",
            ));
        }
        notes.push(format!("{}: skipped the GFF features above the first record", lines.file()));
    }
    let start = lines.peek(LOOKAHEAD)?;
    if let Some(format) = Format::started_by(start) {
        return Ok(format);
    }
    let start = crate::text::decode(&start[..start.len().min(LOOKAHEAD)]).replace("\r\n", "\n");
    let seen: Vec<_> = start.split(['\n', '\r']).map(str::trim).collect();
    let first_record = seen.iter().enumerate().find_map(|(number, line)| {
        Some((
            number,
            Format::started_by(line.as_bytes()).filter(|&format| format != Format::Fastq)?,
        ))
    });
    let title_lines = &seen[..first_record.map_or(seen.len(), |(number, _)| number)];
    if title_lines.iter().any(|line| line.starts_with("\u{1b}[") && line.contains('>')) {
        return Err(lines.error("a header starts with an escape character").help(COLOUR_CODES));
    }
    // GCG's format has a title that ends in two dots, and then one sequence.
    let gcg = seen.iter().position(|line| line.contains("Check:") && line.ends_with(".."));
    let Some((title, format)) = first_record
        .or(gcg.map(|last| (last + 1, Format::Fasta)))
        .filter(|_| !start.contains('\0'))
    else {
        return match is_bare_sequence(&seen) {
            true => Ok(Format::Fasta),
            false => Err(lines.error("this is not a sequence file").help("expected FASTA (a line that starts with '>'), FASTQ, GenBank, EMBL, Swiss-Prot or bare residues")),
        };
    };
    let is_residues = |line: &&str| {
        line.bytes().filter(u8::is_ascii_alphabetic).count() >= 20 && is_bare_sequence(&[line])
    };
    if seen[..title].iter().any(is_residues) {
        return Err(lines
            .error("there are residues before the first header")
            .help("give them a header line that starts with '>'"));
    }
    notes.push(format!("{}: skipped the title above the first record", lines.file()));
    (0..title).try_for_each(|_| lines.skip())?;
    Ok(format)
}

/// Whether `lines` read as residues, perhaps numbered and in groups, and not as words or a table.
fn is_bare_sequence(lines: &[&str]) -> bool {
    let is_residues = |word: &&str| {
        let has_one_case = word.len() > 15
            || !word.starts_with(char::is_uppercase)
            || !word.contains(char::is_lowercase)
            || word[1..].contains(char::is_uppercase);
        word.bytes().all(|byte| byte.is_ascii_alphabetic() || b"*-.~".contains(&byte))
            && has_one_case
    };
    let mut letters = 0;
    // J and O are common in English, and all but absent from proteins.
    let mut rare = 0;
    for line in lines.iter().filter(|line| !line.bytes().next().is_some_and(is_comment)) {
        let words: Vec<_> = line
            .split_whitespace()
            .map(|word| word.trim_start_matches(|c: char| c.is_ascii_digit()))
            .filter(|word| !word.is_empty())
            .collect();
        let groups = &words[..words.len().saturating_sub(1)];
        let are_even = groups.iter().all(|group| {
            group.len() >= 10
                || (group.len() == words[0].len() && group.len() >= words[groups.len()].len())
        });
        if !are_even || !words.iter().all(|word| word.is_ascii() && is_residues(word)) {
            return false;
        }
        letters += line.bytes().filter(u8::is_ascii_alphabetic).count();
        rare += line.bytes().filter(|byte| b"JOjo".contains(byte)).count();
    }
    rare * 25 <= letters
}
