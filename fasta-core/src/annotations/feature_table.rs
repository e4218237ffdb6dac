//! The feature tables of Swiss-Prot, EMBL, GenBank and GenPept flat files.
//!
//! All have a key and a location, and then indented qualifiers. Before 2019, Swiss-Prot had a key,
//! two positions and a description.

use super::feature_types::{Typed, position, span};
use super::store::{Entry, FlatRecord, StoreWriter};
use crate::error::Result;
use crate::input::TextLines;

/// A key is indented by 5 columns and a qualifier by 21.
const DEEPEST_KEY: usize = 12;

/// A record, as far as it has been read.
#[derive(Default)]
struct Record {
    name: String,
    accession: String,
    version: String,
    len: Option<i64>,
    is_circular: bool,
    features: Vec<Written>,
}

/// A feature as its lines have it.
struct Written {
    line: u64,
    key: String,
    location: String,
    qualifiers: Vec<(String, String)>,
    /// Whether the last qualifier's quotation mark is not yet closed.
    is_in_quotes: bool,
}

pub(super) fn read(lines: &mut TextLines, store: &mut StoreWriter) -> Result<()> {
    let mut record: Option<Record> = None;
    let mut is_in_table = false;
    let cut_short = "the record is cut short: it has no closing //";
    while let Some(line) = lines.next_line()? {
        if line.trim().is_empty() {
            continue;
        }
        let (key, value) = line.split_once([' ', '\t']).unwrap_or((&line, ""));
        is_in_table = key == "FEATURES" || (is_in_table && key.is_empty());
        let word = || value.trim().split([' ', '\t', ';']).next().unwrap_or_default().to_owned();
        match (key, &mut record) {
            ("ID" | "LOCUS", Some(_)) => return Err(lines.error(cut_short)),
            ("ID" | "LOCUS", None) => {
                let version =
                    value.split_once("; SV ").and_then(|(_, rest)| rest.split(';').next());
                let version = version.unwrap_or_default().into();
                let words: Vec<_> = value.split_whitespace().collect();
                let is_unit = |word: &str| matches!(word, "bp" | "aa" | "BP." | "AA.");
                let len = words
                    .windows(2)
                    .find(|pair| is_unit(pair[1]))
                    .and_then(|pair| position(pair[0]).ok());
                let is_circular = value.contains("circular");
                record =
                    Some(Record { name: word(), version, len, is_circular, ..Record::default() });
            }
            ("AC" | "ACCESSION", Some(record)) if record.accession.is_empty() => {
                record.accession = word();
            }
            ("SV" | "VERSION", Some(record)) => {
                record.version = word().split_once('.').unwrap_or_default().1.into();
            }
            ("FT", Some(record)) => record.add_line(value, lines)?,
            ("", Some(record)) if is_in_table => record.add_line(&line, lines)?,
            ("FT" | "FEATURES", None) => {
                return Err(lines.error("expected a record that starts with LOCUS or ID"));
            }
            ("//", _) => {
                record.take().map_or(Ok(()), |done| store.add(done.entry(store.records, lines)?))?
            }
            _ => {}
        }
    }
    record.map_or(Ok(()), |record| Err(lines.error(cut_short).in_record(&record.name)))
}

impl Record {
    fn add_line(&mut self, line: &str, lines: &TextLines) -> Result<()> {
        let text = line.trim();
        let indent = line.chars().take_while(|c| c.is_whitespace());
        let depth: usize = indent.map(|blank| if blank == '\t' { 8 } else { 1 }).sum();
        match self.features.last_mut() {
            _ if text.is_empty() => {}
            _ if depth <= DEEPEST_KEY => self.features.push(Written::new(text, lines.number())),
            Some(feature) => feature.add_line(text),
            None => return Err(lines.error("a qualifier stands before the first feature")),
        }
        Ok(())
    }

    /// It is listed under the id that it has in a library, and under its name.
    fn entry(self, number: u64, lines: &TextLines) -> Result<Entry> {
        let Self { name, accession, version, len, is_circular, features } = self;
        let record = FlatRecord {
            number,
            len,
            has_accession: !matches!(&*accession, "" | "." | "unknown" | "<unknown")
                && accession != name,
        };
        let stem = if matches!(&*accession, "" | ".") { name.clone() } else { accession };
        let id = if version.is_empty() { stem.clone() } else { format!("{stem}.{version}") };
        let mut entry = Entry { ids: vec![id], features: Vec::new(), record: Some(record) };
        entry.ids.extend((name != stem).then_some(name));
        for Written { line, key, location, mut qualifiers, .. } in features {
            let spans = spans(&location, len.filter(|_| is_circular)).map_err(|cause| {
                lines
                    .error(format_args!("the location of {key} is bad: {cause}"))
                    .at_line(line)
                    .in_record(&stem)
            })?;
            qualifiers.iter_mut().for_each(|(_, value)| *value = plain(value));
            Typed {
                key: &key,
                spans: &spans,
                is_reverse: location.contains("complement("),
                qualifiers: &qualifiers,
            }
            .add_to(&mut entry.features);
        }
        Ok(entry)
    }
}

/// The first word of `text`, and the rest.
fn first_word(text: &str) -> (&str, &str) {
    text.split_once(char::is_whitespace).map_or((text, ""), |(word, rest)| (word, rest.trim()))
}

impl Written {
    fn new(text: &str, line: u64) -> Self {
        let (key, location) = first_word(text);
        let (start, rest) = first_word(location);
        let (end, description) = first_word(rest);
        let is_old_layout = !end.is_empty() && !start.contains(['.', '(']);
        let (location, qualifiers) = match is_old_layout {
            true => (format!("{start}..{end}"), vec![("note".into(), description.into())]),
            false => (location.into(), Vec::new()),
        };
        Self { line, key: key.into(), location, qualifiers, is_in_quotes: false }
    }

    fn add_line(&mut self, text: &str) {
        match (text.strip_prefix('/').filter(|_| !self.is_in_quotes), self.qualifiers.last_mut()) {
            (Some(qualifier), _) => {
                let (name, value) = qualifier.split_once('=').unwrap_or((qualifier, ""));
                self.qualifiers.push((name.into(), value.into()));
            }
            (None, Some((_, value))) => value.extend([" ", text]),
            (None, None) => self.location += text,
        }
        self.is_in_quotes ^= text.matches('"').count() % 2 == 1;
    }
}

/// A qualifier's value without its quotation marks, its evidence tags and its full stop.
fn plain(value: &str) -> String {
    let value = value.trim();
    let unquoted = value.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(value);
    let text = unquoted.split("{ECO:").next().unwrap_or_default();
    text.trim().trim_end_matches('.').replace("\"\"", "\"")
}

/// The stretches of a location, but for those that are unknown or lie in another sequence. In a
/// `circle` of this length, one may run across the origin.
fn spans(location: &str, circle: Option<i64>) -> std::result::Result<Vec<[i64; 2]>, String> {
    if location.matches('(').count() != location.matches(')').count() {
        return Err("its brackets do not match".into());
    }
    let mut spans = Vec::new();
    for part in location.split(',') {
        let part = part.rsplit('(').next().unwrap_or_default().trim().trim_end_matches(')');
        let (start, end) = match part.split_once('^') {
            Some((before, _)) => (before, before),
            None => part.split_once("..").or(part.split_once('.')).unwrap_or((part, part)),
        };
        if !part.contains(':') && start != "?" && end != "?" {
            let [start, end] = [start, end].map(|end| position(end.trim_matches(['<', '>', '?'])));
            match (start?, end?, circle) {
                (start, end, Some(len)) if end < start && start <= len => {
                    spans.extend([[start, len], [1, end]])
                }
                (start, end, _) => spans.push(span(start, end)?),
            }
        }
    }
    Ok(spans)
}
