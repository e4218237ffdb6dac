//! GenBank, EMBL and Swiss-Prot flat files: keyed lines, then residues, then `//`.
//!
//! A record's id is its first accession, with the version if it has one, or else its name.

use super::detect::Format;
use super::lines::Lines;
use super::record::Builder;
use crate::error::Result;

/// The most bytes that are kept of a keyed line, and of a description.
const KEPT: usize = 2000;

/// The header of a GenBank release file has six lines of text. This leaves room for more.
const MAX_RELEASE_HEADER: usize = 12;

#[derive(Default)]
struct Heading {
    name: String,
    accession: String,
    version: String,
    description: String,
}

impl Heading {
    fn add(&mut self, key: &str, value: &str) {
        let word = |text: &str| text.split([' ', ';']).next().unwrap_or_default().to_owned();
        match key {
            "LOCUS" | "ID" => {
                self.name = word(value);
                self.version =
                    value.split_once("; SV ").map(|(_, rest)| word(rest)).unwrap_or_default();
            }
            "ACCESSION" | "AC" if self.accession.is_empty() => self.accession = word(value),
            "VERSION" | "SV" => {
                self.version =
                    word(value).split_once('.').map(|(_, number)| number.into()).unwrap_or_default()
            }
            "DEFINITION" | "DE" if self.description.len() < KEPT => {
                self.description += &format!(" {value}")
            }
            _ => {}
        }
    }

    fn title(&self) -> String {
        let Self { name, accession, version, description } = self;
        let id = if accession.is_empty() || accession == "." { name } else { accession };
        match version.parse::<u32>() {
            Ok(version) => format!("{id}.{version}{description}"),
            Err(_) if id == name => format!("{id}{description}"),
            Err(_) => format!("{id} {name}{description}"),
        }
    }
}

/// Skips the header of a GenBank release file, which stands between records where `cat` has joined
/// such files. Its first line is like `GBBCT2.SEQ   Genetic Sequence Data Bank`.
fn skip_release_headers(lines: &mut Lines) -> Result<()> {
    let mut lines_left = 0;
    while lines.skip_blank()?.is_some() {
        let line = lines.peek_line()?;
        if Format::started_by(line).is_some() {
            break;
        }
        if memchr::memmem::find(line, b"Genetic Sequence Data Bank").is_some() {
            lines_left = MAX_RELEASE_HEADER;
        }
        if lines_left == 0 {
            break;
        }
        lines_left -= 1;
        lines.skip()?;
    }
    Ok(())
}

/// Reads the record that starts at the next line. False at the end of the file.
pub(super) fn read(lines: &mut Lines, record: &mut Builder) -> Result<bool> {
    skip_release_headers(lines)?;
    if lines.skip_blank()?.is_none() {
        return Ok(false);
    }
    if !matches!(Format::started_by(lines.peek(8)?), Some(Format::GenBank | Format::Embl)) {
        return Err(lines.error("expected a record that starts with LOCUS or ID"));
    }
    let mut heading = Heading::default();
    let mut key = String::new();
    let mut line = Vec::new();
    while !matches!(key.as_str(), "ORIGIN" | "SQ")
        && !matches!(*lines.peek(2)?, [] | [b'/', b'/', ..])
    {
        if !key.is_empty()
            && matches!(Format::started_by(lines.peek(8)?), Some(Format::GenBank | Format::Embl))
        {
            break;
        }
        line.clear();
        lines.take(|fragment| {
            line.extend(fragment.iter().take(KEPT - line.len()));
            Ok(())
        })?;
        let text = crate::text::decode(&line);
        let (start, value) = text.split_once([' ', '\t']).unwrap_or((&text, ""));
        if !start.is_empty() {
            start.clone_into(&mut key);
        }
        heading.add(&key, value.trim());
    }
    record
        .add_title(heading.title().as_bytes())
        .map_err(|fault| fault.at(lines.file(), lines.number()))?;
    loop {
        lines.first_byte()?;
        let next = lines.peek(8)?;
        if next.starts_with(b"//") {
            return lines.skip().map(|()| true);
        }
        if next.is_empty() || Format::started_by(next).is_some() {
            return Err(record.error(lines, "the record is cut short: it has no closing //"));
        }
        lines.take(|fragment| record.add_residues(fragment))?;
    }
}
