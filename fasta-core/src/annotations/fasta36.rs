//! fasta36's layout: `>ID`, and then a line for each feature with a position, a label, a value
//! and a description.

use std::collections::BTreeMap;

use super::feature_types::{position, residue, span};
use super::store::{Entry, StoreWriter};
use crate::error::{Result, printable};
use crate::input::TextLines;
use crate::results::{Feature, FeatureKind};

#[derive(Default)]
struct Reader {
    entry: Entry,
    /// The domains that a `[` has opened, each with the number of its line.
    open: Vec<(u64, Feature)>,
    /// What lines such as `=*:phosphorylation` say that symbols mean.
    meanings: BTreeMap<String, String>,
}

pub(super) fn read(lines: &mut TextLines, store: &mut StoreWriter) -> Result<()> {
    let mut reader = Reader::default();
    while let Some(line) = lines.next_line()? {
        let line = line.trim();
        if let Some(title) = line.strip_prefix('>') {
            store.add(reader.take_entry(lines)?)?;
            let id = title.split_whitespace().next();
            reader.entry.ids.push(id.ok_or_else(|| lines.error("no id follows the >"))?.into());
        } else if let Some(definition) = line.strip_prefix('=') {
            let Some((symbol, meaning)) = definition
                .get(..1)
                .zip(definition.get(1..))
                .and_then(|(symbol, rest)| Some((symbol, rest.strip_prefix(':')?)))
            else {
                return Err(lines.error("expected a symbol's meaning, such as =*:phosphorylation"));
            };
            reader.meanings.insert(symbol.into(), meaning.trim().into());
        } else if !line.is_empty() && !line.starts_with('#') {
            let Some(id) = reader.entry.ids.first().cloned() else {
                return Err(lines.error("a feature stands before the first >ID line"));
            };
            reader.add(line, lines.number()).map_err(|cause| {
                lines.error(cause).in_record(&id).help(
                    "a domain is START - END NAME, a site is POSITION * - NAME and a variant is \
                     POSITION V RESIDUE NAME, with tabs between the fields",
                )
            })?;
        }
    }
    store.add(reader.take_entry(lines)?)
}

/// The first field of `text`, and the rest. A tab ends it, or else blanks do.
fn field(text: &str) -> (&str, &str) {
    let text = text.trim_start_matches(|c: char| c.is_whitespace() && c != '\t');
    let (field, rest) = text.split_at(text.find(char::is_whitespace).unwrap_or(text.len()));
    let rest = rest.trim_start_matches(|c: char| c.is_whitespace() && c != '\t');
    (field, rest.strip_prefix('\t').unwrap_or(rest))
}

/// A domain's name without the number of its colour, as in `SH3 :2`.
fn without_colour(name: &str) -> &str {
    match name.rsplit_once(" :") {
        Some((name, colour)) if colour.trim_end_matches('v').parse::<u32>().is_ok() => name.trim(),
        _ => name,
    }
}

impl Reader {
    fn take_entry(&mut self, lines: &TextLines) -> Result<Entry> {
        match self.open.first() {
            Some(&(line, _)) => {
                Err(lines.error("no ] closes the domain that this [ opens").at_line(line))
            }
            None => Ok(std::mem::take(&mut self.entry)),
        }
    }

    fn add(&mut self, line: &str, number: u64) -> std::result::Result<(), String> {
        let (start, rest) = field(line);
        let (label, after_label) = field(rest);
        let (value, description) = field(after_label);
        let start = position(start)?;
        // A site has no value, so its placeholder may be missing.
        let text = match (label, value) {
            ("-" | "V", _) | (_, "-" | "") => description.trim(),
            _ => after_label.trim(),
        };
        let feature = |kind, end, name: &str| Feature { kind, start, end, name: printable(name) };
        let domain_name = if text.is_empty() { "domain" } else { without_colour(text) };
        let feature = match label.as_bytes() {
            b"-" => feature(FeatureKind::Domain, span(start, position(value)?)?[1], domain_name),
            b"[" => {
                self.open.push((number, feature(FeatureKind::Domain, start, domain_name)));
                return Ok(());
            }
            b"]" => {
                let (_, domain) =
                    self.open.pop().ok_or("no [ has opened the domain that ] closes")?;
                Feature { end: span(domain.start, start)?[1], ..domain }
            }
            b"V" => {
                let letter = residue(value).ok_or("a variant needs one letter, its new residue")?;
                feature(FeatureKind::Variant(letter), start, text)
            }
            &[symbol]
                if symbol.is_ascii_graphic() && !symbol.is_ascii_digit() && symbol != b'|' =>
            {
                let meaning = self.meanings.get(label).filter(|_| text.is_empty());
                feature(
                    FeatureKind::Site(symbol.into()),
                    start,
                    meaning.map_or(text, String::as_str),
                )
            }
            _ => return Err("the second field must be one symbol, such as -, * or V".into()),
        };
        self.entry.features.push(feature);
        Ok(())
    }
}
